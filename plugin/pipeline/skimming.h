/* Puts the cheap look of carrier/skim.h in front of Wireshark's link layer dissectors. */
#pragma once

#include "carrier/sighting.h"

/* Hooks or unhooks it, as the preference says. */
void skimming_apply(void);
/* What the frame under way holds. First pass only. */
sighting_t *skimming_or_full_sightings(packet_info *pinfo, proto_tree *tree, traced_ue_t ue);
/* Whether the cheap look has dealt with the frame under way. */
bool skimming_has_frame(void);
