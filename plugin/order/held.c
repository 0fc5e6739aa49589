#include "order/held.h"

#include "base/lasting.h"

#define MOST_CLUES 64

/* A sighting's copy. Its `tvb` or `leg` is gone, and those octets follow it. */
typedef struct {
    sighting_t sighting;
    unsigned captured, reported;
    uint64_t octets[];
} copy_t;

static wmem_allocator_t *copies; /* NULL while there are none, so that their memory goes back to the system */
static wmem_allocator_t *scratch;
static size_t count;
static wmem_map_t *by_number;
static wmem_map_t *addresses; /* by host */

void held_stop(void)
{
    g_clear_pointer(&copies, wmem_destroy_allocator);
    g_clear_pointer(&scratch, wmem_destroy_allocator);
    count = 0;
}

void held_start(void)
{
    held_stop();
    addresses = wmem_map_new(file_scope(), g_direct_hash, g_direct_equal);
}

static void keep_address(endpoint_t *end)
{
    address *kept = end->address ? wmem_map_lookup(addresses, GUINT_TO_POINTER(end->host)) : NULL;
    if (end->address && !kept) {
        kept = wmem_new(file_scope(), address);
        copy_address_wmem(file_scope(), kept, end->address);
        wmem_map_insert(addresses, GUINT_TO_POINTER(end->host), kept);
    }
    end->address = kept;
}

static tvbuff_t *tvb_of(const sighting_t *sighting)
{
    if (sighting->kind == SIGHTING_MESSAGE)
        return sighting->message.nas ? sighting->message.tvb : NULL;
    return sighting->kind == SIGHTING_CIPHERED ? sighting->llc.tvb : NULL;
}

static sighting_t *copy_sighting(const sighting_t *sighting)
{
    tvbuff_t *tvb = tvb_of(sighting);
    size_t size = sighting->kind == SIGHTING_LEG ? sighting->leg->size : tvb ? tvb_captured_length(tvb) : 0;
    copy_t *copy = wmem_alloc(copies, sizeof *copy + size);
    *copy = (copy_t){*sighting, (unsigned)size, tvb ? tvb_reported_length(tvb) : 0};
    keep_address(&copy->sighting.carrier.from);
    keep_address(&copy->sighting.carrier.to);
    if (tvb && size > 0)
        tvb_memcpy(tvb, copy->octets, 0, size);
    if (sighting->kind == SIGHTING_LEG)
        copy->sighting.leg = memcpy(copy->octets, sighting->leg, size);
    return &copy->sighting;
}

held_t *held_new(const frame_t *frame)
{
    clue_t clues[MOST_CLUES];
    size_t fragments = 0;
    if (count++ == 0) {
        copies = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK);
        by_number = wmem_map_new(copies, g_direct_hash, g_direct_equal);
    }
    held_t *held = wmem_new(copies, held_t);
    if (frame->first)
        wmem_map_insert(by_number, GUINT_TO_POINTER(frame->number), held);
    *held = (held_t){.frame = *frame};
    held->frame.clock = NULL;
    held->frame.context = frame->context ? wmem_strdup(copies, frame->context) : NULL;
    while (frame->fragments && frame->fragments[fragments++])
        continue;
    held->frame.fragments = wmem_memdup(copies, frame->fragments, fragments * sizeof *frame->fragments);
    sighting_t **place = &held->frame.first;
    for (const sighting_t *sighting = frame->first; sighting; sighting = sighting->next, place = &(*place)->next) {
        *place = copy_sighting(sighting);
        const clue_t clue = clue_of(sighting);
        if ((clue.names[0] || clue.role) && held->clue_count < MOST_CLUES)
            clues[held->clue_count++] = clue;
    }
    held->clues = wmem_memdup(copies, clues, held->clue_count * sizeof *clues);
    return held;
}

held_t *held_find(uint32_t frame)
{
    return count > 0 ? wmem_map_lookup(by_number, GUINT_TO_POINTER(frame)) : NULL;
}

void held_free(held_t *held)
{
    if (--count == 0) {
        g_clear_pointer(&copies, wmem_destroy_allocator);
        return;
    }
    if (held_find(held->frame.number) == held)
        wmem_map_remove(by_number, GUINT_TO_POINTER(held->frame.number));
    for (sighting_t *sighting = held->frame.first, *next = NULL; sighting; sighting = next) {
        next = sighting->next;
        wmem_free(copies, sighting);
    }
    wmem_free(copies, (void *)held->frame.context);
    wmem_free(copies, (void *)held->frame.fragments);
    wmem_free(copies, (void *)held->clues);
    wmem_free(copies, held);
}

void held_hand_on(const held_t *held, void (*take)(const frame_t *frame, wmem_allocator_t *scope))
{
    if (!scratch)
        scratch = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK_FAST);
    frame_t frame = held->frame;
    tvbuff_t *parent = tvb_new_real_data((const uint8_t *)"", 0, 0);
    for (sighting_t **place = &frame.first; *place; place = &(*place)->next) {
        const copy_t *copy = (const copy_t *)*place;
        sighting_t *sighting = *place = wmem_memdup(scratch, *place, sizeof **place);
        if (!tvb_of(sighting))
            continue;
        tvbuff_t *tvb =
            tvb_new_child_real_data(parent, (const uint8_t *)copy->octets, copy->captured, (int)copy->reported);
        *(sighting->kind == SIGHTING_MESSAGE ? &sighting->message.tvb : &sighting->llc.tvb) = tvb;
        sighting_read(sighting, scratch);
    }
    take(&frame, scratch);
    tvb_free(parent);
    wmem_free_all(scratch);
}
