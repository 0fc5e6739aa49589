#include "carrier/skim/fragments.h"

/* Fragments follow each other at once, and an identification soon comes round again. */
#define LIFETIME 2
#define MOST_FRAGMENTS 32

typedef struct {
    uint64_t key;
    time_t since;
    uint32_t seen, due; /* bit n: fragment n. `due` is 0 until the last has come */
    unsigned size;      /* of the first */
    bool skipped, has_evidence;
    carrier_t evidence;
} entry_t;

/* A collision hands the rest of a packet to Wireshark, as a loss would. */
static entry_t entries[2039];

void fragments_start(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        if (entries[i].key)
            entries[i].key = 0;
}

static uint64_t key_of(const ip_packet_t *packet)
{
    uint32_t hosts = digest_add(packet->protocol, packet->from.data, (size_t)packet->from.len);
    return (uint64_t)digest_add(hosts, packet->to.data, (size_t)packet->to.len) << 32 | packet->identification;
}

/* It is new if its `seen` is 0. */
static entry_t *entry_for(const ip_packet_t *packet, time_t now)
{
    uint64_t key = key_of(packet);
    entry_t *entry = &entries[key % G_N_ELEMENTS(entries)];
    if (entry->key != key || now > entry->since + LIFETIME || now < entry->since - LIFETIME)
        *entry = (entry_t){.key = key, .since = now};
    return entry;
}

fragment_fate_t fragments_take_first(const ip_packet_t *packet, time_t now, bool may_skip, const carrier_t *evidence)
{
    entry_t *entry = entry_for(packet, now);
    bool wireshark_has_others = entry->seen && !entry->skipped && !(entry->seen & 1);
    bool is_copy = entry->skipped && may_skip && entry->seen != entry->due;
    if (!is_copy)
        *entry = (entry_t){.key = entry->key,
                           .since = now,
                           .seen = 1,
                           .size = (unsigned)packet->length,
                           .skipped = may_skip && !wireshark_has_others && packet->length > 0};
    entry->has_evidence = evidence != NULL;
    if (evidence)
        entry->evidence = *evidence;
    return entry->skipped ? FRAGMENT_IS_SKIPPED : FRAGMENT_PASSES;
}

fragment_fate_t fragments_take_later(const ip_packet_t *packet, time_t now, carrier_t *evidence)
{
    entry_t *entry = entry_for(packet, now);
    if (!entry->skipped || entry->seen == entry->due) {
        /* After a whole packet it is a copy, or starts the next one with this identification. */
        *entry = (entry_t){.key = entry->key, .since = now, .seen = entry->skipped ? 2 : entry->seen | 2};
        return FRAGMENT_PASSES;
    }
    uint32_t bit = UINT32_C(1) << CLAMP(packet->fragment_offset / entry->size, 1, MOST_FRAGMENTS - 1);
    entry->seen |= bit;
    if (!packet->more_fragments)
        entry->due = bit | (bit - 1);
    if (entry->seen != entry->due || !entry->has_evidence)
        return FRAGMENT_IS_SKIPPED;
    *evidence = entry->evidence;
    return FRAGMENT_COMPLETES;
}
