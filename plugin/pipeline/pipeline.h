/* The way of a frame: sightings, facts, verdicts, and then the tree and the tap. */
#pragma once

#include "base/base.h"

/* The postdissector, for every carrier that Wireshark knows. */
int pipeline_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data);
/* The named dissector, for bare messages. */
int pipeline_message(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data);
