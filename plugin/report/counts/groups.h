/* Counts under a name: a cause, an area, a finding. Those of several captures add up. */
#pragma once

#include "facts/outcome.h"

typedef struct {
    unsigned outcomes[OUTCOME_COUNT];
} counts_t;

/* Where to look. */
typedef struct {
    uint32_t capture; /* its place among several, from 1; or 0 */
    uint32_t frame;   /* or 0 */
} example_t;

#define BATCH (120 * SECOND)

typedef struct {
    counts_t counts;
    unsigned times;       /* what ranks it: its failures, or else how often it occurs */
    unsigned subscribers; /* with a failure in it */
    nanos_t first, last;  /* of what `times` counts */
    example_t example;
    uint64_t squares; /* of how many come in each BATCH, which tells how much they bunch */
    unsigned in_last_batch;
} figures_t;

typedef struct {
    char *name;
    char *story; /* of the example, in JSON; or NULL */
    figures_t figures;
} group_t;

/* Of group_t, by name. */
typedef GHashTable groups_t;

groups_t *groups_new(void);
group_t *group_in(groups_t *groups, const char *name);
/* One more of what ranks it. The first is its example. */
void group_take(group_t *group, nanos_t stamp, uint32_t frame);
/* Those that have occurred, the most frequent first. Free the array only. */
GPtrArray *groups_ranked(groups_t *groups);
counts_t groups_sum(groups_t *groups);

GVariant *groups_save(groups_t *groups);
void groups_load(groups_t *groups, GVariant *saved, uint32_t capture);

void counts_add(counts_t *sum, const counts_t *more);
unsigned counts_total(const counts_t *counts);
unsigned counts_failed(const counts_t *counts);

/* Those whose end the capture shows. */
static inline unsigned counts_decided(const counts_t *counts)
{
    return counts->outcomes[OUTCOME_ACCEPTED] + counts_failed(counts);
}

/* "68.8%", or "-" if none is decided. */
label_t success_label(const counts_t *counts);
