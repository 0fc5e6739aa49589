/* What the first pass learns and later passes show. All of it lives in file scope, and a million of each may. */
#pragma once

#include "base/octets.h"
#include "carrier/carrier.h"
#include "carrier/legs.h"
#include "cipher/decipher.h"
#include "message/values.h"
#include "spec/ms_status.h"

typedef struct event event_t;
typedef struct subscriber subscriber_t;
typedef struct procedure procedure_t;

typedef enum {
    EVENT_GMM,
    EVENT_SESSION,
    EVENT_CIPHERED,
    EVENT_LEG,
    EVENT_UNREADABLE
} event_kind_t;

/* One message in one frame. */
struct event {
    subscriber_t *subscriber;
    procedure_t *procedure;
    event_t *earlier;           /* of the same subscriber */
    event_t *next_in_procedure; /* in capture order */
    finding_t *findings;
    octets_t octets;
    nanos_t stamp;
    uint32_t frame;
    uint32_t digest;
    uint32_t path; /* tells a second sending from a second sighting; see duplicates.c */
    uint8_t type;  /* a gmm_type_t, or for a leg a step_t */
    unsigned kind : 3, direction : 2, access : 2, trust : 2;
    bool direct : 1, deciphered : 1, duplicate : 1;
    bool follows_reject : 1; /* an Attach Request: `procedure` is the rejected update, of which it is no part */
};

typedef enum {
    OUTCOME_ACCEPTED,
    OUTCOME_RA_ONLY,
    OUTCOME_REJECTED,
    OUTCOME_NO_RESPONSE,
    OUTCOME_ABORTED,
    OUTCOME_CIPHERED,
    OUTCOME_OPEN,
    OUTCOME_COUNT
} outcome_t;

typedef enum {
    SCOPE_UNKNOWN,
    SCOPE_INTRA_SGSN,
    SCOPE_INTER_SGSN,
    SCOPE_COUNT
} scope_t;

/* Two nodes and the directions in which they were heard. */
typedef struct link link_t;

typedef struct {
    const event_t *first, *last_answer;
    int16_t refusal; /* of the last answer, or ABSENT */
    uint8_t interface;
    bool asked, waiting;
} leg_t;

typedef struct {
    leg_t legs[NODE_COUNT];
    transferred_t contexts;
    npdu_list_t received; /* the Complete's list */
    uint16_t lost_nsapis; /* which the gateway refused to update */
    int64_t vlr_tmsi;
    bool contexts_from_sgsn;
} core_t;

struct procedure {
    subscriber_t *subscriber;
    event_t *first, *last;
    event_t *request, *last_request, *response, *last_response, *complete;
    const event_t *attach; /* the one that followed a Reject */
    const link_t *link;
    core_t *core;
    request_values_t asked;
    answer_values_t answer;
    timers_t timers; /* in force afterwards */
    rai_t cell;
    int32_t cell_id;
    uint32_t number;
    uint16_t requests, answers;
    uint16_t dropped_nsapis;
    uint8_t run; /* Requests in a row, each within T3330 of the last */
    ms_status_t after;
    uint8_t attempt_counter, outcome, access, scope;
    uint8_t ceiling; /* the highest severity that its evidence can bear */
    bool counter_sure : 1, from_iu : 1;
    bool released : 1;           /* its Iu connection */
    bool maybe_lost : 1;         /* the capture hints at a message that it does not hold or cannot place */
    bool superseded : 1;         /* by an attach or a detach */
    bool sequence_restarted : 1; /* the MS must have dropped the answer */
    bool timed_out : 1, concluded : 1, attach_guessed : 1;
};

#define SIGNATURE_UNKNOWN (-2)

/* What an Accept gave the MS. */
typedef struct {
    rai_t rai;
    uint32_t ptmsi;
    int32_t signature; /* ABSENT if it gave none */
} registration_t;

#define REGISTRATION_UNKNOWN ((registration_t){.signature = SIGNATURE_UNKNOWN})

typedef struct {
    uint8_t transactions[NSAPI_COUNT]; /* by NSAPI; the identifier plus 1 */
    uint16_t acknowledged;
} sessions_t;

/* What judging a Complete needs. It is kept when the Complete is logged before its Accept. */
typedef struct {
    event_t *event;
    element_set_t seen, usable;
    npdu_list_t npdu;
    bool whole;
} complete_values_t;

struct subscriber {
    subscriber_t *merged_into;
    procedure_t *procedure; /* the latest */
    event_t *last_event;
    const event_t *registered_by; /* the Accept or P-TMSI reallocation behind `now` */
    event_t *state_set_by;
    const request_values_t *attach_values;
    cipher_t *cipher;
    sessions_t *sessions;
    complete_values_t *early_complete;
    imsi_t imsi;
    registration_t now, before;
    rai_t cell;
    timers_t timers;
    uint32_t number;
    uint32_t radio_node, core_node, registering_host;
    uint32_t identity; /* the key that it used last */
    int16_t sequences[2];
    uint16_t bvci;
    uint16_t generation; /* of its identities; see subscriber.c */
    uint8_t state, access;
    uint8_t heard;        /* bit n: direction n */
    bool unconfirmed : 1; /* the MS may still hold `before` */
    bool counts_uplink : 1, emergency : 1, gsm_authenticated : 1, standby_forced : 1;
};

static inline bool is_message(const event_t *event, gmm_type_t type)
{
    return event && event->kind == EVENT_GMM && event->type == type;
}

static inline bool is_update(const event_t *event)
{
    return event->kind == EVENT_GMM && is_rau(event->type);
}

static inline nanos_t distance(const event_t *one, const event_t *other)
{
    return ABS(one->stamp - other->stamp);
}

/* Follows merges. */
static inline subscriber_t *subscriber_root(subscriber_t *ms)
{
    while (ms && ms->merged_into) {
        if (ms->merged_into->merged_into)
            ms->merged_into = ms->merged_into->merged_into;
        ms = ms->merged_into;
    }
    return ms;
}

typedef enum {
    INTEGRITY_UNKNOWN,
    INTEGRITY_OFF,
    INTEGRITY_ON
} integrity_t;

/* One message in its setting, as the tracker and the rules see it. */
typedef struct {
    event_t *event;
    const carrier_t *carrier;
    const gmm_values_t *values;
    subscriber_t *ms;
    procedure_t *procedure;
    const procedure_t *previous; /* the attempt before, unless an attach or a detach came between */
    uint32_t identity;           /* the key of the TLLI or P-TMSI in use, or 0 */
    integrity_t integrity;
    severity_t ceiling;
} scene_t;

/* The procedure that the event is part of, or NULL. */
static inline procedure_t *event_procedure(const event_t *event)
{
    return event->follows_reject ? NULL : event->procedure;
}
