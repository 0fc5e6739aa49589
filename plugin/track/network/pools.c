#include "track/network/pools.h"

#include "base/lasting.h"
#include "facts/routing_area.h"
#include "facts/traits.h"

/* A host that has got a smaller share of an SGSN's context responses has only been mistaken for one of its own. */
#define LEAST_SHARE 16

/* How many context responses an SGSN, by its name on Gb or Iu, has got: in all, and at each host. */
static wmem_map_t *core_hosts;

void pools_start(void)
{
    core_hosts = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
}

void pools_take_accept(const pdu_t *pdu, rai_t here)
{
    rai_t given = pdu->values->common.rai;
    if (here && given && !rai_codes_equal(given, here) && accept_hurries_ms(&pdu->values->answer) &&
        !pdu->carrier->damaged)
        routing_area_set_offload(given);
}

static void *key_of(const procedure_t *procedure, uint32_t host)
{
    const char *name = procedure->peers->sgsn;
    return GUINT_TO_POINTER(digest_add(host, name, strlen(name)));
}

static unsigned responses_at(const procedure_t *procedure, uint32_t host)
{
    return GPOINTER_TO_UINT(wmem_map_lookup(core_hosts, key_of(procedure, host)));
}

void pools_take_own_host(const procedure_t *procedure, uint32_t host)
{
    const uint32_t hosts[] = {host, NO_ADDRESS};
    for (size_t i = 0; i < G_N_ELEMENTS(hosts) && procedure->peers->sgsn; i++)
        wmem_map_insert(core_hosts, key_of(procedure, hosts[i]),
                        GUINT_TO_POINTER(responses_at(procedure, hosts[i]) + 1));
}

static bool is_own(const procedure_t *procedure, endpoint_t end)
{
    unsigned own = procedure->peers->sgsn ? responses_at(procedure, end.host) : 0;
    return procedure->peers->sgsn && (end.host == procedure->peers->sgsn_host ||
                                      (own > 0 && own >= responses_at(procedure, NO_ADDRESS) / LEAST_SHARE));
}

/* The update has a request of its own from another host, and this is not the same one as a pool's member passes it on.
 */
static bool follows_own_request(const procedure_t *procedure, const carrier_t *carrier)
{
    const event_t *first = is_rerouted(procedure) ? NULL : procedure_leg(procedure, NODE_OLD_SGSN).first;
    const leg_values_t *own = is_step(first, STEP_CONTEXT_REQUEST) ? &first->values->leg : NULL;
    return own && carrier->from.host != own->from && carrier->from.host != own->to && carrier->to.host != own->from;
}

bool pools_is_foreign(const procedure_t *procedure, const carrier_t *carrier)
{
    if (is_own(procedure, carrier->from))
        return false;
    /* An SGSN that serves the old area and gave the identity has nobody to ask. */
    const registration_t *held = &procedure->history->registration;
    rai_t old_rai = request_of(procedure)->common.rai;
    bool holds_context = held->allocating_host == procedure->peers->sgsn_host && held->now.rai == old_rai &&
                         procedure->cell == old_rai && held->state == MS_NORMAL_SERVICE;
    return is_own(procedure, carrier->to) || (procedure->peers->sgsn && holds_context) ||
           follows_own_request(procedure, carrier);
}
