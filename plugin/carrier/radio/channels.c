#include "carrier/radio/channels.h"

#include "base/lasting.h"

/* Each side gives a silent flow up after 5 s (TS 44.060 13: T3169, T3190, T3191). */
#define LIFETIME (8 * SECOND)
#define MOST_ENTRIES 2048

/* One TFI of one carrier and direction. A flow may have several timeslots. */
typedef struct {
    uint64_t key;
    flow_t *flows[TIMESLOTS];
    nanos_t last_used[TIMESLOTS];
} entry_t;

static wmem_map_t *entries;

void channels_start(void)
{
    entries = map_by_number(file_scope());
}

static void put(entry_t *entry, unsigned timeslot, flow_t *flow)
{
    flow_t *old = entry->flows[timeslot];
    entry->flows[timeslot] = flow;
    for (unsigned i = 0; i < TIMESLOTS; i++)
        old = entry->flows[i] == old ? NULL : old;
    if (old)
        flow_free(old);
}

/* Returns whether it has a flow left. */
static bool expire(entry_t *entry, nanos_t now)
{
    bool is_used = false;
    for (unsigned i = 0; i < TIMESLOTS; i++) {
        if (ABS(now - entry->last_used[i]) > LIFETIME)
            put(entry, i, NULL);
        is_used |= entry->flows[i] != NULL;
    }
    return is_used;
}

static void list_entry(void *key G_GNUC_UNUSED, void *entry, void *list)
{
    g_ptr_array_add(list, entry);
}

/* If most are still in use, no cell is that busy, and all go. */
static void sweep(nanos_t now)
{
    GPtrArray *all = g_ptr_array_new();
    wmem_map_foreach(entries, list_entry, all);
    unsigned used = 0;
    for (unsigned i = 0; i < all->len; i++)
        used += expire(all->pdata[i], now);
    for (unsigned i = 0; i < all->len; i++) {
        entry_t *entry = all->pdata[i];
        if (expire(entry, used > MOST_ENTRIES / 2 ? now + 3 * LIFETIME : now))
            continue;
        wmem_map_remove(entries, &entry->key);
        wmem_free(file_scope(), entry);
    }
    g_ptr_array_unref(all);
}

static entry_t *entry_of(const channel_t *channel, unsigned tfi)
{
    uint64_t key = (uint64_t)channel->source << 32 | (uint32_t)channel->arfcn << 8 | tfi % 32 << 1 | channel->direction;
    entry_t *entry = wmem_map_lookup(entries, &key);
    if (entry) {
        expire(entry, channel->now);
        return entry;
    }
    if (wmem_map_size(entries) >= MOST_ENTRIES)
        sweep(channel->now);
    entry = wmem_memdup(file_scope(), &(entry_t){.key = key}, sizeof *entry);
    wmem_map_insert(entries, &entry->key, entry);
    return entry;
}

static flow_t *used(entry_t *entry, flow_t *flow, nanos_t now)
{
    for (unsigned i = 0; i < TIMESLOTS; i++)
        entry->last_used[i] = entry->flows[i] == flow ? now : entry->last_used[i];
    return flow;
}

static flow_t *flow_of_tlli(const entry_t *entry, uint32_t tlli)
{
    for (unsigned i = 0; i < TIMESLOTS; i++)
        if (entry->flows[i] && flow_owner(entry->flows[i])->frames[0] && flow_owner(entry->flows[i])->tlli == tlli)
            return entry->flows[i];
    return NULL;
}

flow_t *channel_flow(const channel_t *channel, unsigned tfi)
{
    entry_t *entry = entry_of(channel, tfi);
    return used(entry, entry->flows[channel->timeslot], channel->now);
}

flow_t *channel_flow_for(const channel_t *channel, const rlc_block_t *block)
{
    entry_t *entry = entry_of(channel, block->tfi);
    flow_t *flow = entry->flows[channel->timeslot];
    segments_t segments;
    /* Two MSs may take one assignment for their own, until the network has named one of them. */
    if (block->has_tlli && block->part == BLOCK_WHOLE && block_split(block, &segments) &&
        (!flow || flow_owner(flow)->frames[0]))
        flow = flow_of_tlli(entry, segments.tlli);
    put(entry, channel->timeslot, flow ? flow : flow_new(file_scope()));
    return used(entry, entry->flows[channel->timeslot], channel->now);
}

void channel_assign(const channel_t *channel, unsigned tfi, unsigned timeslots, owner_t owner)
{
    if (!(timeslots & 0xFF))
        return;
    entry_t *entry = entry_of(channel, tfi);
    flow_t *flow = owner.frames[0] ? flow_of_tlli(entry, owner.tlli) : NULL;
    flow = flow ? flow : flow_new(file_scope());
    for (unsigned i = 0; i < TIMESLOTS; i++)
        if (timeslots >> i & 1)
            put(entry, i, flow);
    flow_assign(used(entry, flow, channel->now), owner);
}
