/* What P-TMSI reallocation and authentication say about the MS (4.7.6, 4.7.7). */
#pragma once

#include "track/identity/ms.h"

void reallocation_on_command(const pdu_t *pdu);
/* Also the Attach Complete, which confirms an allocation in the same way. */
void reallocation_on_complete(const pdu_t *pdu);
void authentication_on_request(const pdu_t *pdu);
/* A Response or a Failure. */
void authentication_on_step(const pdu_t *pdu);
void authentication_on_reject(const pdu_t *pdu);
