/* Why a node says no, in the terms of its own protocol. */
#pragma once

#include "base/label.h"

typedef enum {
    REFUSAL_NONE,
    REFUSAL_GTPV1,
    REFUSAL_GTPV2,
    REFUSAL_GTP_VERSION,
    REFUSAL_GS,
    REFUSAL_MAP,
    REFUSAL_TCAP_ABORT,     /* by the transaction layer, with a cause */
    REFUSAL_DIALOGUE_ABORT, /* by its user, with a diagnostic */
    REFUSAL_TCAP_REJECT,
    REFUSAL_SCCP_RETURN,
    REFUSAL_DIAMETER,
    REFUSAL_DIAMETER_3GPP, /* an Experimental-Result-Code */
    REFUSAL_GSUP,
    REFUSAL_BARRED_IMEI,
    REFUSAL_DNS, /* code 0 is a name with no record */
    REFUSAL_DNS_TRUNCATED,
    REFUSAL_CAMEL_RELEASE,
    REFUSAL_CAMEL_ERROR,
    REFUSAL_RANAP,
    REFUSAL_BSSGP,
    REFUSAL_KINDS
} refusal_kind_t;

/* All zeros is no refusal. */
typedef struct {
    uint16_t kind, code;
} refusal_t;

/* TS 25.413 9.2.1.4 */
enum {
    RANAP_SUCCESSFUL_RELOCATION = 11,
    RANAP_RADIO_PROCEDURE_FAILED = 14,
    RANAP_USER_INACTIVITY = 16,
    RANAP_RELEASED_BY_UE = 40,
    RANAP_RADIO_CONNECTION_LOST = 46
};

static inline bool is_radio_failure(int ranap_cause)
{
    return ranap_cause == RANAP_RADIO_CONNECTION_LOST || ranap_cause == RANAP_RADIO_PROCEDURE_FAILED;
}

/* A code that the message lacks is ABSENT. */
refusal_t refusal_make(refusal_kind_t kind, int64_t code);
sentence_t refusal_text(refusal_t refusal);

/* What a refusal finds fault with. */
typedef enum {
    OBJECTS_TO_NOTHING, /* or to the MS */
    OBJECTS_TO_MESSAGE, /* the one that it answers */
    OBJECTS_TO_ITSELF
} objection_t;

objection_t refusal_objection(refusal_t refusal);

#define MOST_FITTING_CAUSES 6

typedef struct {
    uint8_t causes[MOST_FITTING_CAUSES]; /* ends with 0 */
} fitting_causes_t;

/* The GMM causes that pass an HLR's refusal on to the MS. None where there is no rule. */
fitting_causes_t refusal_gmm_causes(refusal_t refusal);
