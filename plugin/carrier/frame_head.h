/* What a frame says of itself, apart from its layers. */
#pragma once

#include "carrier/sighting.h"

/* With no sightings yet. Its texts last as long as the dissection. */
frame_t frame_head(const packet_info *pinfo);
/* For its `fragments`, once Wireshark has dissected it. */
const uint32_t *frame_fragments(const packet_info *pinfo);
