/* One routing area update: what was seen of it. What that amounts to is in outcome.h.
 * It owns its events, its legs and its history, and nothing else points into it. */
#pragma once

#include "facts/closing.h"
#include "facts/deviation.h"
#include "facts/history.h"
#include "facts/legs.h"
#include "facts/link.h"
#include "facts/losses.h"
#include "facts/routing.h"

typedef enum {
    SCOPE_UNKNOWN,
    SCOPE_INTRA_SGSN,
    SCOPE_INTER_SGSN,
    SCOPE_COUNT
} scope_t;

/* What the network knew when it answered. */
typedef struct {
    int32_t area_t3312;           /* of the last Accept for the same routing area, or ABSENT */
    uint16_t acknowledged_nsapis; /* by the activations seen */
    int8_t gea;                   /* the algorithm in use, or ABSENT */
} answer_setting_t;

/* The two ends of Gb or Iu, by name. Each is NULL if the capture has none for it. Equal names are one pointer. */
typedef struct {
    const char *sgsn, *ran_node;
    uint32_t sgsn_host; /* a digest of its address */
} peers_t;

/* What the tracker has made of the first Request. */
typedef struct {
    uint32_t identity; /* the key of its TLLI or P-TMSI, or 0 */
    uint8_t attempt_counter;
    bool counter_sure : 1, mapped : 1, from_iu : 1, handed_over : 1, from_same_sgsn : 1;
} opening_t;

/* What frames outside the procedure have shown of it. */
typedef enum {
    SEEN_AMBIGUITY = 1,             /* its answer or its Complete may be another procedure's */
    SEEN_MISSING_MESSAGE = 2,       /* the capture hints at one that it does not hold or cannot place */
    SEEN_DOWNLINK_SKIP = 4,         /* of N(U), at the first frame after the Request */
    SEEN_UPLINK_SKIP = 8,           /* of N(U), after the answer */
    SEEN_SEQUENCE_RESTART = 16,     /* so the MS must have dropped the answer */
    SEEN_MS_AFTER_REPEAT = 32,      /* it is heard after the answer was sent again */
    SEEN_RELEASE_BY_SGSN = 64,      /* while a Complete was due */
    SEEN_RESET_IGNORED = 128,       /* the MS counts its N(U) on after an LLC reset */
    SEEN_ATTACH_OF_LOOKALIKE = 256, /* only the cell and the capabilities make the attach this MS's */
    /* On a radio that is captured beside Gb. */
    SEEN_ANSWER_ON_AIR = 512,
    SEEN_REPEAT_ON_AIR = 1024,       /* of the Request, after the answer: so the MS's channels are captured */
    SEEN_BLOCKS_FOR_MS = 2048,       /* after the answer, or some that may be; or the downlink is not captured */
    SEEN_BLOCKS_ACKNOWLEDGED = 4096, /* or some of them */
    SEEN_COMPLETE_ON_AIR = 8192
} observation_t;

struct procedure {
    const subscriber_t *subscriber;
    const peers_t *peers;        /* of its latest Request; never NULL */
    const event_t *first, *last; /* other traffic, and legs of earlier frames, may have joined behind `last` */
    const event_t *request, *last_request, *response, *last_response, *complete;
    const losses_t *losses;   /* never NULL */
    const routing_t *routing; /* never NULL */
    const legs_t *legs;       /* never NULL */
    const history_t *history; /* never NULL */
    const deviation_t *deviations;
    rai_t cell;
    closing_t closing;
    answer_setting_t setting;
    timers_t timers; /* in force afterwards */
    int32_t cell_id;
    uint32_t number;
    opening_t opening;
    moment_t attach;           /* that followed a Reject */
    uint32_t previous;         /* the number of the MS's procedure before it */
    moment_t receipt;          /* when the MS is first seen to act on the answer */
    moment_t security_command; /* while the RNC has not answered it */
    uint16_t requests, answers;
    uint16_t parts; /* bit n: one of its events plays part n */
    uint8_t scope;
    uint16_t observations; /* of observation_t */
    bool emergency : 1;
    bool scope_by_accept : 1; /* a failure would have left the scope unknown */
};

