/* What ties a leg's later messages to its earlier ones: dialogues, tunnels and CAMEL's sessions. */
#pragma once

#include "facts/procedure.h"
#include "track/legs/leg_pdu.h"

typedef struct {
    uint32_t procedure;
    endpoint_t asker, asked;
    const char *asked_name;
    int64_t own_tunnel;
    step_t step;
    interface_t interface;
    uint16_t nsapis;
    bool answered;
} question_t;

void leg_ties_start(void);

/* The keys that a message's question, or the tunnel that it addresses, would have. */
uint64_t key_of_question(const leg_pdu_t *answer);
uint64_t key_of_tunnel(const leg_pdu_t *pdu, uint32_t teid);
/* Of a name that the DNS has given to that client. */
uint64_t key_of_host(uint32_t client, uint32_t name);
/* Under which the answers to this question will ask for it. */
uint64_t key_for_answers(const leg_pdu_t *question);

/* Returns false for a retransmission. */
bool ties_take_question(const leg_pdu_t *pdu, const procedure_t *procedure);
void ties_take_tunnels(const leg_pdu_t *context_response, const procedure_t *procedure);
/* The hosts that the DNS names are looked up next (TS 29.303 4.1.2). */
void ties_take_targets(const leg_pdu_t *lookup_response, const procedure_t *procedure);
void ties_take_session(const leg_pdu_t *pdu);
/* A question to the HLR that is part of no update. */
void ties_take_stray_question(const leg_pdu_t *pdu);

/* Each is NULL, or 0, if there is none. */
question_t *ties_question_of(const leg_pdu_t *answer);
/* For a message that goes on with a dialogue which its sender began. */
question_t *ties_earlier_question(const leg_pdu_t *pdu);
const subscriber_t *ties_tunnel_owner(const leg_pdu_t *pdu);
procedure_t *ties_referrer(const leg_pdu_t *lookup);
imsi_t ties_session_owner(const leg_pdu_t *pdu);
imsi_t ties_stray_owner(const leg_pdu_t *answer);
/* Forgets the tunnels and sessions that later ones have replaced, and the tunnels of the doomed. */
void leg_ties_sweep(void);
