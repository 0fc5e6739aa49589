/* A relocation or PS handover, after which the MS updates on a link that the network has prepared for it. */
#pragma once

#include "carrier/bssgp.h"

void handover_on_gb(const carrier_t *carrier, bss_signal_t signal);
void handover_on_iu(const carrier_t *carrier);
