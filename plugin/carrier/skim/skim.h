/* A cheap look at a frame before Wireshark's dissectors. What it does not know goes on to them. */
#pragma once

#include "carrier/sighting.h"

void skim_start(void);
/* With each of Wireshark's sessions, of which a stream has many. */
void skim_begin_session(void);
/* Wireshark has read this frame as NS, so the same ends are taken for Gb from now on. */
void skim_learn_gb(const carrier_t *carrier);
/* Whether the frame is dealt with. If so, `found` has all that the plugin wants of it. */
bool skim_frame(tvbuff_t *frame, sightings_t *found, proto_tree *tree, bool leaves_gb_fragments);
