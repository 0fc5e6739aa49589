/* RLC data blocks of GPRS and EGPRS, as GSMTAP has them (TS 44.060 10.2, 10.3a). Nothing here throws. */
#pragma once

#include "base/base.h"

#define LONGEST_BLOCK 74
#define MOST_BLOCKS 2 /* in one radio block */

typedef enum {
    BLOCK_WHOLE,
    BLOCK_FIRST_HALF, /* of one that is sent again in a lower scheme */
    BLOCK_SECOND_HALF
} block_part_t;

typedef struct {
    uint16_t bsn;
    uint8_t tfi, part, length;
    bool is_egprs, has_lengths, has_tlli, has_pfi, is_final;
    uint8_t octets[LONGEST_BLOCK]; /* from the length indicators on */
} rlc_block_t;

/* A piece of an LLC frame. All but a block's last one end their frame. */
typedef struct {
    uint8_t start, length;
    bool ends;
} segment_t;

typedef struct {
    segment_t list[LONGEST_BLOCK + 1];
    unsigned count;
    uint32_t tlli;
} segments_t;

/* Returns how many it holds: 0 for a control block, and ABSENT for data that cannot be read. */
int blocks_read(tvbuff_t *tvb, direction_t direction, rlc_block_t blocks[MOST_BLOCKS]);
/* False if its lengths do not fit. */
bool block_split(const rlc_block_t *block, segments_t *segments);
