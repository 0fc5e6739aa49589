/* Time as the tracker and the rules have it: corrected, and in true order. */
#pragma once

#include "base/base.h"

/* When a message came. It stays good after the message is freed. Frame 0 is none, and comes before all others. */
typedef struct {
    nanos_t time;
    uint32_t frame;
    uint32_t turn; /* the frame's place in true order */
} moment_t;

/* Of the frame that is being tracked. */
moment_t moment_now(void);
nanos_t clock_now(void);
/* How much later that is than the frame is stamped. */
nanos_t clock_shift(void);
/* The latest time that the capture is known to reach. */
nanos_t clock_reached(void);
/* Whether the two can be held against a timer: not across a step of the clock, whose size is only an estimate. */
bool can_be_timed(moment_t earlier, moment_t later);

void clock_start(void);
/* `follows_step`: the clock has been set since the frame before. */
void clock_take_frame(uint32_t frame, nanos_t stamp, nanos_t time, bool follows_step);
/* For a time that no frame has. */
void clock_reach(nanos_t time);

/* Two taps' clocks may still differ by this much: a smaller offset need not show in the capture. Only the next two
 * functions know it. */
#define DOUBT (2 * SECOND)

/* The longest and the shortest that a measured span may really be. */
static inline nanos_t at_most(nanos_t span)
{
    return span + DOUBT;
}

static inline nanos_t at_least(nanos_t span)
{
    return span - DOUBT;
}

static inline bool before(moment_t one, moment_t other)
{
    return one.turn < other.turn;
}

static inline nanos_t elapsed(moment_t from, moment_t to)
{
    return to.time - from.time;
}

static inline nanos_t distance(moment_t one, moment_t other)
{
    return ABS(elapsed(one, other));
}

/* Whether the two are so close that there is no telling which came first. */
static inline bool may_coincide(moment_t one, moment_t other)
{
    return at_least(distance(one, other)) <= 0;
}
