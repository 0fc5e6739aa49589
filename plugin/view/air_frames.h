/* Shows the LLC frames that RLC/MAC blocks have brought. */
#pragma once

#include "base/base.h"

void air_frames_register(void);
void air_frames_handoff(void);
/* Each becomes a data source, with links to its blocks and Wireshark's own decode. */
void air_frames_show(packet_info *pinfo, proto_tree *tree);
