/* Where carriers hand over what they find: it is parsed, deciphered, recorded and tracked. First pass only. */
#pragma once

#include "carrier/carrier.h"
#include "track/state.h"

/* Returns the message's event, or NULL if it is of no interest. */
event_t *intake_message(packet_info *pinfo, const carrier_t *carrier, tvbuff_t *tvb);
void intake_llc(packet_info *pinfo, carrier_t *carrier, tvbuff_t *tvb);
/* A carrier with nothing readable in it, which matters if the snap length is why. */
void intake_unreadable(packet_info *pinfo, const carrier_t *carrier);
