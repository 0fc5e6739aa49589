/* Matches each effect with its cause, in whichever order the two come, and so measures the taps. */
#pragma once

#include "order/cues.h"

/* How far the two directions of a link may be apart: 10 s, and the margin for a drift. */
#define WIDEST_SKEW (12 * SECOND)

/* Tells of an effect that is close to its cause, or by no more than the doubt before it. `is_inverted`: it stands
 * before it, in time or in the file. */
typedef void (*on_pair_t)(uint32_t cause_frame, uint32_t effect_frame, bool is_inverted);

/* Times here have all corrections but the tap's own. */
void pairs_start(on_pair_t on_pair);
/* From now on, it leaves out as few pairs as it can. */
void pairs_widen(void);
void pairs_take(const sighting_t *sighting, tap_t *tap, uint32_t frame, nanos_t time);
/* An effect that came first counts only once its cause has had the time to get another. This decides those that are
 * due. */
void pairs_decide(nanos_t now);
/* Whether an effect with no cause has come of late. */
bool pairs_are_unsettled(nanos_t now);

/* Of the exchanges from just before a jump of the time: those that are still open, and those that have been closed
 * within `near` if the jump is left out. */
typedef struct {
    unsigned open, closed;
} bridges_t;

/* It may be a step, so an effect before it says nothing about a cause after it. */
void pairs_mind_jump(nanos_t from, nanos_t to);
bridges_t pairs_across(nanos_t from, nanos_t to, nanos_t near);
/* Grows with each effect that comes more than a second after its cause. */
unsigned pairs_slow_replies(void);
/* The times from `from` on turn out to be off. */
void pairs_shift(nanos_t from, nanos_t amount);
