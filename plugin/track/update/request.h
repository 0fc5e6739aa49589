/* A Request: a retransmission, or the start of a new procedure. */
#pragma once

#include "track/identity/ms.h"

void request_take(const pdu_t *pdu);
