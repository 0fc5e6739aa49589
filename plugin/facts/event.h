/* One message in one frame, as the first pass keeps it for the later ones. */
#pragma once

#include "base/octets.h"
#include "facts/link.h"
#include "facts/subscriber.h"
#include "message/values.h"
#include "order/moment.h"
#include "spec/notices.h"
#include "spec/refusals.h"

typedef struct event event_t;
typedef struct procedure procedure_t;

typedef enum {
    EVENT_GMM,
    EVENT_SESSION,
    EVENT_CIPHERED,
    EVENT_LEG,
    EVENT_NOTICE,
    EVENT_UNREADABLE
} event_kind_t;

/* The part that a message plays. */
typedef enum {
    PART_NONE,
    PART_DUPLICATE, /* a second sighting, which changes nothing */
    PART_REQUEST,
    PART_REPEATED_REQUEST,
    PART_HANDED_BACK,      /* the SGSN gives the Request back to the RAN, with a Reject or by Reroute NAS */
    PART_REROUTED_REQUEST, /* the RAN presents the same sending again */
    PART_ANSWER,           /* the first Accept or Reject, or one of the other type after it */
    PART_REPEATED_ANSWER,
    PART_CIPHERED_ANSWER,
    PART_COMPLETE,
    PART_STRAY_COMPLETE,
    PART_CIPHERED_COMPLETE, /* perhaps */
    PART_ABORT,
    PART_OTHER_TRAFFIC,  /* traffic of the MS that the update has a bearing on */
    PART_CONTEXT_REQUEST /* the first */
} part_t;

/* An uplink N(U) against the one before it. */
typedef enum {
    SEQUENCE_UNKNOWN,
    SEQUENCE_UNBROKEN,
    SEQUENCE_SKIPS,   /* the radio or the capture has lost a frame */
    SEQUENCE_RESTARTS /* at a number that the SGSN takes for a duplicate, unless the MS has been away */
} sequence_t;

typedef enum {
    INTEGRITY_UNKNOWN,
    INTEGRITY_OFF,
    INTEGRITY_ON
} integrity_t;

/* An authentication response, against the captured vector. */
typedef enum {
    RESPONSE_UNCHECKED,
    RESPONSE_RIGHT,
    RESPONSE_WRONG
} response_t;

/* Of a Request or an answer that is sent again. */
typedef struct {
    const event_t *previous; /* of its own type */
    const event_t *answer;   /* the latest before a Request, or NULL */
    int32_t cell_id;
    uint16_t run; /* Requests in a row, each within T3330 of the last; or answers in a row that no Request prompted */
    bool after_ciphered_answer;
    bool after_failure; /* of the lower layers, or after the SGSN gave up: the sender starts afresh */
} repetition_t;

/* What few events have. */
typedef struct {
    const struct finding *flaws; /* what is wrong within the message; see nas.h */
    const char *why_ciphered;
    const char *handed_back_by; /* the SGSN's name */
    repetition_t repetition;
    uint32_t original_frame;     /* of a duplicate */
    uint32_t other_holder_frame; /* of an Accept: where another MS was given its P-TMSI, which it still holds */
    uint32_t reject_frame;       /* of an Attach Request: the Reject that called for it */
    uint32_t frame_captured, frame_length; /* of a snapped frame */
    int16_t sequence_before;               /* the N(U) after which this frame starts again at 0 */
    bool restarts_sequence;
    bool refuses; /* a Reject that is handed back, and that the RAN may yet give to the MS */
} remarks_t;

typedef struct {
    const char *node; /* the name of the one at the leg's far end, or NULL */
    refusal_t refusal;
    uint32_t from, to; /* point codes, or else digests of the hosts */
    uint16_t nsapis;   /* that a gateway's answer is about */
    bool is_repeat;    /* of a request, or of an answer to one */
    uint8_t bars;
    bool has_vectors, has_quintuplets;
    bool is_inconclusive;    /* an answer of the DNS that is no failure, and has no address */
    bool withdraws, snapped; /* see leg_message.h */
} leg_values_t;

/* Whom an SGSN Context Request or Context Request asks for. */
typedef struct {
    leg_values_t leg;
    rai_t rai;
    int64_t identity, signature;
    bool has_imsi;
} context_request_t;

/* Of the few other messages whose contents matter, and of a notice. */
typedef struct {
    int16_t cause; /* or ABSENT */
    int8_t kind;   /* of a detach */
    bool names_imsi;
} other_values_t;

