#include "track/update/update.h"

#include "base/numbered.h"
#include "base/settings.h"
#include "facts/outcome.h"
#include "track/identity/cells.h"
#include "track/identity/temporary_ids.h"
#include "track/network/peers.h"
#include "track/quality/links.h"
#include "track/state/registration.h"

procedure_t *update_begin(const pdu_t *pdu)
{
    const carrier_t *carrier = pdu->carrier;
    const origin_t origin = {
        .subscriber = ms_subscriber(pdu->ms),
        .peers = pdu_peers(pdu),
        .previous = pdu->ms->procedure,
        .cell = carrier->cell,
        .cell_id = carrier->cell_id,
        .timers = pdu->ms->registration.timers,
        .emergency = pdu->ms->registration.emergency,
    };
    procedure_t *procedure = procedure_new(pdu->event, &origin);
    ms_set_procedure(pdu->ms, procedure);
    return procedure;
}

nanos_t longest_attempt(const procedure_t *procedure)
{
    return latest_expiry(MAX_TRANSMISSIONS * stretched(procedure, settings.t3330));
}

/* Whether by then T3330 and T3311 have run since its fifth Request, so that the next attempt is due (4.7.5.1.5 c). */
static bool is_given_up(const procedure_t *procedure, const event_t *event)
{
    return procedure->requests >= MAX_TRANSMISSIONS &&
           at_most(elapsed(procedure->last_request->at, event->at)) >
               earliest_expiry(stretched(procedure, settings.t3330) + settings.t3311);
}

bool update_awaits_answer(const procedure_t *procedure, const event_t *event)
{
    if (!procedure || !procedure->request || procedure->closing.concluded || procedure->response)
        return false;
    if (procedure->complete) /* the capture has lost the Accept, and another may cross the Complete */
        return may_coincide(procedure->complete->at, event->at);
    return !is_given_up(procedure, event) &&
           elapsed(procedure->last_request->at, event->at) <= longest_attempt(procedure);
}

static void take_complete_without_accept(const pdu_t *pdu, procedure_t *procedure)
{
    if (!procedure || (!procedure->response && !has_ciphered_answer(procedure)))
        links_take_reply(pdu->carrier, false);
    if (update_awaits_answer(procedure, pdu->event) && update_may_complete(procedure->request, pdu->event)) {
        procedure_add_complete(procedure, pdu->event);
        registration_forget(&pdu->ms->registration);
        return;
    }
    if (pdu->event->earlier != NO_NUMBER)
        event_set_part(pdu->event, PART_STRAY_COMPLETE);
    procedure_t *neighbour = cell_recall(LAST_STARTED, pdu->carrier->cell, pdu->carrier->cell_id);
    if (neighbour && !neighbour->response &&
        distance(neighbour->last_request->at, pdu->event->at) <= latest_expiry(settings.t3330))
        procedure_observe(neighbour, SEEN_MISSING_MESSAGE);
}

/* A Complete follows its Accept at once. After a pause of the capture, it may be that of a later update. */
static bool may_follow_unseen_accept(const procedure_t *procedure, const event_t *complete)
{
    moment_t accepted = procedure->last_response->at;
    const link_t *link = complete->link;
    return elapsed(accepted, complete->at) > CROSSING &&
           (link != procedure->last_response->link || link_was_blind(link, accepted.time, complete->at.time) ||
            link_is_lossy(link, accepted.time));
}

/* On Gb the Complete's TLLI tells which of two Accepts it answers. */
static bool completes_attempt_before(const procedure_t *procedure, const procedure_t *earlier, const pdu_t *pdu)
{
    if (!earlier || earlier->complete || !pdu->event->has_tlli || !is_message(earlier->last_response, RAU_ACCEPT) ||
        earlier->last_response->values->common.ptmsi != pdu->identity ||
        distance(earlier->last_response->at, pdu->event->at) > CROSSING)
        return false;
    return !procedure->response ||
           (procedure->opening.identity != pdu->identity && answer_of(procedure)->common.ptmsi != pdu->identity);
}

void update_on_complete(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    procedure_t *earlier = procedure ? procedure_at(procedure->previous) : NULL;
    if (completes_attempt_before(procedure, earlier, pdu)) {
        procedure_add_complete(earlier, pdu->event);
        if (procedure->request)
            registration_forget(&pdu->ms->registration);
    } else if (!procedure || !procedure->response || procedure->closing.concluded ||
               !update_may_complete(procedure->response, pdu->event) ||
               elapsed(procedure->last_response->at, pdu->event->at) > longest_attempt(procedure)) {
        take_complete_without_accept(pdu, procedure);
    } else if (procedure->response->type == RAU_REJECT) {
        procedure_add(procedure, pdu->event);
        event_set_part(pdu->event, PART_STRAY_COMPLETE);
    } else if (procedure->complete) {
        procedure_add(procedure, pdu->event);
    } else {
        if (may_follow_unseen_accept(procedure, pdu->event))
            procedure_observe(procedure, SEEN_AMBIGUITY);
        links_take_reply(pdu->carrier, true);
        procedure_add_complete(procedure, pdu->event);
        temporary_id_confirm(pdu->ms);
    }
}

static bool awaits_plain_answer(const procedure_t *procedure, const event_t *event)
{
    return update_awaits_answer(procedure, event) && !has_ciphered_answer(procedure);
}

void update_on_ciphered(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    direction_t direction = pdu->event->direction;
    if (!procedure || procedure->closing.concluded || procedure->complete)
        return;
    if ((direction == DOWNLINK && awaits_plain_answer(procedure, pdu->event)) ||
        (direction == UPLINK && procedure->response && procedure_is_pending(procedure)))
        procedure_add_ciphered(procedure, pdu->event);
}

void update_join(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    if ((awaits_plain_answer(procedure, pdu->event) && pdu->ms->registration.state != MS_ATTACHING) ||
        procedure_is_pending(procedure))
        procedure_add(procedure, pdu->event);
}

void update_join_reply(const pdu_t *pdu, gmm_type_t question)
{
    const procedure_t *procedure = ms_procedure(pdu->ms);
    for (const event_t *event = procedure && !procedure->response ? procedure->first : NULL; event;
         event = event->next_in_procedure) {
        if (is_message(event, question)) {
            update_join(pdu);
            return;
        }
    }
}

void update_leave_behind(ms_t *ms)
{
    procedure_t *procedure = ms_procedure(ms);
    ms_supersede_settled(ms);
    if (!procedure || procedure->closing.superseded)
        return;
    procedure_conclude(procedure, NULL);
    closing_supersede(&procedure->closing);
}

/* An MS that attaches or detaches after an Accept may well have sent a Complete that the capture lost. */
static bool is_aborted_by(const procedure_t *procedure, const event_t *event)
{
    bool decided = answer_delivery(procedure) == DELIVERY_RECEIVED || answer_miss(procedure) == MISS_DISCARDED;
    return procedure_is_pending(procedure) && !has_seen(procedure, SEEN_MISSING_MESSAGE) && !decided &&
           !procedure->routing->handed_back &&
           (procedure->response ? event->type == DETACH_REQUEST : event->type != ATTACH_REQUEST);
}

void update_supersede(const pdu_t *pdu)
{
    procedure_t *procedure = ms_procedure(pdu->ms);
    if (procedure && !procedure->closing.superseded && is_aborted_by(procedure, pdu->event))
        procedure_add_abort(procedure, pdu->event);
    update_leave_behind(pdu->ms);
}
