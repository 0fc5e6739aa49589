#include "facts/coverage.h"

#include "base/lasting.h"
#include "facts/core_hosts.h"
#include "facts/paths.h"
#include "facts/routing_area.h"

/* An address on Gn with more names than this is a proxy's. */
#define MOST_NAMES 4

typedef struct {
    unsigned nodes;                  /* bit n: node n */
    const link_t *links[NODE_COUNT]; /* of the latest message, if its quality is measured */
    share_t shares[NODE_COUNT];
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

static taps_t *own_taps(const peers_t *peers)
{
    taps_t *taps = wmem_map_lookup(tapped, name_of(peers));
    if (!taps) {
        taps = wmem_new0(lasting_scope(), taps_t);
        wmem_map_insert(tapped, wmem_strdup(lasting_scope(), name_of(peers)), taps);
    }
    return taps;
}

void coverage_take_leg(const peers_t *peers, node_t node, const link_t *link)
{
    taps_t *taps = own_taps(peers);
    taps->nodes |= 1U << node;
    taps->links[node] = link;
}

static void count(const procedure_t *procedure, node_t node)
{
    taps_t *taps = own_taps(procedure->peers);
    taps->shares[node] = share_with(taps->shares[node], procedure->legs->nodes >> node & 1);
}

/* TS 23.060 6.9.1.2.2 and 6.9.1.3. An SGSN that shares its node with an MME need not ask anybody. */
void coverage_take_accept(const procedure_t *procedure)
{
    const request_values_t *asked = request_of(procedure);
    bool has_imsi = subscriber_root(procedure->subscriber)->imsi;
    if (!procedure->request || procedure->opening.mapped || is_rerouted(procedure) || procedure->opening.handed_over)
        return;
    if (procedure->scope == SCOPE_INTER_SGSN ||
        (procedure->scope == SCOPE_UNKNOWN && routing_area_link(asked->common.rai) != procedure->request->link))
        routing_area_take_arrival(asked->common.rai, procedure->scope == SCOPE_INTER_SGSN);
    if (procedure->scope == SCOPE_INTER_SGSN && has_imsi)
        count(procedure, NODE_HLR);
    if (asked->update_type == UPDATE_COMBINED_IMSI_ATTACH && has_result(answer_of(procedure), RESULT_COMBINED) &&
        has_imsi)
        count(procedure, NODE_VLR);
}

bool is_half_tapped(const procedure_t *procedure, node_t node)
{
    const taps_t *taps = wmem_map_lookup(tapped, name_of(procedure->peers));
    if (procedure->legs->nodes >> node & 1)
        return false;
    return (taps && share_is_partial(taps->shares[node])) ||
           (node == NODE_OLD_SGSN && routing_area_hides_transfers(request_of(procedure)->common.rai));
}

void coverage_restore_half(const peers_t *peers, node_t node)
{
    own_taps(peers)->shares[node] = (share_t){UINT16_MAX, UINT16_MAX};
}

static bool is_tapped_under(const char *name, node_t node)
{
    const taps_t *taps = name ? wmem_map_lookup(tapped, name) : NULL;
    return taps && taps->nodes >> node & 1;
}

bool is_tapped(const peers_t *peers, node_t node)
{
    bool found = is_tapped_under(name_of(peers), node);
    for (unsigned i = 0; !found && path_at(i); i++) {
        const path_t *path = path_at(i);
        uint32_t host = path->local_host;
        bool is_own = path->is_gtp && host_may_be_of(host, peers->sgsn) && !host_owner_at(host, MOST_NAMES);
        for (unsigned k = 0; is_own && host_owner_at(host, k); k++)
            found |= is_tapped_under(host_owner_at(host, k), node);
    }
    return found;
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

bool coverage_has_loss(const procedure_t *procedure, node_t node)
{
    const link_t *link = tapped_link(procedure->peers, node);
    nanos_t from = procedure->first->at.time;
    nanos_t to = procedure->last->at.time;
    if (!link)
        return node == NODE_DNS && !procedure->legs->nodes && link_is_lossy(procedure->first->link, from);
    return link_has_flaw(link, FLAW_LOSS, 0, from, to) || link_has_flaw(link, FLAW_LOSS, 1, from, to);
}
