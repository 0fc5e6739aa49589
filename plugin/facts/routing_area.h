/* What is remembered of each routing area. */
#pragma once

#include "base/identity.h"
#include "facts/link.h"
#include "facts/share.h"
#include "order/moment.h"

void routing_areas_start(void);
/* The T3312 that the last Accept for the area gave, or ABSENT. */
int32_t routing_area_t3312(rai_t rai);
/* Where the capture last had a frame from one of its cells. NULL for an area outside the tap. */
const link_t *routing_area_link(rai_t rai);
/* Whether an offload has given it, and no captured cell has it. */
bool routing_area_is_unbroadcast(rai_t rai);
/* The frame in which the DNS last refused its name, if that SGSN may still have that cached. */
uint32_t routing_area_failed_lookup(rai_t rai, const char *sgsn);
/* The place of the node that was last asked for a context from there, or 0. */
uint32_t routing_area_server(rai_t rai);
/* Whether accepted arrivals from there show so few context transfers that some must pass unseen. */
bool routing_area_hides_transfers(rai_t rai);

void routing_area_set_server(rai_t rai, uint32_t place);
void routing_area_take_arrival(rai_t rai, bool shows_transfer);
/* `host` has asked; 0 stands for any SGSN. A frame of 0 stands for a success. */
void routing_area_take_lookup(rai_t rai, uint32_t host, uint32_t frame, nanos_t cached_until);
void routing_area_end_failed_lookup(rai_t rai, const char *sgsn);
void routing_area_set_offload(rai_t rai);
void routing_area_set_link(rai_t rai, const link_t *link);
void routing_area_set_t3312(rai_t rai, int32_t t3312);
