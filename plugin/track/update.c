#include "track/update.h"

#include "base/settings.h"
#include "facts/event_log.h"
#include "facts/outcome.h"
#include "track/cells.h"
#include "track/registration.h"
#include "track/routing_areas.h"
#include "track/temporary_ids.h"

/* How far a logger may put a Complete ahead of its Accept. */
#define REORDERING (2 * SECOND)

procedure_t *update_begin(const pdu_t *pdu)
{
    const carrier_t *carrier = pdu->carrier;
    const venue_t venue = {
        .subscriber = ms_subscriber(pdu->ms),
        .link = carrier->naming == NAMED_BY_SOURCE ? NULL : link_hear(carrier_link(carrier), carrier_way(carrier)),
        .cell = carrier->cell,
        .cell_id = carrier->cell_id,
        .timers = pdu->ms->registration.timers,
        .emergency = pdu->ms->registration.emergency,
    };
    procedure_t *procedure = procedure_new(pdu->event, &venue);
    ms_set_procedure(pdu->ms, procedure);
    return procedure;
}

nanos_t longest_attempt(const procedure_t *procedure)
{
    return latest_expiry(MAX_TRANSMISSIONS * stretched(procedure, settings.t3330));
}

/* An answer stamped earlier than its Request shows only that the clock has stepped back. */
static bool belongs_to(const procedure_t *procedure, const event_t *answer)
{
    if (!procedure || procedure->concluded)
        return false;
    if (procedure->answers < procedure->requests &&
        answer->at.stamp - procedure->last_request->at.stamp <= longest_attempt(procedure))
        return true;
    /* A repeat on T3350, allowing for one that the capture lost. */
    return answer->type == RAU_ACCEPT && procedure_complete_is_due(procedure) &&
           distance(procedure->last_response->at, answer->at) <=
               latest_expiry(2 * stretched(procedure, settings.t3350)) &&
           (answer->digest == procedure->last_response->digest || !procedure->complete);
}

static bool holds_early_complete(const ms_t *ms, const void *accept)
{
    const event_t *complete = event_log_at(ms->early_complete);
    return complete && ms->procedure == NO_NUMBER &&
           distance(complete->at, ((const event_t *)accept)->at) <= REORDERING;
}

static void take_early_complete(const pdu_t *pdu, procedure_t *procedure)
{
    event_t *early = event_log_at(pdu->ms->early_complete);
    ms_set_early_complete(pdu->ms, NO_NUMBER);
    if (!procedure->complete && early && !early->procedure && distance(early->at, pdu->event->at) <= REORDERING)
        procedure_add_complete(procedure, early);
    if (procedure->complete)
        temporary_id_confirm(pdu->ms);
}

static void take_accept(const pdu_t *pdu, procedure_t *procedure)
{
    ms_t *ms = pdu->ms;
    const common_values_t *given = &pdu->values->common;
    /* On Gb a Complete comes on the new TLLI, which nobody had until now. */
    ms_t *stranger = given->ptmsi ? temporary_id_search(given->ptmsi, holds_early_complete, pdu->event) : NULL;
    if (stranger && stranger != ms)
        ms_merge(ms, stranger);

    uint32_t held = !procedure->request && pdu->identity ? pdu->identity : ms->identity;
    registration_take_accept(&ms->registration, pdu, held, procedure->request ? request_of(procedure) : NULL,
                             procedure_complete_is_due(procedure));
    temporary_id_take_allocation(pdu);
    if (ms->pdp_contexts && has_ie(given, IE_PDP_STATUS))
        pdp_contexts_take_status(ms->pdp_contexts, given->pdp_status);
    if (given->rai && !has_ie(given, IE_T3312_EXTENDED))
        routing_area_set_t3312(given->rai, pdu->values->answer.t3312);
    take_early_complete(pdu, procedure);
}

static void take_reject(const pdu_t *pdu, const procedure_t *procedure)
{
    ms_state_t state = procedure->sequence_restarted ? MS_STATE_UNKNOWN : procedure_ms_status(procedure).state;
    registration_take_reject(&pdu->ms->registration, pdu, state);
    if (answer_of(procedure)->cause == CAUSE_IDENTITY_UNKNOWN)
        cell_remember(LAST_UNIDENTIFIED, procedure);
}

static bool comes_from_same_sgsn(const pdu_t *pdu, const procedure_t *procedure)
{
    const registration_t *held = &pdu->ms->registration;
    const carrier_t *carrier = pdu->carrier;
    rai_t old_rai = request_of(procedure)->common.rai;
    if (!procedure->request || procedure->mapped)
        return false;
    return (old_rai && old_rai == pdu->values->common.rai) ||
           (carrier->naming != NAMED_BY_SOURCE && held->allocated.frame && held->now.rai == old_rai &&
            held->allocating_host == carrier->from.host && carrier->from.host != NO_ADDRESS);
}

