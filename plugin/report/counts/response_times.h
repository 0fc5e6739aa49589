/* How long answers take, to the millisecond, and each leg's part in that. */
#pragma once

#include "facts/procedure.h"

/* Over the answered procedures that have this leg, timed. */
typedef struct {
    uint64_t procedures;
    nanos_t in_leg, in_all;
} leg_share_t;

typedef struct {
    GTree *by_millisecond; /* how many took so long */
    uint64_t count;
    leg_share_t legs[NODE_COUNT];
} response_times_t;

response_times_t response_times_new(void);
void response_times_take(response_times_t *times, const procedure_t *procedure);
GVariant *response_times_save(const response_times_t *times);
void response_times_load(response_times_t *times, GVariant *saved);

/* Each of these needs a count above 0. */
nanos_t response_times_median(const response_times_t *times);
/* By nearest rank. */
nanos_t response_times_percentile(const response_times_t *times, unsigned percent);
nanos_t response_times_sum(const response_times_t *times);
/* How many took no longer. */
uint64_t response_times_within(const response_times_t *times, nanos_t limit);
