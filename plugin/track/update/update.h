/* Which routing area update a message other than a Request or an answer belongs to. */
#pragma once

#include "track/identity/ms.h"

/* A procedure that starts with this message, as its MS's latest. */
procedure_t *update_begin(const pdu_t *pdu);

/* How long after its last message another may still belong to it. */
nanos_t longest_attempt(const procedure_t *procedure);
bool update_awaits_answer(const procedure_t *procedure, const event_t *event);

/* Whether the Complete came on the same access as the Request or the Accept. */
static inline bool update_may_complete(const event_t *event, const event_t *complete)
{
    return event->access == complete->access || !event->access || !complete->access;
}

void update_on_complete(const pdu_t *pdu);
void update_on_ciphered(const pdu_t *pdu);

/* Adds the message to its MS's update if that is under way. */
void update_join(const pdu_t *pdu);
/* Adds a reply to the update that is under way, if that holds its question. */
void update_join_reply(const pdu_t *pdu, gmm_type_t question);
/* Nothing more will come for the MS's last update, nor does that bind it any longer. */
void update_leave_behind(ms_t *ms);
/* An attach, a detach or a rejected authentication ends whatever went before. */
void update_supersede(const pdu_t *pdu);
