/* Time in a capture whose frames need not be in order. */
#pragma once

#include "track/state.h"

void clock_start(void);
void clock_advance(const packet_info *pinfo);
nanos_t clock_now(void);

/* How long the capture is known to go on after the event. */
nanos_t clock_run_since(const event_t *event);
/* Whether the two times can be held against a timer: not if the clock stepped back between them. */
bool clock_is_steady(const event_t *earlier, const event_t *later);
