/* The tree of one RAU message. */
#pragma once

#include "facts/event.h"
#include "finding/finding.h"

void message_tree_register(void);
/* Adds the header and the IEs, each with the findings that concern it. */
void message_tree_add(packet_info *pinfo, proto_tree *tree, const event_t *event, const finding_t *findings,
                      tvbuff_t *tvb);
