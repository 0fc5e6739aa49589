/* Goes through a frame's layers and works out, for each message, what carried it. */
#pragma once

#include "carrier/sighting.h"

/* What a dissected frame holds, in order and in packet scope. First pass only. */
sighting_t *frame_sightings(packet_info *pinfo, proto_tree *tree, traced_ue_t ue);
