/* Measures the capture's quality, link by link. */
#pragma once

#include "carrier/sighting.h"
#include "facts/link.h"

void link_tracking_start(void);
void links_take_sighting(const frame_t *frame, const sighting_t *sighting);
/* NULL for a carrier that is no link between nodes, such as a handset's log. */
link_t *link_of(const carrier_t *carrier);
/* Also for a message that names no MS by its carrier, such as one of a leg. */
link_t *link_beneath(const carrier_t *carrier);
unsigned way_of(const carrier_t *carrier);
/* For an answer or a Complete. On Gb no sequence number shows the loss of an MS's first or last frame. */
void links_take_reply(const carrier_t *carrier, bool prompt_is_captured);
