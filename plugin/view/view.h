/* Shows an event: tree, Info column and expert items. Works alike on every pass. */
#pragma once

#include "track/state.h"

void view_register(void);
void view_handoff(void);
/* `tvb` is the message where the caller has it, else NULL. */
void view_event(packet_info *pinfo, proto_tree *tree, const event_t *event, tvbuff_t *tvb);
void view_with_builtin(packet_info *pinfo, proto_tree *tree, tvbuff_t *tvb);

/* message_tree.c */
void message_tree_register(void);
/* Adds the header and the IEs, each with the findings that concern it. */
void message_tree_add(packet_info *pinfo, proto_tree *tree, const event_t *event, tvbuff_t *tvb);

/* analysis_tree.c */
void analysis_tree_register(void);
void analysis_tree_add(packet_info *pinfo, proto_tree *tree, const event_t *event, tvbuff_t *tvb);

/* expert_items.c */
void expert_items_register(void);
/* Adds the findings about the IE in that place, or with ABSENT those about the whole message. */
void expert_items_add(packet_info *pinfo, proto_item *item, const event_t *event, int span);
