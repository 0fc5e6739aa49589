/* The shortcut through SCTP, M3UA and the SCCP of Iu's connections. Others' signalling ends here. */
#pragma once

#include "carrier/packet.h"
#include "carrier/sighting.h"

/* With each of Wireshark's sessions. */
void sigtran_start(void);
/* False, with nothing found, if any of its chunks is of another kind. */
bool sigtran_take(tvbuff_t *frame, const ip_packet_t *packet, sightings_t *found, proto_tree *tree);
