/* Two nodes, and how well the capture shows what passes between them. */
#pragma once

#include "base/base.h"

typedef struct {
    uint8_t heard; /* one bit for each way */
} link_t;

void links_start(void);
/* The link with that key, which has now been heard in way 0 or 1. */
const link_t *link_hear(uint32_t key, unsigned way);

static inline bool heard_both_ways(uint8_t heard)
{
    return heard == 3;
}
