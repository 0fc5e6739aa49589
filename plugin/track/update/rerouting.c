#include "track/update/rerouting.h"

#include "base/settings.h"
#include "facts/outcome.h"
#include "track/identity/cells.h"
#include "track/network/peers.h"
#include "track/update/update.h"

static procedure_t *asking(const ms_t *ms)
{
    procedure_t *latest = ms_procedure(ms);
    return latest && latest->request && !latest->closing.concluded ? latest : NULL;
}

/* The capture may lack the hand-back. The MS itself would not ask again so soon. */
static bool goes_to_another_sgsn(const pdu_t *pdu, const procedure_t *procedure)
{
    const peers_t *peers = pdu_peers(pdu);
    const event_t *sending = procedure->last_request;
    moment_t released = procedure->losses->release.at;
    if (procedure->closing.release && released.frame && elapsed(released, pdu->event->at) > CROSSING)
        return false; /* the MS has had to start again */
    return pdu->carrier->redirection == REDIRECTION_ATTEMPT && peers->ran_node == procedure->peers->ran_node &&
           peers->sgsn != procedure->peers->sgsn &&
           (sending->in_llc ? sending->path == pdu->event->path
                            : distance(sending->at, pdu->event->at) < earliest_expiry(settings.t3330));
}

/* On Gb the BSS has only the frame that it was given back, so N(U) tells it from a retransmission. */
static bool follows_hand_back(const pdu_t *pdu, const procedure_t *procedure)
{
    const event_t *hand_back = procedure->routing->handed_back;
    const event_t *sending = procedure->last_request;
    return hand_back && distance(hand_back->at, pdu->event->at) <= at_most(CROSSING) &&
           (!sending->in_llc || sending->path == pdu->event->path ||
            distance(sending->at, pdu->event->at) < earliest_expiry(settings.t3330));
}

static procedure_t *rerouted_procedure(const pdu_t *pdu)
{
    procedure_t *procedure = is_message(pdu->event, RAU_REQUEST) ? asking(pdu->ms) : NULL;
    if (!procedure || procedure->request->digest != pdu->event->digest || procedure->cell != pdu->carrier->cell)
        return NULL;
    return follows_hand_back(pdu, procedure) || goes_to_another_sgsn(pdu, procedure) ? procedure : NULL;
}

bool rerouting_repeats(const pdu_t *pdu, const event_t *original)
{
    if (original->part == PART_HANDED_BACK)
        return !is_handed_back(pdu->carrier) || original->remarks->handed_back_by != pdu_peers(pdu)->sgsn;
    const procedure_t *procedure = rerouted_procedure(pdu);
    const event_t *hand_back = procedure ? procedure->routing->handed_back : NULL;
    /* For CS/PS coordination it may go to the same SGSN again. */
    return procedure ? original->link != pdu->event->link || original->path != pdu->event->path ||
                           (hand_back && !hand_back->remarks->refuses && before(original->at, hand_back->at))
                     : is_handed_back(pdu->carrier) && original->link != pdu->event->link &&
                           is_message(original, RAU_REJECT) && original->part != PART_DUPLICATE;
}

bool rerouting_take_request(const pdu_t *pdu)
{
    procedure_t *procedure = rerouted_procedure(pdu);
    if (!procedure)
        return false;
    procedure_add_rerouted_request(procedure, pdu->event);
    procedure_set_peers(procedure, pdu_peers(pdu));
    return true;
}

static bool is_from_latest_sgsn(const event_t *hand_back, const procedure_t *procedure)
{
    /* With load sharing an SGSN answers from another address, and then only the order tells. */
    return hand_back->remarks->handed_back_by == procedure->peers->sgsn || !hand_back->link ||
           !procedure_presented(procedure)->link ||
           (!heard_both_ways(procedure_presented(procedure)->link->heard) && !heard_both_ways(hand_back->link->heard));
}

/* Either an SGSN has the Request, or this crosses what took it from there. */
static bool may_be_handed_back(const procedure_t *procedure, const event_t *event)
{
    nanos_t since = distance(procedure_presented(procedure)->at, event->at);
    bool is_held = !procedure->routing->handed_back && procedure->closing.stop == STOP_NONE &&
                   (!procedure->response || asked_since_answer(procedure));
    return since <= (is_held ? longest_attempt(procedure) : CROSSING);
}

void rerouting_hand_back(const pdu_t *pdu)
{
    procedure_t *procedure = asking(pdu->ms);
    event_set_handed_back(pdu->event, pdu_peers(pdu)->sgsn,
                          pdu->carrier->redirection == REDIRECTION_REFUSED && pdu->event->kind == EVENT_GMM);
    if (!procedure || !may_be_handed_back(procedure, pdu->event))
        return;
    procedure_add_hand_back(procedure, pdu->event, is_from_latest_sgsn(pdu->event, procedure));
    cell_remember(LAST_REROUTABLE, procedure);
}
