/* The few values of a message that tracking and the rules need. */
#pragma once

#include "base/equipment.h"
#include "base/identity.h"
#include "ie/element.h"
#include "spec/gmm.h"
#include "spec/timers.h"

/* A number is ABSENT if its IE is. */
typedef struct {
    element_set_t seen;   /* the IEs in the message, usable or not */
    element_set_t usable; /* the IEs that the receiver acts on */
    rai_t rai;            /* the old one in a Request */
    uint32_t ptmsi;       /* as a key; 0 if there is none */
    int32_t signature;
    uint32_t network_capability_digest, radio_access_digest;
    uint32_t mbms_status; /* folded, which can hide a difference but not invent one */
    uint16_t pdp_status;  /* bit n is NSAPI n */
    uint8_t release;      /* the newest that the IEs reveal */
    bool whole;
} common_values_t;

typedef struct {
    uint16_t nsapis;
    uint8_t numbers[NSAPI_COUNT];
} npdu_list_t;

typedef struct {
    common_values_t common;
    uint32_t capabilities;
    uint32_t triggers; /* a digest of the IEs whose change calls for an update (4.7.5.1), and the PDP contexts */
    int32_t ready_timer;
    uint8_t update_type;
    int8_t cksn;
    bool follow_on : 1, says_mapped : 1, sms_only : 1, extended_timer : 1, ec_gsm_iot : 1, has_tmsi : 1;
    bool low_priority : 1;
} request_values_t;

/* Of an Accept or a Reject. */
typedef struct {
    common_values_t common;
    int32_t t3312, t3324, t3346;
    uint32_t tmsi;
    int16_t cause;
    int8_t result;
    bool gives_tmsi : 1, gives_void_identity : 1, asks_inter_rat : 1, asks_eutran_inter_rat : 1, force_to_standby : 1;
    bool user_plane_integrity : 1;
    npdu_list_t npdu; /* last, as an event may end before it; see event_npdus() */
} answer_values_t;

typedef struct {
    common_values_t common;
    npdu_list_t npdu;
} complete_values_t;

/* Of any GMM message. The first three parts are those that outlive the frame. */
typedef struct {
    request_values_t request;
    answer_values_t answer;
    complete_values_t complete;
    common_values_t common;
    imsi_t imsi;
    imei_t imei;
    uint32_t additional_ptmsi;
    rai_t additional_rai, old_lai; /* the latter with RAC 0 */
    unsigned nri;                  /* bits 23 to 14 of the TMSI */
    int32_t t3302;
    int t3312_extended; /* the octet, whose unit depends on the carrier */
    int kind;
    uint32_t authentication; /* a digest of the RAND, or of the RES with its extension; or 0 */
} gmm_values_t;

/* Those of a message that is not there. */
extern const gmm_values_t no_values;

struct message;
void message_values(struct message *message, gmm_values_t *values);
/* Equal for a message and its retransmission. */
uint32_t message_digest(const struct message *message);

static inline bool has_ie(const common_values_t *values, element_id_t id)
{
    return values->usable & IE_BIT(id);
}

/* Whether the sender surely left it out. */
static inline bool lacks_ie(const common_values_t *values, element_id_t id)
{
    return values->whole && !(values->seen & IE_BIT(id));
}

static inline bool has_result(const answer_values_t *answer, unsigned bit)
{
    return answer->result != ABSENT && !(answer->result & RESULT_RESERVED) && answer->result & bit;
}

/* The IE of the Accept that does not repeat the Request's capability, or IE_COUNT. */
element_id_t wrongly_replayed(const common_values_t *request, const common_values_t *accept);
