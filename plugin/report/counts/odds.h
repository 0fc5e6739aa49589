/* Likelihood ratio tests on counts of failures. Odds are given as their natural logarithm. */
#pragma once

#include "base/label.h"

typedef struct {
    double failed, passed;
} trials_t;

static inline double trials_total(trials_t trials)
{
    return trials.failed + trials.passed;
}

static inline double failure_rate(trials_t trials)
{
    return trials.failed / trials_total(trials);
}

static inline trials_t trials_sum(trials_t one, trials_t other)
{
    return (trials_t){one.failed + other.failed, one.passed + other.passed};
}

static inline trials_t trials_without(trials_t all, trials_t part)
{
    return (trials_t){all.failed - part.failed, all.passed - part.passed};
}

/* How much likelier the trials are at their own rate than at that one. */
double odds_against_rate(trials_t trials, double rate);
/* How much likelier the two are each at its own rate than at a common one. */
double odds_against_one_rate(trials_t one, trials_t other);

/* "4 %", "under 1 %" */
label_t rate_label(double rate);
