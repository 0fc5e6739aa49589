/* Where a leg's tap stands against Gb and Iu, by the vote of its latest messages. */
#pragma once

#include "order/taps.h"

typedef enum {
    AFTER_REQUEST,
    BEFORE_ANSWER,
    BOUNDS
} bound_t;

/* How soon after the Request an SGSN sends such a message. */
typedef enum {
    PACE_ANY,
    PACE_PROMPT, /* some go at once */
    PACE_AT_ONCE /* most do */
} pace_t;

/* The time from what must come first to what must follow, with the tap's present correction. A message that may be any
 * of several updates' has a vote with each, of which one `is_first`. */
void ballot_vote(tap_t *tap, bound_t bound, pace_t pace, nanos_t delay, bool is_first);
/* A question that fits no Request. A tap that has mostly such is another node's, and its few votes are chance. */
void ballot_abstain(tap_t *tap);
/* Moves the taps whose votes say so. `is_skewed`: some clock is known to be off, so a small offset will do. */
void ballots_count(bool is_skewed);
