/* One routing area update: what was seen of it. What that amounts to is in outcome.h.
 * It owns its events, its legs and its history, and nothing else points into it. */
#pragma once

#include "facts/history.h"
#include "facts/legs.h"
#include "facts/link.h"

typedef enum {
    SCOPE_UNKNOWN,
    SCOPE_INTRA_SGSN,
    SCOPE_INTER_SGSN,
    SCOPE_COUNT
} scope_t;

/* What ended the wait for its next message. */
typedef enum {
    STOP_NONE,
    STOP_RELEASE, /* of its Iu connection; the awaited message takes that back */
    STOP_ABORT,   /* a message with PART_ABORT */
    STOP_NEXT_REQUEST,
    STOP_OTHER_PROCEDURE
} stop_t;

/* How the Request that ends a procedure differs from that procedure's. */
typedef struct {
    bool progressed; /* the MS took an Accept in between */
    bool moved;      /* to another routing area */
} sequel_t;

/* What the network knew when it answered. */
typedef struct {
    int32_t area_t3312;           /* of the last Accept for the same routing area, or ABSENT */
    uint16_t acknowledged_nsapis; /* by the activations seen */
    int8_t gea;                   /* the algorithm in use, or ABSENT */
    bool from_same_sgsn;
} answer_setting_t;

struct procedure {
    const subscriber_t *subscriber;
    const event_t *first, *last;
    const event_t *request, *last_request, *response, *last_response, *complete;
    const link_t *link;
    const legs_t *legs;       /* never NULL */
    const history_t *history; /* never NULL */
    rai_t cell;
    nanos_t stopped_at;
    answer_setting_t setting;
    timers_t timers; /* in force afterwards */
    int32_t cell_id;
    uint32_t number;
    uint32_t identity;     /* the key of the TLLI or P-TMSI in the Request, or 0 */
    uint32_t attach_frame; /* of the attach that followed a Reject, or 0 */
    uint32_t damaged_from; /* the first frame whose FCS fails, or 0 */
    uint32_t unsure_from;  /* the first frame that may be another procedure's, or 0 */
    uint16_t requests, answers;
    uint8_t attempt_counter, access, scope, stop;
    bool counter_sure : 1, mapped : 1, from_iu : 1, emergency : 1;
    bool progressed : 1, moved : 1; /* see sequel_t */
    bool ciphered : 1;              /* its answer is */
    bool released : 1;              /* its Iu connection is */
    bool maybe_lost : 1;            /* the capture hints at a message that it does not hold or cannot place */
    bool superseded : 1;            /* by an attach or a detach */
    bool sequence_restarted : 1;    /* the MS must have dropped the answer */
    bool concluded : 1, attach_guessed : 1;
};

/* Where a procedure takes place. */
typedef struct {
    const subscriber_t *subscriber;
    const link_t *link;
    rai_t cell;
    int32_t cell_id;
    timers_t timers;
    bool emergency;
} venue_t;

/* What the tracker has made of the first Request. */
typedef struct {
    const history_t *history; /* NULL if there is none */
    uint32_t identity;
    uint8_t attempt_counter;
    bool counter_sure, mapped, from_iu;
} opening_t;

void procedures_start(void);
procedure_t *procedure_new(event_t *first, const venue_t *venue);
/* NULL for NO_NUMBER, and for a procedure that is freed. */
procedure_t *procedure_at(uint32_t number);
/* The first one that is not freed, from that number on. NULL if there is none. */
procedure_t *procedure_from(uint32_t number);
/* Its events must have left the log. */
void procedure_free(procedure_t *procedure);

/* Each of these adds a message. */
void procedure_add(procedure_t *procedure, event_t *event);
void procedure_add_request(procedure_t *procedure, event_t *event, const opening_t *opening);
void procedure_add_repeated_request(procedure_t *procedure, event_t *event, int32_t cell_id, bool in_a_row);
void procedure_add_answer(procedure_t *procedure, event_t *event, const answer_setting_t *setting);
void procedure_add_repeated_answer(procedure_t *procedure, event_t *event);
void procedure_add_complete(procedure_t *procedure, event_t *event);
void procedure_add_ciphered(procedure_t *procedure, event_t *event);
void procedure_add_abort(procedure_t *procedure, event_t *event);
void procedure_add_leg(procedure_t *procedure, event_t *event, const leg_news_t *news);

void procedure_set_timers(procedure_t *procedure, timers_t timers);
void procedure_set_attach(procedure_t *procedure, event_t *attach, bool guessed);
void procedure_set_unsure(procedure_t *procedure, const event_t *from);
void procedure_set_maybe_lost(procedure_t *procedure);
void procedure_set_sequence_restarted(procedure_t *procedure);
/* The procedure turns out to be this subscriber's, of whom nothing is known. */
void procedure_set_subscriber(procedure_t *procedure, const subscriber_t *subscriber);
void procedure_release(procedure_t *procedure, bool was_pending);
/* Nothing more will come for it. `sequel` is NULL unless a Request ends it. */
void procedure_conclude(procedure_t *procedure, const sequel_t *sequel);
void procedure_supersede(procedure_t *procedure);

static inline const request_values_t *request_of(const procedure_t *procedure)
{
    return procedure->request ? &procedure->request->values->request : &no_values.request;
}

static inline const answer_values_t *answer_of(const procedure_t *procedure)
{
    return procedure->response ? &procedure->response->values->answer : &no_values.answer;
}

/* The timer's value for this MS. */
static inline int64_t stretched(const procedure_t *procedure, unsigned timer)
{
    return timer_for_coverage(timer, request_of(procedure)->ec_gsm_iot);
}

/* NULL if nothing tells. */
static inline const subscriber_t *event_subscriber(const event_t *event)
{
    return subscriber_root(event->procedure ? event->procedure->subscriber : event->subscriber);
}
