/* Signs from outside GMM that an MS has gone: to LTE, to another node, or off. */
#pragma once

#include "carrier/lte.h"
#include "track/identity/ms.h"

void departure_on_emm(const carrier_t *carrier, const emm_message_t *message, moment_t at);
void departure_on_imsi_detach(const carrier_t *carrier, moment_t at);
/* Another node asks the MS's SGSN for its context. */
void departure_on_context_request(procedure_t *procedure, const carrier_t *carrier, moment_t at);
/* For a call, which ends an update that is under way. */
void departure_on_suspend(ms_t *ms, const carrier_t *carrier, moment_t at);
