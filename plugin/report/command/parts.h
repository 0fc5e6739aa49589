/* For the command: several captures in one run of tshark. Empty frames pad each to a session of -M, whose end makes
 * Wireshark and the plugin forget all. */
#pragma once

#include "base/base.h"

void parts_register(void);
bool parts_is_padding(const packet_info *pinfo);
/* At a session's end, once the reports have had all. Has them print, and start anew. */
void parts_end_session(void);
