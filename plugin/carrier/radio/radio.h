/* The radio side of GPRS in GSMTAP: turns blocks into sightings. Wireshark itself reassembles none. */
#pragma once

#include "carrier/sighting.h"

/* False if the GSMTAP header is not of the GSM radio. */
bool radio_read_channel(const layer_t *gsmtap, const packet_info *pinfo, channel_t *channel);
void radio_read_data(sightings_t *found, const channel_t *channel, tvbuff_t *tvb);
/* A layer of RLC/MAC or of the CCCH. */
void radio_read_control(sightings_t *found, const channel_t *channel, const layer_t *layer);
