/* How authentication and security mode control went within one update (4.7.7). */
#pragma once

#include "facts/procedure.h"

typedef enum {
    SECURITY_SOUND,
    SECURITY_CHALLENGE_REFUSED, /* by the MS, for another cause than the next */
    SECURITY_OUT_OF_SYNCH,      /* twice, or once with an Authentication Reject. One resynchronisation is healthy */
    SECURITY_UNANSWERED,
    SECURITY_WRONG_RESPONSE,
    SECURITY_RIGHT_RESPONSE_REFUSED,
    SECURITY_REJECTED, /* by the network, and the capture does not show why */
    SECURITY_MODE_REJECTED
} security_fault_t;

typedef struct {
    security_fault_t fault;
    const event_t *event;     /* that shows it */
    const event_t *challenge; /* the last before that, or NULL */
    const event_t *reply;     /* to the challenge before that: the first synch failure, or the wrong response */
    unsigned times;           /* challenges with no reply, or synch failures */
    bool overcome;            /* by a later try */
} security_t;

/* `timed_out`: the MS has had no answer in time, so that even one challenge with no reply is a fault. */
security_t procedure_security(const procedure_t *procedure, bool timed_out);
/* The SGSN's last word, if it is a challenge or an Identity Request to which no reply came. */
const event_t *procedure_open_question(const procedure_t *procedure);
/* Whether the SGSN has waited in vain for the RNC to answer its Security Mode Command. */
bool security_command_is_open(const procedure_t *procedure);
/* Whether five Identity Requests have had no reply (4.7.8.4 b). */
bool identification_has_failed(const procedure_t *procedure);

static inline bool security_has_failed(security_t security)
{
    return security.fault && !security.overcome;
}
