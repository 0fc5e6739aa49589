/* What each GMM cause means, and what it obliges the MS to do. */
#pragma once

#include "track/state.h"

#define CAUSE_CONGESTION 22
#define CAUSE_NOT_IN_CSG 25
#define CAUSE_SMS_VIA_GPRS 28

typedef struct {
    int cause;
    const char *meaning, *action;
    ms_state_t state; /* MS_STATE_UNKNOWN for an abnormal case (4.7.5.1.5 d) */
    update_status_t update_status;
    bool certain; /* every release gives it that state */
    bool protocol_error;
} reject_cause_t;

typedef struct {
    int cause; /* ABSENT for one that the clause does not list */
    const char *meaning, *action;
    bool final; /* the MS does not try again */
} ra_only_cause_t;

/* As Release 15 has it. */
const reject_cause_t *reject_cause(int cause);
/* As it holds for this Reject, by the release that the user judges by. */
const reject_cause_t *reject_cause_of(const procedure_t *procedure);
const ra_only_cause_t *ra_only_cause(int cause);
