/* Matches each effect with its cause, in whichever order the two come, and so measures the taps. */
#pragma once

#include "order/cues.h"

/* How far the two directions of a link may be apart: 10 s, and the margin for a drift. */
#define WIDEST_SKEW (12 * SECOND)

/* An effect that stands before its cause, in time or in the file, by no more than the doubt. */
typedef struct {
    uint32_t effect_frame;
    const tap_t *cause_tap;
    nanos_t cause_time;
} inversion_t;

/* Times here have all corrections but the tap's own. */
void pairs_start(void (*on_inversion)(inversion_t inversion));
void pairs_take(const sighting_t *sighting, tap_t *tap, uint32_t frame, nanos_t time);
/* An effect that came first counts only once its cause has had the time to get another. This decides those that are
 * due. */
void pairs_decide(nanos_t now);
/* Whether an effect with no cause has come of late. */
bool pairs_are_unsettled(nanos_t now);

/* How many exchanges were begun in the `near` before a jump of the time from `from` to `to`, and are still open or were
 * closed in the `near` after it. */
typedef struct {
    unsigned open, closed;
} bridges_t;

bridges_t pairs_across(nanos_t from, nanos_t to, nanos_t near);
/* Grows with each effect that comes more than a second after its cause. */
unsigned pairs_slow_replies(void);
/* The times from `from` on turn out to be off. */
void pairs_shift(nanos_t from, nanos_t amount);