/* A message that left the MS before the answer reached it may pass the tap this long after that answer. */
#define CROSSING at_most(SECOND)

/* Five Requests of an MS with EC-GSM-IoT, and the SGSN's five Accepts, fit into this. */
#define LONGEST_UPDATE (360 * SECOND)

/* Where a procedure takes place. */
typedef struct {
    const subscriber_t *subscriber;
    const peers_t *peers;
    uint32_t previous;
    rai_t cell;
    int32_t cell_id;
    timers_t timers;
    bool emergency;
} origin_t;

void procedures_start(void);
procedure_t *procedure_new(event_t *first, const origin_t *origin);
/* NULL for NO_NUMBER, and for a procedure that is freed. */
procedure_t *procedure_at(uint32_t number);
/* The first one that is not freed, from that number on. NULL if there is none. */
procedure_t *procedure_from(uint32_t number);
/* The number that the next will get. */
uint32_t procedures_end(void);
/* Its events must have left the log. */
void procedure_free(procedure_t *procedure);

/* One of which nothing is known, for a report's header. */
const procedure_t *procedure_blank(void);

/* The message that aborted it, or NULL. */
const event_t *procedure_abort(const procedure_t *procedure);
/* Whether what aborted it shows that the MS is elsewhere, and not that it has detached. */
bool procedure_was_left(const procedure_t *procedure);
/* Whether the connection of one of its messages is guessed. */
bool procedure_is_guessed(const procedure_t *procedure);

/* Each of these adds a message. */
void procedure_add(procedure_t *procedure, event_t *event);
void procedure_add_request(procedure_t *procedure, event_t *event, opening_t opening);
void procedure_add_repeated_request(procedure_t *procedure, event_t *event, int32_t cell_id, bool in_a_row);
void procedure_add_rerouted_request(procedure_t *procedure, event_t *event);
/* `is_current`: no other SGSN has been given the Request since. */
void procedure_add_hand_back(procedure_t *procedure, event_t *event, bool is_current);
void procedure_add_answer(procedure_t *procedure, event_t *event, const answer_setting_t *setting);
void procedure_add_repeated_answer(procedure_t *procedure, event_t *event, bool starts_afresh);
void procedure_add_complete(procedure_t *procedure, event_t *event);
void procedure_add_ciphered(procedure_t *procedure, event_t *event);
void procedure_add_abort(procedure_t *procedure, event_t *event);
/* For traffic that is no part of the update, but is judged by it. */
void procedure_add_other_traffic(procedure_t *procedure, event_t *event);
void procedure_add_leg(procedure_t *procedure, event_t *event, const leg_news_t *news);

/* Its own parts, to be changed. */
losses_t *procedure_losses(procedure_t *procedure);
legs_t *procedure_legs(procedure_t *procedure);
deviation_t **procedure_deviations(procedure_t *procedure);

void procedure_set_peers(procedure_t *procedure, const peers_t *peers);
void procedure_set_security_command(procedure_t *procedure, moment_t at);
void procedure_set_timers(procedure_t *procedure, timers_t timers);
void procedure_set_attach(procedure_t *procedure, event_t *attach, bool guessed);
void procedure_set_history(procedure_t *procedure, const history_t *history, uint32_t previous);
/* For one that seemed to be its MS's first. */
void procedure_set_previous(procedure_t *procedure, const procedure_t *previous);
void procedure_forget_previous(procedure_t *procedure);
void procedure_observe(procedure_t *procedure, observation_t observation);
void procedure_set_receipt(procedure_t *procedure, moment_t at);
/* The procedure turns out to be this subscriber's, of whom nothing is known. */
void procedure_set_subscriber(procedure_t *procedure, const subscriber_t *subscriber);
/* Nothing more will come for it. `next_request` is NULL unless a Request ends it. */
void procedure_conclude(procedure_t *procedure, const next_request_t *next_request);

