/* What each GMM cause means, and what it obliges the MS to do. */
#pragma once

#include "base/label.h"
#include "spec/states.h"

/* Those that code singles out (10.5.5.14). */
enum {
    CAUSE_IMSI_UNKNOWN = 2,
    CAUSE_ILLEGAL_MS = 3,
    CAUSE_ILLEGAL_ME = 6,
    CAUSE_GPRS_NOT_ALLOWED = 7,
    CAUSE_NO_SERVICE_ALLOWED = 8,
    CAUSE_IDENTITY_UNKNOWN = 9,
    CAUSE_IMPLICITLY_DETACHED = 10,
    CAUSE_PLMN_NOT_ALLOWED = 11,
    CAUSE_AREA_NOT_ALLOWED = 12,
    CAUSE_ROAMING_NOT_ALLOWED = 13,
    CAUSE_GPRS_NOT_ALLOWED_IN_PLMN = 14,
    CAUSE_NO_SUITABLE_CELLS = 15,
    CAUSE_NETWORK_FAILURE = 17,
    CAUSE_MAC_FAILURE = 20,
    CAUSE_SYNCH_FAILURE = 21,
    CAUSE_CONGESTION = 22,
    CAUSE_GSM_CHALLENGE_UNACCEPTABLE = 23,
    CAUSE_NOT_IN_CSG = 25,
    CAUSE_SMS_VIA_GPRS = 28,
    CAUSE_FIRST_NEW_CELL = 48,
    CAUSE_LAST_NEW_CELL = 63,
    CAUSE_FIRST_PROTOCOL_ERROR = 95,
    CAUSE_WRONG_TYPE_FOR_STATE = 98,
    CAUSE_WRONG_FOR_STATE = 101,
    CAUSE_UNSPECIFIED = 111
};

static inline bool is_protocol_error(int cause)
{
    return cause >= CAUSE_FIRST_PROTOCOL_ERROR && cause <= CAUSE_UNSPECIFIED;
}

/* The two that an SGSN gives when it has no context for the MS. */
static inline bool tells_of_no_context(int cause)
{
    return cause == CAUSE_IDENTITY_UNKNOWN || cause == CAUSE_IMPLICITLY_DETACHED;
}

#define UNASSIGNED_CAUSE "Unassigned, read as #111"
extern const value_string cause_names[];

/* "#11 PLMN not allowed" */
label_t cause_label(unsigned cause);
bool cause_is_assigned(unsigned cause);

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
/* As it holds for a Reject with that T3346, by the release that the user judges by. */
const reject_cause_t *reject_cause_in(int cause, int32_t t3346, bool combined, access_t access);
const ra_only_cause_t *ra_only_cause(int cause);
/* Of the Rejects that a shared RAN was handed back, the MS gets the one of the highest rank (annex N). */
unsigned reject_rank(int cause);
