/* The first pass: takes a frame's sightings through `order` to the tracker. */
#pragma once

#include "carrier/sighting.h"
#include "facts/event_log.h"

void intake_start(void);
void intake_stop(void);
/* A second call for the same frame does nothing. */
void intake_begin_frame(const packet_info *pinfo);
/* Returns the events to show, some of which may be of earlier frames. Those of messages that are held back are only
 * sketches. */
frame_events_t intake_take_sightings(packet_info *pinfo, sighting_t *first);
void intake_take_tick(const packet_info *pinfo);
/* Whether the frame under way has sightings that are held back. */
bool intake_holds_frame(void);
/* Of the frame that has begun. */
traced_ue_t intake_traced_ue(void);
