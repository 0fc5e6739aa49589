/* Decides whose trail a frame is on; see facts/trail.h. */
#pragma once

#include "carrier/sighting.h"

void trails_start(void);
/* Call it when the frame's sightings have been tracked. */
void trails_take_frame(const frame_t *frame);
