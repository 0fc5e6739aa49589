/* The LLC frames that the first pass has put together, kept on the frame that has completed them. */
#pragma once

#include "base/base.h"

typedef struct reassembled {
    struct reassembled *next;
    const uint8_t *octets;
    const uint32_t *blocks; /* their frames */
    unsigned length, block_count;
} reassembled_t;

/* `blocks` is an array of uint32_t. */
void reassembled_keep(packet_info *pinfo, const uint8_t *octets, unsigned length, wmem_array_t *blocks);
/* NULL if there is none. */
const reassembled_t *reassembled_in(packet_info *pinfo);
