/* SGSNs that share routing areas (TS 23.236). */
#pragma once

#include "track/identity/ms.h"

/* Notes the RAI of an Attach or RAU Accept that offloads the MS. `here` is the area that the MS is in, or 0. */
void pools_take_accept(const pdu_t *pdu, rai_t here);
/* Whether a context request for the procedure's identity comes to its SGSN, and not from it. */
bool pools_is_foreign(const procedure_t *procedure, const carrier_t *carrier);
