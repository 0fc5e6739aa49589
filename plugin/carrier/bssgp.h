/* BSSGP UL-UNITDATA and DL-UNITDATA (TS 48.018 10.2). Wireshark's own decoder stops before a snapped LLC frame. */
#pragma once

#include "carrier/carrier.h"

/* TS 48.016 9.2.10: the type, the control bits and the BVCI. */
#define NS_UNITDATA 0
#define NS_HEADER 4

/* Fills in the carrier and returns the LLC frame, or NULL if there is none. Never throws. */
tvbuff_t *bssgp_read(tvbuff_t *tvb, carrier_t *carrier);
