/* epan keeps a field in a hidden tree only if it is primed, and primes each wanted one anew before each frame. But only
 * a tree that had the field undoes that, so in a single pass this asks for just those. */
#pragma once

#include "base/base.h"

void priming_want(int field);
/* Once all are named. */
void priming_register(dissector_handle_t postdissector);
/* When all is added to the frame's tree. */
void priming_end_frame(const packet_info *pinfo, const proto_tree *tree);
/* While the protocol is disabled, no field is worth priming. */
void priming_begin_session(bool is_enabled);
void priming_end_session(void);
