/* What a leg tells that outlasts its update: of the MS, of the SGSN and of the old area. */
#pragma once

#include "facts/procedure.h"
#include "track/legs/leg_pdu.h"

void leg_news_take(const procedure_t *procedure, const leg_pdu_t *pdu, step_t step);
/* Of a message that is part of no update. An SGSN fetches most of its vectors for an attach, and uses them later. */
void leg_news_take_stray(const leg_pdu_t *pdu);
/* An SGSN remembers that a lookup has failed, and does not ask again for the next MS from that area. */
void leg_news_recall_lookup(procedure_t *procedure);
/* Of any message, in an update or not. */
void leg_news_take_standing(const leg_pdu_t *pdu);
/* For a new procedure: the SGSN may still be waiting for what it has asked in the attempt before. */
void leg_news_recall_questions(procedure_t *procedure);
