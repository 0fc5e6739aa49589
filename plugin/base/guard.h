#pragma once

#include "base/base.h"

/* Calls another dissector so that its exceptions show in its own tree and end only its own work. */
void call_guarded(dissector_handle_t handle, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree);
