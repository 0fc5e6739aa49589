/* Ties the core network's messages to the update that caused them. */
#pragma once

#include "track/state.h"

void core_start(void);
/* Lets a context request find this procedure even if it names the wrong identity. */
void core_expect(procedure_t *procedure);
void core_on_message(packet_info *pinfo, const carrier_t *carrier, const leg_message_t *message);
/* Settles the scope. Call it before the answer changes the subscriber. */
void core_on_answer(const scene_t *scene);

/* From its first message to its last answer. False if it has none. */
bool leg_time(const leg_t *leg, nanos_t *nanos);
/* The leg that made the update fail, and how. NODE_MS if the capture shows none. */
node_t failed_leg(const procedure_t *procedure);
sentence_t leg_failure_text(const procedure_t *procedure, node_t leg);
/* How many downlink N-PDUs the MS had not yet received at the Complete, or ABSENT. */
int pending_npdus(const core_t *core, unsigned nsapi);
