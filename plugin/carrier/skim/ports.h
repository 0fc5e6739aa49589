/* What Wireshark's own tables make of a port, so that Decode As counts. */
#pragma once

#include "base/base.h"

void ports_start(void);
/* Whether its dissector may lead to anything that the plugin reads. DNS counts only `outside_tunnel`. */
bool is_signalling_port(bool is_udp, unsigned port, bool outside_tunnel);
/* The one that Wireshark tries first, or NULL. `by_payload` and its table are SCTP's, and may be NULL. */
dissector_handle_t first_dissector(dissector_table_t by_port, unsigned one, unsigned other,
                                   dissector_table_t by_payload, uint32_t payload);