/* An event has only the room that its own member needs. */
typedef union {
    common_values_t common;
    request_values_t request;
    answer_values_t answer;
    complete_values_t complete;
    other_values_t other;
    leg_values_t leg;
    context_request_t context_request;
} event_values_t;

struct event {
    const procedure_t *procedure;
    union {
        const event_t *next_in_procedure; /* in the order of joining */
        const subscriber_t *subscriber;   /* while it has no procedure; see event_subscriber() */
    };
    const remarks_t *remarks; /* never NULL */
    const link_t *link;       /* NULL in a handset's log and for bare messages */
    octets_t octets;
    moment_t at;
    uint32_t digest;
    uint32_t path;    /* tells a second sending from a second sighting; see duplicates.c */
    uint32_t earlier; /* the number of the same subscriber's event before it */
    uint32_t tlli;
    uint16_t bvci;
    uint8_t type; /* a gmm_type_t, a step_t for a leg, or a notice_t */
    uint8_t part;
    unsigned kind : 3, direction : 2, access : 2, trust : 2, integrity : 2, way : 1, uplink_sequence : 2, response : 2;
    bool has_tlli : 1, in_llc : 1, cipher_bit : 1, has_mac : 1, deciphered : 1;
    bool may_be_rerouted : 1; /* a shared RAN offers to try another SGSN */
    bool names_old_tlli : 1;
    bool damaged : 1;     /* its FCS fails */
    bool guessed : 1;     /* its connection is */
    bool direct : 1;      /* handed to the named dissector */
    bool has_copy : 1;    /* of its octets, after its values */
    bool lacks_npdus : 1; /* its values end before that list */
    bool is_bare : 1;     /* a whole Complete with no IE */
    bool is_shifted : 1;  /* its time is corrected, and the file's follows its values */
    bool is_sketch : 1;   /* it is held back, and not tracked yet */
    bool is_logged : 1;
    bool is_seen_again : 1; /* it is a duplicate's original */
    bool dropped : 1;       /* its frame is, by a read filter */
    event_values_t values[];
};

/* A lasting copy of the draft, with the values that its type calls for. `octets` are kept too, unless NULL. */
event_t *event_new(const event_t *draft, const void *values, const uint8_t *octets);
/* Of an RAU message, with no copy of its octets. `draft` has its remarks. */
const event_t *event_sketch(wmem_allocator_t *scope, const event_t *draft, const void *values);
/* Its time as the file has it, which is the one to show. */
nanos_t event_stamp(const event_t *event);
void event_free(const event_t *event);
/* NULL if its octets stand in the frame itself. */
const uint8_t *event_copy(const event_t *event);
/* Of any RAU message. A Complete with no IE keeps no values. */
const common_values_t *event_common(const event_t *event);
/* Of an Accept or a Complete. Empty if it has none. */
const npdu_list_t *event_npdus(const event_t *event);

/* Puts it at the end of the list that `last` is in, which is NULL for a procedure's first event. */
void event_join(event_t *event, const procedure_t *procedure, const event_t *last);
void event_set_part(event_t *event, part_t part);
void event_set_original(event_t *event, const event_t *original);
void event_set_repetition(event_t *event, repetition_t repetition);
void event_set_handed_back(event_t *event, const char *sgsn, bool refuses);
void event_set_other_holder(event_t *event, uint32_t frame);
void event_set_reject(event_t *event, uint32_t frame);
void event_set_sequence_restart(event_t *event, int sequence_before);
void event_set_response(event_t *event, response_t response);
void event_set_logged(event_t *event, bool is_logged);
void event_drop(event_t *event);

static inline bool is_message(const event_t *event, gmm_type_t type)
{
    return event && event->kind == EVENT_GMM && event->type == type;
}

static inline bool is_notice(const event_t *event, notice_t notice)
{
    return event && event->kind == EVENT_NOTICE && event->type == notice;
}

static inline bool is_update(const event_t *event)
{
    return event->kind == EVENT_GMM && is_rau(event->type);
}

/* On Iu an MS takes no new timer from an Accept without protection (4.1.1.1.1). */
static inline bool counts_as_protected(const event_t *event)
{
    return event->has_mac || event->access == ACCESS_IU;
}

/* Then its TLLI is that of its block flow, which may be older than the MS's own. */
static inline bool is_from_radio(const event_t *event)
{
    return event->link && event->link->is_radio;
}

static inline bool is_duplicate(const event_t *event)
{
    return event->part == PART_DUPLICATE;
}
