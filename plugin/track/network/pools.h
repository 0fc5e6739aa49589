/* SGSNs that share routing areas (TS 23.236). */
#pragma once

#include "track/identity/ms.h"

void pools_start(void);

/* Notes the RAI of an Attach or RAU Accept that offloads the MS. `here` is the area that the MS is in, or 0. */
void pools_take_accept(const pdu_t *pdu, rai_t here);
/* The procedure's SGSN goes by that address on Gn or S16. */
void pools_take_own_host(const procedure_t *procedure, uint32_t host);
/* Whether a context request for the procedure's identity comes to its SGSN, and not from it. */
bool pools_is_foreign(const procedure_t *procedure, const carrier_t *carrier);
