/* Where carriers hand over what they find: it is parsed, deciphered, recorded and tracked. First pass only. */
#pragma once

#include "carrier/sighting.h"
#include "track/state.h"

/* Returns the message's event, or NULL if it is of no interest. */
event_t *intake_message(packet_info *pinfo, const carrier_t *carrier, tvbuff_t *tvb);
void intake_sighting(packet_info *pinfo, const sighting_t *sighting);
