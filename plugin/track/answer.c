#include "track/answer.h"

#include "base/settings.h"
#include "facts/outcome.h"
#include "facts/routing_area.h"
#include "track/cells.h"
#include "track/history.h"
#include "track/peers.h"
#include "track/pools.h"
#include "track/registration.h"
#include "track/temporary_ids.h"
#include "track/update.h"

/* The events of a procedure among which a Request's way is looked for. */
#define LOOK_AHEAD 64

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
    lessons_take_accept(&ms->lessons, pdu, procedure);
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
    ms_state_t state = procedure->sequence_restarted ? MS_STATE_UNKNOWN : procedure_ms_status(procedure).state;
    registration_take_reject(&pdu->ms->registration, pdu, state);
    lessons_take_reject(&pdu->ms->lessons, pdu, procedure);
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
    moment_t failure = procedure->losses->reported;
    return distance(last->at, event->at) > latest_expiry(stretched(procedure, settings.t3350)) ||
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
        procedure_set_ambiguous(procedure);
        temporary_id_take_allocation(pdu);
        registration_take_rival(&pdu->ms->registration, pdu);
    }
    return pdu->event->type == RAU_REJECT || (differs && missed_the_others);
}

static bool takes_way_of(const event_t *answer, const event_t *request)
{
    if (answer->has_tlli)
        return request->has_tlli && request->link == answer->link && request->bvci == answer->bvci;
    return !answer->link || request->path == answer->path;
}

/* How well the answer's way and routing area fit the procedure's Requests. 0: it is not theirs. */
static unsigned fit(const procedure_t *procedure, const event_t *answer)
{
    const event_t *last = procedure->request ? procedure_presented(procedure) : procedure->last_response;
    bool same_way = takes_way_of(answer, last);
    int looked = 0;
    for (const event_t *event = procedure->first; event && !same_way && looked < LOOK_AHEAD;
         event = event->next_in_procedure, looked++)
        same_way = is_message(event, RAU_REQUEST) && takes_way_of(answer, event);
    rai_t area = answer->values->common.rai;
    bool same_area = area && rai_codes_equal(area, procedure->cell);
    if (same_way)
        return same_area ? 4 : 3;
    if (!answer->has_tlli) /* another connection on the same link is another attempt's */
        return same_area && last->link != answer->link && !last->has_tlli && !procedure->release;
    /* NS may share its load over links, and the MS may change its cell. */
    bool near = last->link == answer->link || last->bvci == answer->bvci;
    return last->has_tlli && (same_area || (near && (!area || !procedure->cell)) || last->bvci == answer->bvci);
}

static bool belongs_to(const procedure_t *procedure, const pdu_t *pdu)
{
    const event_t *answer = pdu->event;
    /* The capture may lack the Request as the next SGSN got it, or stamp that later. */
    if (procedure && !procedure->concluded && procedure->routing->handed_back)
        return pdu_peers(pdu)->ran_node == procedure->peers->ran_node &&
               distance(procedure->routing->handed_back->at, answer->at) <= latest_expiry(settings.t3330);
    /* The SGSN follows the MS to a new cell, and an offload's Accept names no area that a cell has. */
    bool is_sent_again = procedure && procedure->response && answer->has_tlli &&
                         answer->tlli == procedure->last_response->tlli &&
                         answer->digest == procedure->last_response->digest && answer->type == RAU_ACCEPT;
    if (!procedure || procedure->concluded || !(is_sent_again || fit(procedure, answer)))
        return false;
    if (!procedure->response)
        return update_awaits_answer(procedure, answer);
    const event_t *last = procedure->last_response;
    bool received = answer_delivery(procedure) == DELIVERY_RECEIVED;
    if (!received && procedure->answers < procedure->requests &&
        at_most(elapsed(last->at, procedure->last_request->at)) > 0 &&
        elapsed(procedure->last_request->at, answer->at) <= longest_attempt(procedure))
        return true;
    /* A repeat on T3350 or for a repeated Request, allowing for one that the capture lost or stamps later. */
    bool recent = distance(last->at, answer->at) <= latest_expiry(2 * stretched(procedure, settings.t3330));
    bool same_area = answer->values->common.rai == last->values->common.rai;
    return recent && answer->type == RAU_ACCEPT &&
           (answer->digest == last->digest || (procedure_complete_is_due(procedure) && !received && same_area));
}

/* An MS that had been waiting for longer would have asked again. */
static bool was_waiting(const procedure_t *procedure, const event_t *answer)
{
    return distance(procedure->last_request->at, answer->at) <= latest_expiry(stretched(procedure, settings.t3330));
}

/* The MS has gone on, to another Request or an attach, and this answers the Request that it left behind. */
static procedure_t *left_behind(procedure_t *latest, const event_t *answer)
{
    if (latest->concluded)
        return latest->request && !latest->response && ABS(answer->at.time - latest->stopped_at) <= CROSSING &&
                       was_waiting(latest, answer) && fit(latest, answer)
                   ? latest
                   : NULL;
    procedure_t *earlier = procedure_at(latest->previous);
    if (!earlier || !earlier->request || elapsed(earlier->last_request->at, answer->at) > longest_attempt(earlier) ||
        (earlier->response && earlier->last_response->digest != answer->digest))
        return NULL;
    /* The area alone is enough only while that Request is fresh. */
    return fit(earlier, answer) > MAX(fit(latest, answer), !was_waiting(earlier, answer) && !answer->has_tlli) ? earlier
                                                                                                               : NULL;
}

static bool may_answer_another(const procedure_t *procedure, const event_t *answer)
{
    const procedure_t *earlier = procedure_at(procedure->previous);
    nanos_t t3330 = latest_expiry(stretched(procedure, settings.t3330));
    nanos_t asked = procedure->last_request->at.time;
    if (earlier && earlier->request && !earlier->response && !earlier->losses->reported.frame &&
        earlier->request->digest != procedure->request->digest &&
        distance(earlier->last_request->at, answer->at) <= t3330 && fit(earlier, answer) == fit(procedure, answer))
        return true;
    /* The capture may have lost a later Request. */
    return answer->at.time - asked > t3330 ||
           (answer->at.time - asked > CROSSING && link_was_blind(answer->link, asked, answer->at.time));
}

/* The Request is not captured, or not yet. */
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

/* It crossed the detach; or the MS is off, and so has asked for nothing since. */
static bool outlives_abort(const procedure_t *procedure, const pdu_t *pdu)
{
    const registration_t *held = &pdu->ms->registration;
    bool is_off = held->state == MS_DEREGISTERED && held->state_changed_by == DETACH_REQUEST &&
                  !before(procedure->last->at, held->state_changed);
    return procedure->stop == STOP_ABORT &&
           distance(procedure->last->at, pdu->event->at) <= latest_expiry(is_off ? settings.t3330 : settings.t3350);
}

void answer_take(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    event_t *event = pdu->event;
    if (procedure && outlives_abort(procedure, pdu)) {
        procedure_add(procedure, event);
        return;
    }
    procedure_t *earlier = procedure ? left_behind(procedure, event) : NULL;
    if (earlier) {
        add_to(pdu, earlier);
        return;
    }
    if (!belongs_to(procedure, pdu))
        procedure = begin_without_request(pdu);
    else if (!procedure->response && may_answer_another(procedure, event))
        procedure_set_ambiguous(procedure);
    if (!add_to(pdu, procedure))
        return;
    if (event->type == RAU_ACCEPT)
        take_accept(pdu, procedure);
    else
        take_reject(pdu, procedure);
    procedure_set_timers(procedure, pdu->ms->registration.timers);
}
