/* The core network's part in one update. */
#pragma once

#include "facts/event.h"
#include "spec/core_network.h"

/* What the legs have told the SGSN. */
typedef struct {
    transferred_t contexts;
    imsi_t context_imsi;
    int64_t vlr_tmsi;
    uint32_t unresolved_frame; /* of a failed lookup of the same old area, for another update; or 0 */
    uint16_t lost_nsapis;      /* which the gateway refused to update */
    uint16_t nodes;            /* bit n: node n has a leg */
    bool contexts_from_sgsn;
} legs_t;

/* What one message adds. */
typedef struct {
    imsi_t imsi;
    int64_t tmsi; /* or ABSENT */
    const transferred_t *contexts;
} leg_news_t;

extern const legs_t no_legs;

void legs_take(legs_t *legs, const event_t *event, const leg_news_t *news);
void legs_set_unresolved(legs_t *legs, uint32_t frame);

/* The course of one leg. Each is NULL if there is no such message. */
typedef struct {
    const event_t *first, *last_question, *last_answer;
    const event_t *unanswered; /* the first sending of a question */
    const event_t *refusal;    /* that no later answer takes back */
    const event_t *slowest[2]; /* the question that waited longest, and its answer */
} leg_t;

/* Of a procedure's events from `first` up to `end`, which may be NULL. */
leg_t leg_among(const event_t *first, const event_t *end, node_t node);
/* Of the node that has failed, or else of the last that was asked. NULL if it has no name. */
const char *leg_node(leg_t leg);
/* From its first message to its last answer. False if it has none. */
bool leg_time(leg_t leg, nanos_t *nanos);

static inline bool is_step(const event_t *event, step_t step)
{
    return event && event->kind == EVENT_LEG && event->type == step;
}

static inline refusal_t refusal_in(const event_t *event)
{
    return event && event->kind == EVENT_LEG ? event->values->leg.refusal : (refusal_t){0};
}
