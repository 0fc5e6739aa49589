/* Findings as Wireshark's expert items. */
#pragma once

#include "finding/finding.h"

void expert_items_register(void);
/* Adds the findings about the IE in that place, or with ABSENT those about the whole message. */
void expert_items_add(packet_info *pinfo, proto_item *item, const finding_t *findings, int span);
