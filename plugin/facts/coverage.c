#include "facts/coverage.h"

#include "base/lasting.h"

typedef struct {
    unsigned nodes;                  /* bit n: node n */
    const link_t *links[NODE_COUNT]; /* of the latest message, if its quality is measured */
} taps_t;

/* By the SGSN's name. */
static wmem_map_t *tapped;
static bool has_stray_probe;

void coverage_start(void)
{
    tapped = wmem_map_new(lasting_scope(), wmem_str_hash, g_str_equal);
    has_stray_probe = false;
}

void coverage_take_stray_probe(void)
{
    has_stray_probe = true;
}

bool coverage_has_stray_probe(void)
{
    return has_stray_probe;
}

static const char *name_of(const peers_t *peers)
{
    return peers->sgsn ? peers->sgsn : "";
}

void coverage_take_leg(const peers_t *peers, node_t node, const link_t *link)
{
    taps_t *taps = wmem_map_lookup(tapped, name_of(peers));
    if (!taps) {
        taps = wmem_new0(lasting_scope(), taps_t);
        wmem_map_insert(tapped, wmem_strdup(lasting_scope(), name_of(peers)), taps);
    }
    taps->nodes |= 1U << node;
    taps->links[node] = link;
}

bool is_tapped(const peers_t *peers, node_t node)
{
    const taps_t *taps = wmem_map_lookup(tapped, name_of(peers));
    return taps && taps->nodes >> node & 1;
}

const link_t *tapped_link(const peers_t *peers, node_t node)
{
    const taps_t *taps = wmem_map_lookup(tapped, name_of(peers));
    return taps ? taps->links[node] : NULL;
}

bool coverage_was_blind(const peers_t *peers, nanos_t from, nanos_t to)
{
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++)
        if (link_was_blind(tapped_link(peers, node), from, to))
            return true;
    return false;
}
