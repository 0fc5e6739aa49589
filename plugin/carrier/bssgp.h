/* BSSGP UL-UNITDATA and DL-UNITDATA (TS 48.018 10.2). Wireshark's own decoder stops before a snapped LLC frame. */
#pragma once

#include "carrier/carrier.h"

/* Fills in the carrier and returns the LLC frame, or NULL if there is none. Never throws. */
tvbuff_t *bssgp_read(tvbuff_t *tvb, carrier_t *carrier);
