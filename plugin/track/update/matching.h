/* How an Accept or a Reject finds its Request:
 *
 * 1. It is for its MS's latest procedure, or for the one before if it goes that one's way more closely.
 * 2. That procedure must still expect it: a Request there has had no answer, or the SGSN repeats its Accept.
 * 3. Otherwise its Request is not in the capture. */
#pragma once

#include "track/identity/ms.h"

/* NULL in the third case. */
procedure_t *match_answer(const pdu_t *pdu);
/* Whether it may as well be for the attempt before, or for a later Request that the capture has lost. */
bool match_is_in_doubt(const procedure_t *procedure, const event_t *answer);
