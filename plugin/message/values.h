/* The few values of a message that tracking needs. */
#pragma once

#include "base/identity.h"
#include "ie/timers.h"
#include "message/message.h"

/* What a procedure keeps of the Request, and of the Accept or Reject. A number is ABSENT if its IE is. */
typedef struct {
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
    common_values_t common;
    uint32_t capabilities;
    int32_t ready_timer;
    uint8_t update_type;
    bool follow_on, mapped, sms_only, extended_timer, ec_gsm_iot;
} request_values_t;

typedef struct {
    common_values_t common;
    int32_t t3346;
    uint16_t npdu_nsapis;
    int16_t cause;
    int8_t result;
    bool gives_tmsi, asks_inter_rat, asks_eutran_inter_rat, force_to_standby;
} answer_values_t;

typedef struct {
    uint16_t nsapis;
    uint8_t numbers[NSAPI_COUNT];
} npdu_list_t;

typedef struct {
    unsigned type;
    element_set_t seen; /* the IEs in the message, usable or not */
    common_values_t common;
    request_values_t request;
    answer_values_t answer;
    npdu_list_t npdu;
    imsi_t imsi;
    uint32_t ptmsi, tmsi; /* as sent */
    uint32_t additional_ptmsi;
    rai_t additional_rai;
    int32_t t3312, t3312_extended, t3302, t3324;
    int kind, cksn;
    bool has_tmsi, user_plane_integrity;
} gmm_values_t;

void message_values(message_t *message, gmm_values_t *values);
/* Equal for a message and its retransmission. */
uint32_t message_digest(const message_t *message);

static inline bool has_ie(const common_values_t *values, element_id_t id)
{
    return values->usable & IE_BIT(id);
}

static inline bool has_result(const answer_values_t *answer, unsigned bit)
{
    return answer->result != ABSENT && !(answer->result & RESULT_RESERVED) && answer->result & bit;
}
