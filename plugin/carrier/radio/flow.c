#include "carrier/radio/flow.h"

/* Twice the window of GPRS, and over three times the longest frame. A block that is sent again later than that is lost.
 */
#define KEPT_BLOCKS 256
#define LONGEST_FRAME 1560
#define BOTH_HALVES (1U << BLOCK_FIRST_HALF | 1U << BLOCK_SECOND_HALF)

typedef struct {
    int64_t position; /* its BSN, counted on over each wrap */
    uint32_t frames[2];
    uint8_t halves;         /* the bits of those that have come; a whole block has both */
    uint8_t segments;       /* how many */
    bool is_sound, is_open; /* it is whole and its lengths fit; its last segment goes on in the next */
    rlc_block_t block;
} kept_t;

struct flow {
    wmem_allocator_t *scope;
    owner_t owner;
    kept_t *ring;
    unsigned room;
    int64_t highest;
    bool is_from_start; /* so position 0 starts a frame */
    bool is_assigned;   /* since its last new block */
};

flow_t *flow_new(wmem_allocator_t *scope)
{
    return wmem_memdup(scope, &(flow_t){.scope = scope, .highest = ABSENT}, sizeof(flow_t));
}

void flow_free(flow_t *flow)
{
    wmem_free(flow->scope, flow->ring);
    wmem_free(flow->scope, flow);
}

const owner_t *flow_owner(const flow_t *flow)
{
    return &flow->owner;
}

void flow_set_owner(flow_t *flow, owner_t owner)
{
    flow->owner = owner;
}

void flow_assign(flow_t *flow, owner_t owner)
{
    flow->owner = owner;
    flow->is_assigned = true;
    flow->is_from_start |= flow->highest == ABSENT;
}

static kept_t *kept_at(const flow_t *flow, int64_t position)
{
    kept_t *kept = position >= 0 && position % KEPT_BLOCKS < flow->room ? &flow->ring[position % KEPT_BLOCKS] : NULL;
    return kept && kept->halves && kept->position == position ? kept : NULL;
}

static const kept_t *sound_at(const flow_t *flow, int64_t position)
{
    const kept_t *kept = kept_at(flow, position);
    return kept && kept->is_sound ? kept : NULL;
}

static kept_t *make_room(flow_t *flow, int64_t position)
{
    unsigned index = (unsigned)(position % KEPT_BLOCKS);
    if (index >= flow->room) {
        unsigned room = MIN(2 * index + 2, KEPT_BLOCKS);
        flow->ring = wmem_realloc(flow->scope, flow->ring, room * sizeof(kept_t));
        memset(flow->ring + flow->room, 0, (room - flow->room) * sizeof(kept_t));
        flow->room = room;
    }
    flow->ring[index] = (kept_t){.position = position};
    return &flow->ring[index];
}

static int64_t position_of(const flow_t *flow, const rlc_block_t *block)
{
    int64_t modulus = block->is_egprs ? 2048 : 128;
    int64_t ahead = (block->bsn - flow->highest % modulus + modulus) % modulus;
    return flow->highest == ABSENT ? block->bsn : flow->highest + ahead - (ahead > modulus / 2 ? modulus : 0);
}

/* As far as the two overlap. A block that has only its second half keeps that at the front. */
static bool agrees(const kept_t *kept, const rlc_block_t *block)
{
    const rlc_block_t *old = &kept->block;
    if (block->part != BLOCK_WHOLE && !(kept->halves >> block->part & 1))
        return true;
    unsigned length = MIN(old->length, block->length);
    bool at_the_end = block->part == BLOCK_SECOND_HALF || kept->halves == 1U << BLOCK_SECOND_HALF;
    return (old->length == block->length || block->part != BLOCK_WHOLE || kept->halves != BOTH_HALVES) &&
           memcmp(old->octets + (at_the_end ? old->length - length : 0),
                  block->octets + (at_the_end ? block->length - length : 0), length) == 0;
}

/* Whether the TFI has gone to another flow. An uplink flow may be taken up again after its countdown (9.3.1b). */
static bool is_of_another(const flow_t *flow, const rlc_block_t *block)
{
    int64_t position = position_of(flow, block);
    const kept_t *kept = kept_at(flow, position);
    const kept_t *last = kept_at(flow, flow->highest);
    if (!last || position < 0 || last->block.is_egprs != block->is_egprs)
        return last != NULL;
    if (kept)
        return !agrees(kept, block);
    if (last->block.is_final)
        return flow->is_assigned || position > flow->highest + 1;
    return flow->is_assigned && block->bsn == 0 && position > flow->highest + 1;
}

static void start_anew(flow_t *flow)
{
    wmem_free(flow->scope, flow->ring);
    *flow = (flow_t){.scope = flow->scope,
                     .owner = flow->is_assigned ? flow->owner : (owner_t){0},
                     .highest = ABSENT,
                     .is_from_start = flow->is_assigned};
}

