#include "track/legs/leg_news.h"

#include "facts/core_hosts.h"
#include "facts/coverage.h"
#include "facts/leg_failure.h"
#include "facts/routing_area.h"
#include "track/identity/identify.h"
#include "track/legs/leg_owners.h"
#include "track/legs/leg_ties.h"
#include "track/network/node_states.h"
#include "track/quality/links.h"

static void take_vectors(ms_t *ms, const leg_message_t *message)
{
    const transferred_keys_t *keys = &message->keys;
    if (keys->in_use.has_kc || keys->in_use.has_ck || keys->spare_count > 0)
        cipher_take_keys(ms_cipher(ms), keys);
    if (message->challenges.count > 0)
        expectation_take_vectors(ms_expectation(ms), &message->challenges);
}

/* Of any lookup, an attach's too. */
static void take_lookup(const leg_pdu_t *pdu, rai_t rai)
{
    const leg_message_t *message = pdu->message;
    if (message->step == STEP_LOOKUP_RESPONSE && rai && !message->lookup.is_inconclusive)
        routing_area_take_lookup(rai, pdu->carrier->to.host, message->refusal.kind ? pdu->at.frame : 0,
                                 pdu->at.time + message->lookup.cached_for * SECOND);
}

static void take_area(const procedure_t *procedure, const leg_pdu_t *pdu, step_t step, const path_t *path)
{
    rai_t rai = request_of(procedure)->common.rai;
    if (step == STEP_CONTEXT_REQUEST && path)
        routing_area_set_server(rai, path->place);
    /* An update that began before the failure may have had the address already. */
    if (step == STEP_CONTEXT_REQUEST &&
        routing_area_failed_lookup(rai, procedure->peers->sgsn) < procedure->first->at.frame)
        routing_area_end_failed_lookup(rai, procedure->peers->sgsn);
    if (pdu->message->rai && (!pdu->message->refusal.kind || procedure_leg(procedure, NODE_DNS).refusal))
        take_lookup(pdu, rai);
}

/* A context request may be one that a pool's member passes on, so there it is the response that tells. */
static void take_own_host(const procedure_t *procedure, const carrier_t *carrier, step_t step)
{
    node_t leg = step_kinds[step].leg;
    if (step == STEP_CONTEXT_RESPONSE)
        core_hosts_take(procedure->peers->sgsn, leg, carrier->to.host);
    else if (step_kinds[step].role == ROLE_ASKS && leg != NODE_OLD_SGSN && leg != NODE_RNC)
        core_hosts_take(procedure->peers->sgsn, leg, carrier->from.host);
}

void leg_news_take(const procedure_t *procedure, const leg_pdu_t *pdu, step_t step)
{
    const leg_message_t *message = pdu->message;
    ms_t *ms = ms_of(procedure->subscriber);
    coverage_take_leg(procedure->peers, step_kinds[step].leg, link_beneath(pdu->carrier));
    take_area(procedure, pdu, step, node_states_take_leg(pdu, step));
    take_own_host(procedure, pdu->carrier, step);
    if (step == STEP_CONTEXT_RESPONSE)
        ms = identify_learn_from_context(ms, message->imsi);
    if ((step == STEP_CONTEXT_RESPONSE && ms_imsi(ms) == message->imsi) || step == STEP_CHECK_IMEI)
        ms_set_imei(ms, message->imei);
    take_vectors(ms, message);
}

void leg_news_take_standing(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    bool is_loss = message->step == STEP_CANCEL_LOCATION || message->step == STEP_PURGE;
    bool subscribes = message->step == STEP_INSERT_DATA || message->bars;
    /* The old SGSN names the MS that it hands over, and a refusal names none. */
    bool hands_over = message->step == STEP_CONTEXT_RESPONSE && !message->refusal.kind;
    ms_t *ms =
        is_loss || subscribes || hands_over ? ms_by_imsi(message->imsi ? message->imsi : ties_stray_owner(pdu)) : NULL;
    if (ms && subscribes && (message->bars || ms->extras->standing))
        standing_take_subscription(ms_standing(ms), message->bars, pdu->at);
    if (ms && !subscribes && !procedure_is_pending(ms_procedure(ms)))
        standing_take_loss(ms_standing(ms),
                           message->step == STEP_PURGE ? LOSS_BY_PURGE
                           : message->withdraws        ? LOSS_BY_WITHDRAWAL
                                                       : LOSS_BY_MOVE,
                           pdu->at);
}

void leg_news_take_stray(const leg_pdu_t *pdu)
{
    const leg_message_t *message = pdu->message;
    take_lookup(pdu, message->rai);
    if (message->step == STEP_FETCH_VECTORS || message->step == STEP_UPDATE_LOCATION)
        ties_take_stray_question(pdu);
    ms_t *ms = message->step == STEP_ANSWER && message->keys.spare_count > 0 ? ms_by_imsi(ties_stray_owner(pdu)) : NULL;
    if (ms)
        take_vectors(ms, message);
}

void leg_news_recall_questions(procedure_t *procedure)
{
    const procedure_t *earlier = procedure_at(procedure->previous);
    for (node_t node = FIRST_LEG; earlier && node < NODE_COUNT; node++) {
        const leg_t leg = procedure_leg(earlier, node);
        if (leg.unanswered && (!earlier->response || before(earlier->last_response->at, leg.last_question->at)) &&
            elapsed(leg.last_question->at, procedure->first->at) <= confirmation_time())
            deviations_add(
                procedure_deviations(procedure),
                (deviation_t){.since = leg.last_question->at, .seen = node, .kind = DEVIATION_OPEN_QUESTION});
    }
}

void leg_news_recall_lookup(procedure_t *procedure)
{
    if (!procedure || !may_lack_context(procedure))
        return;
    uint32_t failure = routing_area_failed_lookup(request_of(procedure)->common.rai, procedure->peers->sgsn);
    if (failure)
        legs_set_unresolved(procedure_legs(procedure), failure);
}
