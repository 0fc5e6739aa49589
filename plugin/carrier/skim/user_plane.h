/* Tells a subscriber's own traffic in GTP-U from signalling that has been tunnelled. */
#pragma once

#include "base/base.h"

void user_plane_start(void);
/* Whether the payload of a UDP datagram between those ports is a G-PDU with nothing in it for the plugin. */
bool user_plane_is_plain(tvbuff_t *payload, unsigned from_port, unsigned to_port, packet_info *pinfo);
