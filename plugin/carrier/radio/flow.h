/* One temporary block flow: puts its blocks in order, and finds the LLC frames in them. */
#pragma once

#include "carrier/radio/blocks.h"

#define MOST_ORIGINS 4

/* Whose flow it is, and the frames that show it. */
typedef struct {
    uint32_t tlli;
    uint32_t frames[MOST_ORIGINS]; /* the latest first, and then 0s. With none, the TLLI is not known */
} owner_t;

typedef struct flow flow_t;

/* Each array lasts as long as the scope that flow_take() was given. */
typedef struct {
    const uint8_t *octets;
    unsigned length;
    wmem_array_t *frames; /* of its blocks */
    uint32_t boundary;    /* the frame of the block before, if only that shows where it starts; or 0 */
} llc_in_blocks_t;

flow_t *flow_new(wmem_allocator_t *scope);
void flow_free(flow_t *flow);
const owner_t *flow_owner(const flow_t *flow);
void flow_set_owner(flow_t *flow, owner_t owner);
/* An assignment names it. It may be a new flow, or the old one with other timeslots. */
void flow_assign(flow_t *flow, owner_t owner);
/* Adds the LLC frames that the block completes to `found`. A frame that lacks a block is never among them. */
void flow_take(flow_t *flow, const rlc_block_t *block, uint32_t frame, wmem_allocator_t *scope, wmem_array_t *found);

static inline owner_t owner_by_way_of(owner_t owner, uint32_t frame)
{
    memmove(owner.frames + 1, owner.frames, sizeof owner.frames - sizeof frame);
    owner.frames[0] = frame;
    return owner;
}