static void take_answer(const pdu_t *pdu, procedure_t *procedure)
{
    const ms_t *ms = pdu->ms;
    const answer_setting_t setting = {
        .area_t3312 = routing_area_t3312(pdu->values->common.rai),
        .acknowledged_nsapis = ms->pdp_contexts ? ms->pdp_contexts->acknowledged : 0,
        .gea = (int8_t)(ms->cipher ? ms->cipher->algorithm : ABSENT),
        .from_same_sgsn = comes_from_same_sgsn(pdu, procedure),
    };
    procedure_add_answer(procedure, pdu->event, &setting);
    if (pdu->event->type == RAU_ACCEPT)
        take_accept(pdu, procedure);
    else
        take_reject(pdu, procedure);
    procedure_set_timers(procedure, ms->registration.timers);
}

static void take_repeated_answer(const pdu_t *pdu, procedure_t *procedure)
{
    bool differs = pdu->event->digest != procedure->last_response->digest;
    procedure_add_repeated_answer(procedure, pdu->event);
    if (pdu->event->type == RAU_REJECT) {
        take_reject(pdu, procedure);
    } else if (differs) { /* there is no telling which of the two the MS has taken */
        temporary_id_take_allocation(pdu);
        registration_forget(&pdu->ms->registration);
        procedure_set_unsure(procedure, pdu->event);
    }
}

void update_on_answer(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    event_t *event = pdu->event;
    if (procedure && procedure->superseded && procedure_outcome(procedure) == OUTCOME_ABORTED &&
        distance(procedure->last->at, event->at) <= latest_expiry(settings.t3350)) {
        procedure_add(procedure, event); /* it crossed the detach */
        return;
    }
    if (!belongs_to(procedure, event)) {
        if (procedure)
            procedure_conclude(procedure, NULL);
        procedure = update_begin(pdu);
    }
    /* So late, it may answer another Request that the capture lost. */
    if (procedure->request && !procedure->response &&
        distance(procedure->last_request->at, event->at) > latest_expiry(stretched(procedure, settings.t3330)))
        procedure_set_unsure(procedure, event);
    if (is_message(procedure->last_response, event->type))
        take_repeated_answer(pdu, procedure);
    else
        take_answer(pdu, procedure);
}

/* The Accept is yet to be logged, or is not in the capture. */
static void hold_complete(const pdu_t *pdu, procedure_t *procedure)
{
    if (procedure && !procedure->response && belongs_to(procedure, pdu->event)) {
        procedure_add_complete(procedure, pdu->event);
        registration_forget(&pdu->ms->registration);
        return;
    }
    ms_set_early_complete(pdu->ms, pdu->number);
    if (pdu->event->earlier != NO_NUMBER)
        event_set_part(pdu->event, PART_STRAY_COMPLETE);
    procedure_t *neighbour = cell_recall(LAST_STARTED, pdu->carrier->cell, pdu->carrier->cell_id);
    if (neighbour && !neighbour->response &&
        distance(neighbour->last_request->at, pdu->event->at) <= latest_expiry(settings.t3330))
        procedure_set_maybe_lost(neighbour);
}

void update_on_complete(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    if (!procedure || !procedure->response || procedure->concluded ||
        pdu->event->at.stamp - procedure->last_response->at.stamp > longest_attempt(procedure)) {
        hold_complete(pdu, procedure);
    } else if (procedure->response->type == RAU_REJECT) {
        procedure_add(procedure, pdu->event);
        event_set_part(pdu->event, PART_STRAY_COMPLETE);
    } else if (procedure->complete) {
        procedure_add(procedure, pdu->event);
    } else {
        procedure_add_complete(procedure, pdu->event);
        temporary_id_confirm(pdu->ms);
    }
}

static bool awaits_answer(const procedure_t *procedure, const event_t *event)
{
    return procedure && !procedure->response && !procedure->ciphered && belongs_to(procedure, event);
}

void update_on_ciphered(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    direction_t direction = pdu->event->direction;
    if (!procedure || procedure->concluded || procedure->complete)
        return;
    if ((direction == DOWNLINK && awaits_answer(procedure, pdu->event)) ||
        (direction == UPLINK && procedure->response && procedure_is_pending(procedure)))
        procedure_add_ciphered(procedure, pdu->event);
}

void update_join(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    if ((awaits_answer(procedure, pdu->event) && pdu->ms->registration.state != MS_ATTACHING) ||
        procedure_is_pending(procedure))
        procedure_add(procedure, pdu->event);
}

void update_supersede(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    ms_supersede_settled(pdu->ms);
    if (!procedure || procedure->superseded)
        return;
    /* An MS that attaches or detaches after an Accept may well have sent a Complete that the capture lost. */
    if (procedure_is_pending(procedure) && !procedure->maybe_lost &&
        (procedure->response ? pdu->event->type == DETACH_REQUEST : pdu->event->type != ATTACH_REQUEST))
        procedure_add_abort(procedure, pdu->event);
    procedure_conclude(procedure, NULL);
    procedure_supersede(procedure);
}
