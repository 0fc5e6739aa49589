/* The frames that are a subscriber's although they make no event, and the frames that others are reassembled from.
 * Only an extract needs them, so they are kept only once it asks. */
#pragma once

#include "facts/subscriber.h"

typedef struct {
    uint32_t frame;
    uint32_t needed_by;             /* the frame that it is a fragment of, or 0 */
    const subscriber_t *subscriber; /* or NULL */
} trace_t;

/* A frame whose time has been corrected, or before which a clock has been set. */
typedef struct {
    uint32_t frame;
    nanos_t shift, time;
    bool follows_step;
} retiming_t;

void trail_keep(void);
bool trail_is_kept(void);
void trail_start(void);
void trail_add(trace_t trace);
/* NULL after the last. */
const trace_t *trail_at(unsigned index);
void trail_add_retiming(retiming_t retiming);
const retiming_t *trail_retiming_at(unsigned index);
