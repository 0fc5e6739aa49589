/* The session management messages that tell which PDP contexts use acknowledged LLC (9.5). */
#pragma once

#include "base/base.h"

typedef enum {
    SESSION_REQUESTED,  /* gives the NSAPI of a transaction */
    SESSION_NEGOTIATED, /* gives its reliability class */
    SESSION_ENDED
} session_step_t;

typedef struct {
    session_step_t step;
    direction_t direction;
    unsigned transaction; /* the same in both directions */
    unsigned nsapi;
    int reliability_class; /* ABSENT if the message does not show it */
} session_values_t;

/* False if the octets are none of those messages. */
bool session_read(tvbuff_t *tvb, direction_t direction, session_values_t *values);

/* 10.5.6.5: class 2 is acknowledged LLC, and class 1 is read as 2. */
static inline bool is_acknowledged_llc(int reliability_class)
{
    return reliability_class == 1 || reliability_class == 2;
}
