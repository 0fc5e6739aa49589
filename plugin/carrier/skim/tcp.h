/* TCP that the plugin has no use for: that of a mirror port, and Diameter's other applications. */
#pragma once

#include "carrier/packet.h"

void tcp_start(void);
bool tcp_is_of_others(tvbuff_t *frame, const ip_packet_t *packet);
/* 0 if no message starts there. */
int diameter_length(tvbuff_t *tvb, int offset);
/* Whether the octets are whole Diameter messages, none of which the plugin reads. */
bool diameter_is_of_others(tvbuff_t *tvb, int offset, int length);
