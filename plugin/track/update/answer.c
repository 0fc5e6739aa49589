#include "track/update/answer.h"

#include "base/settings.h"
#include "facts/coverage.h"
#include "facts/outcome.h"
#include "facts/routing_area.h"
#include "track/identity/cells.h"
#include "track/identity/temporary_ids.h"
#include "track/network/peers.h"
#include "track/network/pools.h"
#include "track/quality/links.h"
#include "track/state/history.h"
#include "track/state/registration.h"
#include "track/update/matching.h"
#include "track/update/update.h"

static void take_accept(const pdu_t *pdu, procedure_t *procedure)
{
    ms_t *ms = pdu->ms;
    const common_values_t *given = &pdu->values->common;
    allocation_t held = held_at_request(procedure);
    if (!held.ptmsi)
        held.ptmsi = pdu->identity ? pdu->identity : ms->identity;
    registration_take_accept(&ms->registration, pdu, held, procedure->request ? request_of(procedure) : NULL,
                             procedure_complete_is_due(procedure));
    temporary_id_take_allocation(pdu);
    instructions_take_accept(&ms->instructions, pdu, procedure);
    if (procedure->answers == 1)
        coverage_take_accept(procedure);
    pools_take_accept(pdu, procedure_area(procedure));
    if (ms->extras->pdp_contexts && has_ie(given, IE_PDP_STATUS))
        pdp_contexts_take_status(ms->extras->pdp_contexts, given->pdp_status);
    if (given->rai && !has_ie(given, IE_T3312_EXTENDED))
        routing_area_set_t3312(given->rai, pdu->values->answer.t3312);
    if (procedure->complete)
        temporary_id_confirm(ms);
}

static void take_reject(const pdu_t *pdu, const procedure_t *procedure)
{
    ms_state_t state =
        has_seen(procedure, SEEN_SEQUENCE_RESTART) ? MS_STATE_UNKNOWN : procedure_ms_status(procedure).state;
    registration_take_reject(&pdu->ms->registration, pdu, state);
    instructions_take_reject(&pdu->ms->instructions, pdu, procedure);
    if (answer_of(procedure)->cause == CAUSE_IDENTITY_UNKNOWN)
        cell_remember(LAST_UNIDENTIFIED, procedure);
}

static void add_answer(const pdu_t *pdu, procedure_t *procedure)
{
    const ms_t *ms = pdu->ms;
    const answer_setting_t setting = {
        .area_t3312 = routing_area_t3312(pdu->values->common.rai),
        .acknowledged_nsapis = ms->extras->pdp_contexts ? ms->extras->pdp_contexts->acknowledged : 0,
        .gea = (int8_t)(ms->extras->cipher ? ms->extras->cipher->algorithm : ABSENT),
    };
    if (procedure->routing->handed_back)
        procedure_set_peers(procedure, pdu_peers(pdu));
    procedure_add_answer(procedure, pdu->event, &setting);
}

/* It stops after a failure of the lower layers, and after the fifth Accept (4.7.5.1.6 a and c). */
static bool sgsn_had_given_up(const procedure_t *procedure, const event_t *event)
{
    const event_t *last = procedure->last_response;
    const losses_t *losses = procedure->losses;
    moment_t failure = before(losses->reported, losses->refused) ? losses->refused : losses->reported;
    return distance(last->at, event->at) > latest_expiry((procedure->answers == 1 ? MAX_TRANSMISSIONS - 1 : 1) *
                                                         stretched(procedure, settings.t3350)) ||
           (failure.frame && at_most(elapsed(last->at, failure)) >= 0) ||
           (asked_since_answer(procedure) && last->remarks->repetition.run >= MAX_TRANSMISSIONS - 1);
}

/* Returns whether the MS, if it gets this answer, goes by it rather than by an earlier one. */
static bool add_to(const pdu_t *pdu, procedure_t *procedure)
{
    if (!is_message(procedure->last_response, pdu->event->type) || is_refused_by_all(procedure)) {
        add_answer(pdu, procedure);
        return true;
    }
    bool differs = pdu->event->digest != procedure->last_response->digest;
    bool missed_the_others = procedure->losses->answers == procedure->answers;
    procedure_add_repeated_answer(procedure, pdu->event, sgsn_had_given_up(procedure, pdu->event));
    if (differs && !missed_the_others) { /* there is no telling which of the two the MS has taken */
        procedure_observe(procedure, SEEN_AMBIGUITY);
        temporary_id_take_allocation(pdu);
        registration_take_rival(&pdu->ms->registration, pdu);
    }
    return pdu->event->type == RAU_REJECT || (differs && missed_the_others);
}

static procedure_t *begin_without_request(const pdu_t *pdu)
{
    uint32_t previous = pdu->ms->procedure;
    if (ms_procedure(pdu->ms))
        procedure_conclude(ms_procedure(pdu->ms), NULL);
    const history_t history = history_of(pdu->ms);
    procedure_t *procedure = update_begin(pdu);
    procedure_set_history(procedure, history_if_any(&history), previous);
    return procedure;
}

void answer_take(const pdu_t *pdu)
{
    procedure_t *procedure = match_answer(pdu);
    bool comes_too_late = procedure && procedure->complete && procedure->response && pdu->event->type == RAU_REJECT &&
                          procedure->response->type == RAU_ACCEPT && !asked_since_answer(procedure);
    if (comes_too_late)
        registration_set_state(&pdu->ms->registration, pdu, MS_STATE_UNKNOWN);
    if (comes_too_late || (procedure && procedure->closing.stop == STOP_ABORT)) {
        procedure_add(procedure, pdu->event);
        return;
    }
    if (!procedure || !procedure->response)
        links_take_reply(pdu->carrier, procedure != NULL);
    if (!procedure)
        procedure = begin_without_request(pdu);
    else if (!procedure->closing.concluded && !procedure->response && match_is_in_doubt(procedure, pdu->event))
        procedure_observe(procedure, SEEN_AMBIGUITY);
    /* An MS that has gone on to something else takes no notice of it. */
    if (!add_to(pdu, procedure) || procedure->closing.concluded)
        return;
    if (pdu->event->type == RAU_ACCEPT)
        take_accept(pdu, procedure);
    else
        take_reject(pdu, procedure);
    procedure_set_timers(procedure, pdu->ms->registration.timers);
}