static void join_halves(kept_t *kept, const rlc_block_t *block, uint32_t frame)
{
    rlc_block_t whole = block->part == BLOCK_FIRST_HALF ? *block : kept->block;
    const rlc_block_t *second = block->part == BLOCK_FIRST_HALF ? &kept->block : block;
    size_t length = MIN(second->length, LONGEST_BLOCK - whole.length);
    memcpy(whole.octets + whole.length, second->octets, length);
    whole.length = (uint8_t)(whole.length + length);
    whole.is_final |= second->is_final;
    kept->block = whole;
    kept->frames[1] = frame;
    kept->halves = BOTH_HALVES;
}

/* Returns the block if it is now whole, and was not before. */
static kept_t *keep(flow_t *flow, const rlc_block_t *block, uint32_t frame)
{
    int64_t position = position_of(flow, block);
    kept_t *kept = kept_at(flow, position);
    unsigned halves = block->part == BLOCK_WHOLE ? BOTH_HALVES : 1U << block->part;
    if (position + KEPT_BLOCKS <= flow->highest || (kept && !(halves & ~kept->halves)))
        return NULL;
    flow->highest = MAX(flow->highest, position);
    flow->is_assigned = false;
    if (kept && block->part != BLOCK_WHOLE) {
        join_halves(kept, block, frame);
        return kept;
    }
    kept = make_room(flow, position);
    kept->block = *block;
    kept->frames[0] = frame;
    kept->halves = (uint8_t)halves;
    return block->part == BLOCK_WHOLE ? kept : NULL;
}

/* A segment of the block at that position. */
typedef struct {
    int64_t position;
    unsigned index;
} cursor_t;

/* Where the frame starts that goes on in that block. If a missing block hides that, where the next one does. */
static cursor_t start_before(const flow_t *flow, int64_t position)
{
    for (int64_t at = position; at > 0 || flow->is_from_start; at--) {
        const kept_t *before = sound_at(flow, at - 1);
        if (at == 0 || (before && !before->is_open))
            return (cursor_t){at, 0};
        if (!before)
            break;
        if (before->segments > 1)
            return (cursor_t){at - 1, before->segments - 1U};
    }
    const kept_t *kept = sound_at(flow, position);
    return kept->segments > 1 ? (cursor_t){position, 1} : (cursor_t){position + 1, kept->is_open ? UINT_MAX : 0};
}

static void add_frames(wmem_array_t *frames, const kept_t *kept)
{
    FOR_EACH (uint32_t, frame, kept->frames) {
        unsigned count = wmem_array_get_count(frames);
        if (*frame && (count == 0 || *(uint32_t *)wmem_array_index(frames, count - 1) != *frame))
            wmem_array_append(frames, frame, 1);
    }
}

/* Moves the cursor to the next frame. False if this one lacks a block. */
static bool read_frame(const flow_t *flow, cursor_t *cursor, wmem_allocator_t *scope, wmem_array_t *found)
{
    const kept_t *before = cursor->index == 0 ? sound_at(flow, cursor->position - 1) : NULL;
    wmem_array_t *octets = wmem_array_new(scope, 1);
    llc_in_blocks_t llc = {.frames = wmem_array_new(scope, sizeof(uint32_t)),
                           .boundary = before ? before->frames[0] : 0};
    for (bool ends = false; !ends;) {
        const kept_t *kept = sound_at(flow, cursor->position);
        segments_t segments;
        if (!kept || !block_split(&kept->block, &segments))
            return false;
        const segment_t segment =
            cursor->index < segments.count ? segments.list[cursor->index] : (segment_t){0, 0, true};
        wmem_array_append(octets, kept->block.octets + segment.start, segment.length);
        add_frames(llc.frames, kept);
        ends = segment.ends;
        *cursor = cursor->index + 1 < segments.count ? (cursor_t){cursor->position, cursor->index + 1}
                                                     : (cursor_t){cursor->position + 1, 0};
    }
    llc.length = wmem_array_get_count(octets);
    llc.octets = wmem_array_get_raw(octets);
    if (llc.length > 0 && llc.length <= LONGEST_FRAME)
        wmem_array_append_one(found, llc);
    return true;
}

void flow_take(flow_t *flow, const rlc_block_t *block, uint32_t frame, wmem_allocator_t *scope, wmem_array_t *found)
{
    segments_t segments;
    if (is_of_another(flow, block))
        start_anew(flow);
    kept_t *kept = keep(flow, block, frame);
    if (!kept || !block_split(&kept->block, &segments))
        return;
    kept->is_sound = true;
    kept->segments = (uint8_t)segments.count;
    kept->is_open = segments.count > 0 && !segments.list[segments.count - 1].ends;
    if (kept->block.has_tlli) { /* only a flow's first blocks have one */
        flow->owner = (owner_t){segments.tlli, {frame}};
        flow->is_from_start = true;
    }
    /* The block may also show where the frame after it starts. */
    cursor_t cursor = start_before(flow, kept->position);
    while ((cursor.position <= kept->position || (cursor.position == kept->position + 1 && cursor.index == 0)) &&
           read_frame(flow, &cursor, scope, found))
        continue;
}
