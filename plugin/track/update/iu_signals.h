/* What SCCP, SUA, RUA and RANAP say about an MS. */
#pragma once

#include "carrier/sighting.h"
#include "order/moment.h"

void iu_signals_take_connection(const carrier_t *carrier, moment_t at);
void iu_signals_take_ranap(const carrier_t *carrier, moment_t at);
