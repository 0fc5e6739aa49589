#include "track/update/matching.h"

#include "base/settings.h"
#include "facts/outcome.h"
#include "track/network/peers.h"
#include "track/update/update.h"

/* The events of a procedure among which a Request's way is looked for. */
#define LOOK_AHEAD 64

typedef enum {
    FIT_NONE,
    FIT_NEARBY, /* NS may share its load over links, the MS may change its cell, and a RAN may try another SGSN */
    FIT_WAY,    /* the same connection, or the same cell on the same link */
    FIT_WAY_AND_AREA
} fit_t;

static nanos_t t3330(const procedure_t *procedure)
{
    return latest_expiry(stretched(procedure, settings.t3330));
}

static bool goes_way_of(const event_t *answer, const event_t *other)
{
    if (answer->has_tlli)
        return other->has_tlli && other->link == answer->link && other->bvci == answer->bvci;
    return !answer->link || other->path == answer->path;
}

static bool goes_way_of_a_request(const procedure_t *procedure, const event_t *answer)
{
    const event_t *event = procedure->first;
    for (int looked = 0; event && looked < LOOK_AHEAD; event = event->next_in_procedure, looked++)
        if (is_message(event, RAU_REQUEST) && goes_way_of(answer, event))
            return true;
    return false;
}

static bool is_sent_again(const procedure_t *procedure, const event_t *answer)
{
    return procedure->response && answer->digest == procedure->last_response->digest;
}

static fit_t fit(const procedure_t *procedure, const event_t *answer)
{
    const event_t *last = procedure->request ? procedure_presented(procedure) : procedure->last_response;
    rai_t area = answer->values->common.rai;
    bool same_area = area && rai_codes_equal(area, procedure->cell);
    if (goes_way_of(answer, last) || goes_way_of_a_request(procedure, answer))
        return same_area ? FIT_WAY_AND_AREA : FIT_WAY;
    bool is_nearby = false;
    if (!answer->has_tlli) /* another connection on the same link is another attempt's */
        is_nearby = same_area && last->link != answer->link && !last->has_tlli && !procedure->closing.release;
    else if (last->has_tlli) /* an offload's Accept names no area that a cell has */
        is_nearby = same_area || last->bvci == answer->bvci ||
                    (last->link == answer->link && (!area || !procedure->cell)) ||
                    (area && is_sent_again(procedure, answer) && answer->tlli == procedure->last_response->tlli);
    return is_nearby ? FIT_NEARBY : FIT_NONE;
}

/* An answer that crosses a Request may be the one to the Request before. */
static bool has_unanswered_request(const procedure_t *procedure)
{
    return asked_since_answer(procedure) || (procedure->answers < procedure->requests &&
                                             may_coincide(procedure->last_request->at, procedure->last_response->at));
}

/* On T3350, allowing for some that the capture lost. An SGSN may allocate anew each time. */
static bool repeats_accept(const procedure_t *procedure, const event_t *answer)
{
    const event_t *last = procedure->last_response;
    bool may_differ = procedure_complete_is_due(procedure) && answer_delivery(procedure) != DELIVERY_RECEIVED &&
                      answer->values->common.rai == last->values->common.rai;
    return answer->type == RAU_ACCEPT && distance(last->at, answer->at) <= 2 * t3330(procedure) &&
           (is_sent_again(procedure, answer) || may_differ);
}

/* On a timer that the SGSN has left running. A new Request would have come on the new TLLI, or a new connection. */
static bool rejects_what_is_complete(const procedure_t *procedure, const event_t *answer)
{
    const event_t *request = procedure->last_request;
    if (answer->type != RAU_REJECT || !procedure->complete || !request || !answer->link ||
        elapsed(procedure->complete->at, answer->at) > 2 * t3330(procedure))
        return false;
    return answer->has_tlli ? answer->tlli == request->tlli && answer->tlli != procedure->complete->tlli
                            : !procedure->closing.release && !link_is_lossy(answer->link, answer->at.time) &&
                                  !link_was_blind(answer->link, request->at.time, answer->at.time);
}

static bool expects(const procedure_t *procedure, const event_t *answer)
{
    if (!procedure->response)
        return update_awaits_answer(procedure, answer);
    return (has_unanswered_request(procedure) && answer_delivery(procedure) != DELIVERY_RECEIVED &&
            elapsed(procedure->last_request->at, answer->at) <= longest_attempt(procedure)) ||
           repeats_accept(procedure, answer) || rejects_what_is_complete(procedure, answer);
}

/* The MS has asked anew, and the SGSN is still at work on what it left behind. */
static bool is_for_attempt_before(const procedure_t *latest, const procedure_t *earlier, const event_t *answer)
{
    if (!earlier || !earlier->request || (earlier->response && !is_sent_again(earlier, answer)))
        return false;
    nanos_t age = elapsed(earlier->last_request->at, answer->at);
    fit_t least = age > t3330(earlier) && !answer->has_tlli ? FIT_NEARBY : FIT_NONE;
    return age <= longest_attempt(earlier) && fit(earlier, answer) > MAX(fit(latest, answer), least);
}

/* An attach or a detach has ended it. An MS that is off has asked for nothing since, however late the answer is. */
static bool crosses_end(const procedure_t *procedure, const pdu_t *pdu)
{
    const event_t *answer = pdu->event;
    const registration_t *held = &pdu->ms->registration;
    bool is_off = held->state == MS_DEREGISTERED && held->state_changed_by == DETACH_REQUEST &&
                  !before(procedure->last->at, held->state_changed);
    if (procedure->closing.stop == STOP_ABORT)
        return distance(procedure->last->at, answer->at) <= latest_expiry(is_off ? settings.t3330 : settings.t3350);
    return procedure->request && !procedure->response &&
           ABS(answer->at.time - procedure->closing.stopped_at) <= CROSSING &&
           distance(procedure->last_request->at, answer->at) <= t3330(procedure) && fit(procedure, answer);
}

/* The capture may lack the Request as the next SGSN got it. */
static bool follows_hand_back(const procedure_t *procedure, const pdu_t *pdu)
{
    return pdu_peers(pdu)->ran_node == procedure->peers->ran_node &&
           distance(procedure->routing->handed_back->at, pdu->event->at) <= latest_expiry(settings.t3330);
}

procedure_t *match_answer(const pdu_t *pdu)
{
    procedure_t *latest = ms_procedure(pdu->ms);
    if (!latest)
        return NULL;
    if (latest->closing.concluded)
        return crosses_end(latest, pdu) ? latest : NULL;
    if (is_for_attempt_before(latest, procedure_at(latest->previous), pdu->event))
        return procedure_at(latest->previous);
    if (latest->routing->handed_back)
        return follows_hand_back(latest, pdu) ? latest : NULL;
    return fit(latest, pdu->event) && expects(latest, pdu->event) ? latest : NULL;
}

bool match_is_in_doubt(const procedure_t *procedure, const event_t *answer)
{
    const procedure_t *earlier = procedure_at(procedure->previous);
    nanos_t asked = procedure->last_request->at.time;
    if (earlier && earlier->request && !earlier->response && !earlier->losses->reported.frame &&
        earlier->request->digest != procedure->request->digest &&
        distance(earlier->last_request->at, answer->at) <= t3330(procedure) &&
        fit(earlier, answer) == fit(procedure, answer))
        return true;
    return answer->at.time - asked > t3330(procedure) ||
           (answer->at.time - asked > CROSSING && link_was_blind(answer->link, asked, answer->at.time));
}
