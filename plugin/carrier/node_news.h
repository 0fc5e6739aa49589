/* A message about a node or a path, and about no MS. */
#pragma once

#include "carrier/layers.h"
#include "spec/troubles.h"

typedef struct {
    trouble_t trouble;
    int32_t subject; /* a point code, a BVCI or a restart counter; or ABSENT for the sender itself */
    int32_t detail;  /* a subsystem number or a cause of BSSGP; or ABSENT */
} node_news_t;

#define MOST_NEWS 8

/* Returns how many the layer has. An Echo Request gives TROUBLE_NO_ECHO, and any restart counter TROUBLE_RESTART. */
unsigned node_news_read(const layer_t *layer, node_news_t news[MOST_NEWS]);
/* Of a BSSGP PDU. Its trouble is TROUBLE_NONE if it has none. Never throws. */
node_news_t node_news_of_bssgp(tvbuff_t *tvb);
bool node_news_has_diameter_command(int64_t command);
