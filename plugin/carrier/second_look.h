/* Signalling that Wireshark has left unread for want of a preference or a dissector, and where it has no list of
 * heuristics. It is handed to Wireshark's own dissectors once they are done with the frame. */
#pragma once

#include "base/base.h"

void second_look(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree);
/* A DCT2000 trace names its protocols, and Wireshark asks for a dissector "dct2000.NAME". */
void second_look_register(void);
