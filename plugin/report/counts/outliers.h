/* The groups that fail far more than the rest, where the numbers bear that out. */
#pragma once

#include "report/counts/tally.h"

typedef struct {
    const char *kind; /* "routing area" */
    const group_t *group;
    counts_t rest; /* of its dimension */
    double weight;
} outlier_t;

/* Of outlier_t, the surest first. The caller frees the array. */
GArray *outliers_of(const tally_t *tally);
/* "routing area 001-01-1-2: 40 of 50 judged attempts fail (80 %), against 2 % of the rest" */
sentence_t outlier_text(const outlier_t *outlier);
