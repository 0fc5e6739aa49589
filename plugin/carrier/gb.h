/* The sightings in a BSSGP PDU or a bare LLC frame. */
#pragma once

#include "carrier/sighting.h"

void gb_read_bssgp(sightings_t *found, carrier_t carrier, tvbuff_t *tvb);
void gb_read_llc(sightings_t *found, carrier_t carrier, tvbuff_t *tvb);
