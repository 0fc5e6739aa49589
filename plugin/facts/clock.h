/* Time in a capture whose frames need not be in order. */
#pragma once

#include "base/base.h"

/* When a message came. It stays good after the message is freed. Frame 0 is none. */
typedef struct {
    nanos_t stamp;
    uint32_t frame;
} moment_t;

nanos_t clock_now(void);
/* The latest time that the capture is known to reach from that frame on. */
nanos_t clock_latest_since(uint32_t frame);
/* Whether the two times can be held against a timer: not if the clock stepped back between them. */
bool clock_is_steady(moment_t earlier, moment_t later);

void clock_start(void);
void clock_reach(moment_t at);

static inline nanos_t distance(moment_t one, moment_t other)
{
    return ABS(one.stamp - other.stamp);
}
