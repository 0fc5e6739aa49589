/* Attempts over time, in intervals that widen as the capture grows. */
#pragma once

#include "report/counts/groups.h"

#define TIMELINE_INTERVALS 96

/* All zeros is an empty one. */
typedef struct {
    int64_t width; /* in seconds */
    int64_t first; /* the first interval's start, in widths since 1970 */
    unsigned count;
    counts_t intervals[TIMELINE_INTERVALS];
} timeline_t;

void timeline_take(timeline_t *timeline, nanos_t time, outcome_t outcome);
void timeline_add(timeline_t *sum, const timeline_t *more);
/* The interval with the most failures, or ABSENT if there is none. */
int timeline_worst(const timeline_t *timeline);

/* The nearest, for a time outside them. */
unsigned timeline_interval_of(const timeline_t *timeline, nanos_t time);

static inline nanos_t timeline_start_of(const timeline_t *timeline, unsigned interval)
{
    return (timeline->first + interval) * timeline->width * SECOND;
}
