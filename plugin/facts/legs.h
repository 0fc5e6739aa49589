/* The core network's part in one update. */
#pragma once

#include "facts/event.h"
#include "spec/core_network.h"

typedef struct {
    const event_t *first, *last_answer;
    int16_t refusal; /* of the last answer, or ABSENT */
    uint8_t interface;
    bool asked, waiting;
} leg_t;

typedef struct {
    leg_t to[NODE_COUNT];
    transferred_t contexts;
    uint16_t lost_nsapis; /* which the gateway refused to update */
    int64_t vlr_tmsi;
    bool contexts_from_sgsn;
} legs_t;

/* What one message adds. A number that it does not have is ABSENT. */
typedef struct {
    interface_t interface;
    int64_t refusal, tmsi;
    int nsapi; /* that its request named */
    const transferred_t *contexts;
} leg_news_t;

extern const legs_t no_legs;

void legs_take(legs_t *legs, const event_t *event, const leg_news_t *news);

/* From its first message to its last answer. False if it has none. */
bool leg_time(const leg_t *leg, nanos_t *nanos);
/* The leg that refused, or else was silent. NODE_MS if there is none. */
node_t legs_failure(const legs_t *legs, bool vlr_only);
sentence_t leg_failure_text(const legs_t *legs, node_t leg);
