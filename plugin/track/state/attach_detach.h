/* What an attach, a detach and a refused service say about the MS (4.7.3, 4.7.4, 4.7.13). */
#pragma once

#include "track/identity/ms.h"

void attach_on_request(const pdu_t *pdu);
void attach_on_accept(const pdu_t *pdu);
/* Attach Reject and Service Reject */
void attach_on_refusal(const pdu_t *pdu);
void detach_on_request(const pdu_t *pdu);
void detach_on_accept(const pdu_t *pdu);

/* Ties the attach that `ms` has under way to the Reject that called for it, if `rejected` is one. */
void attach_link_to_reject(const ms_t *ms, procedure_t *rejected);
