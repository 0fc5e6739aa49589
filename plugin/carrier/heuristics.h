#pragma once

#include "base/base.h"

void heuristics_register(dissector_handle_t named_dissector);
void heuristics_start(void);
/* Whether a UDP payload would prove itself to one of them. */
bool heuristics_prove(tvbuff_t *tvb, packet_info *pinfo);
/* Has Wireshark dissect the frame as Gb, if it is Frame Relay that turns out to be that. */
void heuristics_try_frame_relay(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);
