/* An Accept or a Reject: which Request it answers, and what it gives the MS. */
#pragma once

#include "track/identity/ms.h"

void answer_take(const pdu_t *pdu);
