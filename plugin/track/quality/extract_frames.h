/* Decides whose a frame is that makes no event; see facts/frame_list.h. */
#pragma once

#include "carrier/sighting.h"

void extract_frames_start(void);
/* Call it when the frame's sightings have been tracked. */
void extract_frames_take_frame(const frame_t *frame);