static inline bool has_seen(const procedure_t *procedure, observation_t observation)
{
    return procedure->observations & observation;
}

static inline bool has_part(const procedure_t *procedure, part_t part)
{
    return procedure->parts >> part & 1;
}

static inline bool has_ciphered_answer(const procedure_t *procedure)
{
    return has_part(procedure, PART_CIPHERED_ANSWER);
}

static inline bool is_rerouted(const procedure_t *procedure)
{
    return has_part(procedure, PART_HANDED_BACK) || has_part(procedure, PART_REROUTED_REQUEST);
}

static inline access_t procedure_access(const procedure_t *procedure)
{
    return procedure->first->access;
}

static inline leg_t procedure_leg(const procedure_t *procedure, node_t node)
{
    return procedure->legs->nodes >> node & 1 ? leg_among(procedure->first, NULL, node) : (leg_t){0};
}

static inline const request_values_t *request_of(const procedure_t *procedure)
{
    return procedure->request ? &procedure->request->values->request : &no_values.request;
}

/* The latest Request as the latest SGSN got it, or NULL. */
static inline const event_t *procedure_presented(const procedure_t *procedure)
{
    return procedure->routing->presented ? procedure->routing->presented : procedure->last_request;
}

/* Whether its answer is a Reject that the RAN was handed back, and gives to the MS unless it has another SGSN to try.
 */
static inline bool is_refused_by_all(const procedure_t *procedure)
{
    return procedure->response && procedure->response->part == PART_HANDED_BACK;
}

/* The latest, which is the one that the MS acts on if it missed those before. */
static inline const answer_values_t *answer_of(const procedure_t *procedure)
{
    return procedure->response ? &procedure->last_response->values->answer : &no_values.answer;
}

static inline allocation_t held_at_request(const procedure_t *procedure)
{
    const common_values_t *asked = &request_of(procedure)->common;
    return (allocation_t){asked->rai, procedure->opening.identity, asked->whole ? asked->signature : SIGNATURE_UNKNOWN};
}

/* Where the MS is, as far as its Request tells. */
static inline rai_t procedure_area(const procedure_t *procedure)
{
    bool stays = request_of(procedure)->update_type == UPDATE_PERIODIC;
    return procedure->cell || !stays ? procedure->cell : request_of(procedure)->common.rai;
}

/* When the MS was last heard, or accepted, before this update. It has no frame if that is not known. */
static inline moment_t procedure_last_contact(const procedure_t *procedure)
{
    const deviation_t *contact = deviation_among(procedure->deviations, DEVIATION_LAST_CONTACT);
    return contact ? contact->since : procedure->history->registration.allocated;
}

/* The timer's value for this MS. */
static inline int64_t stretched(const procedure_t *procedure, unsigned timer)
{
    return timer_for_coverage(timer, request_of(procedure)->ec_gsm_iot);
}

/* Whether the transferred context has another IMSI than the MS. */
static inline bool has_foreign_context(const procedure_t *procedure)
{
    imsi_t own = subscriber_root(procedure->subscriber)->imsi;
    return own && procedure->legs->context_imsi && procedure->legs->context_imsi != own;
}

/* Where to look first. */
static inline const event_t *procedure_result(const procedure_t *procedure)
{
    return procedure->response       ? procedure->response
           : procedure->last_request ? procedure->last_request
                                     : procedure->first;
}

/* Whether its procedure's outcome is shown on it. */
static inline bool bears_result(const event_t *event)
{
    const procedure_t *procedure = event->procedure;
    return procedure && event == (procedure->response ? procedure->response : procedure->last_request);
}

/* NULL if nothing tells. */
static inline const subscriber_t *event_subscriber(const event_t *event)
{
    return subscriber_root(event->procedure ? event->procedure->subscriber : event->subscriber);
}

/* Whether a repeated Request follows the last answer. */
static inline bool asked_since_answer(const procedure_t *procedure)
{
    return procedure->requests > 1 && before(procedure->last_response->at, procedure->last_request->at);
}
