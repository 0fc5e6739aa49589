#include "track/network/pools.h"

#include "facts/core_hosts.h"
#include "facts/routing_area.h"
#include "facts/traits.h"

void pools_take_accept(const pdu_t *pdu, rai_t here)
{
    rai_t given = pdu->values->common.rai;
    /* Where no cell shows, a T3312 that is no shorter than the last is only the network's usual one. */
    if (!pdu->ms->location.cell && pdu->ms->registration.timers.t3312 == pdu->values->answer.t3312)
        return;
    if (here && given && !rai_codes_equal(given, here) && accept_hurries_ms(&pdu->values->answer) &&
        !pdu->carrier->damaged)
        routing_area_set_offload(given);
}

static bool is_own(const procedure_t *procedure, endpoint_t end)
{
    const peers_t *peers = procedure->peers;
    return peers->sgsn && (end.host == peers->sgsn_host || host_is_used_for(end.host, peers->sgsn, NODE_OLD_SGSN));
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
