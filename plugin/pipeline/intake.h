/* The first pass: takes a frame's sightings to the tracker. */
#pragma once

#include "carrier/sighting.h"

void intake_start(void);
/* A second call for the same frame does nothing. */
void intake_begin_frame(const packet_info *pinfo);
void intake_take_sightings(packet_info *pinfo, sighting_t *first);
