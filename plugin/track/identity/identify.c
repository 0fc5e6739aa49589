#include "track/identity/identify.h"

#include "base/numbered.h"
#include "facts/outcome.h"
#include "track/identity/cells.h"
#include "track/identity/orphan_completes.h"
#include "track/identity/temporary_ids.h"
#include "track/legs/leg_pdu.h"
#include "track/recent.h"
#include "track/state/attach_detach.h"

/* By the procedure whose transferred context gave the IMSI. */
static recent_t adoptions;

void identify_start(void)
{
    adoptions = recent_new(LONGEST_UPDATE);
}

/* The procedure, if it is under way and its transferred context has that IMSI. */
static procedure_t *with_context_of(const ms_t *ms, imsi_t imsi)
{
    procedure_t *procedure = ms_procedure(ms);
    return procedure && !procedure->closing.concluded && !procedure->complete && procedure->legs->context_imsi == imsi
               ? procedure
               : NULL;
}

static void doubt_context(ms_t *ms)
{
    procedure_t *procedure = with_context_of(ms, ms_imsi(ms));
    const adoption_t *adoption = procedure && !procedure->response ? recent_find(&adoptions, procedure->number) : NULL;
    if (!adoption || (adoption->owner && adoption->owner->merged_into != ms))
        return;
    if (adoption->owner && procedure->previous == adoption->owner->procedure)
        procedure_forget_previous(procedure);
    ms_undo_adoption(ms, adoption);
}

/* Its temporary identity was given to another MS out of sight, and an unanswered procedure is that one's. */
static ms_t *tell_apart(ms_t *mistaken)
{
    procedure_t *procedure = ms_procedure(mistaken);
    bool unanswered = procedure_is_pending(procedure) && !procedure->response;
    ms_t *ms = ms_new_beside(mistaken, unanswered);
    if (unanswered)
        procedure_set_subscriber(procedure, ms_subscriber(ms));
    temporary_id_allocate(ms, ms->identity, mistaken->registration.now.rai, ms->location.core_node);
    return ms;
}

/* An MS that is back from LTE has a new mapped identity, so only its IMSI shows that this is its next Request. */
static void conclude_before(procedure_t *earlier, const procedure_t *later)
{
    if (!later || !later->opening.mapped || later->number < earlier->number) {
        procedure_conclude(earlier, NULL);
        return;
    }
    procedure_conclude(earlier, &(next_request_t){.at = later->request->at,
                                                  .held = held_at_request(later),
                                                  .moved = later->cell != earlier->cell,
                                                  .mapped = true});
}

ms_t *identify_learn_imsi(ms_t *ms, imsi_t imsi)
{
    if (!imsi || ms_imsi(ms) == imsi)
        return ms;
    if (ms_imsi(ms) && with_context_of(ms, imsi)) /* the SGSN has been misled */
        return ms;
    if (ms_imsi(ms))
        doubt_context(ms);
    ms_t *owner = ms_by_imsi(imsi);
    if (ms_imsi(ms))
        ms = tell_apart(ms);
    if (owner) {
        procedure_t *earlier = ms_procedure(owner);
        attach_link_to_reject(ms, earlier);
        if (earlier && (ms->procedure != NO_NUMBER || ms->registration.state == MS_ATTACHING))
            conclude_before(earlier, ms_procedure(ms));
        if (earlier && ms_procedure(ms))
            procedure_set_previous(ms_procedure(ms), earlier);
        if (ms->registration.state != MS_ATTACHING)
            instructions_take_over(&ms->instructions, &owner->instructions, &owner->registration, ms_procedure(ms));
        ms_merge(ms, owner);
    }
    ms_set_imsi(ms, imsi);
    return ms;
}

/* It has said who it is, or has sent all three values that it was seen to be given. */
static bool is_surely_known(const procedure_t *procedure)
{
    const allocation_t *given = &procedure->history->registration.now;
    const allocation_t sent = held_at_request(procedure);
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (is_message(event, IDENTITY_RESPONSE) && event->values->other.names_imsi)
            return true;
    return sent.signature >= 0 && sent.signature == given->signature && sent.ptmsi == given->ptmsi &&
           sent.rai == given->rai;
}

ms_t *identify_learn_from_context(ms_t *ms, imsi_t imsi)
{
    const procedure_t *procedure = ms_procedure(ms);
    if (!imsi || ms_imsi(ms) == imsi || !procedure || (ms_imsi(ms) && is_surely_known(procedure)))
        return ms;
    if (ms_imsi(ms))
        ms = tell_apart(ms);
    *(adoption_t *)recent_add(&adoptions, procedure->number, sizeof(adoption_t)) = ms_before_adoption(ms, imsi);
    return identify_learn_imsi(ms, imsi);
}

/* The connection has had an MS from the SGSN's word, and the MS's own first message now names `known`. */
static ms_t *as_one(ms_t *known, ms_t *ms)
{
    if (!known || known == ms || (ms_imsi(known) && ms_imsi(ms)))
        return ms;
    if (ms_procedure(ms) && ms_procedure(known))
        procedure_conclude(ms_procedure(ms), NULL);
    ms_merge(known, ms);
    return known;
}

ms_t *identify_by_carrier(const carrier_t *carrier)
{
    if (carrier->naming != NAMED_BY_TLLI) {
        const connection_t *connection = connection_find(carrier);
        return connection ? ms_root(connection->ms) : NULL;
    }
    event_t blank = {.at.time = clock_now(), .kind = EVENT_UNREADABLE};
    ms_t *ms = temporary_id_owner(
        &(pdu_t){.event = &blank, .carrier = carrier, .values = &no_values, .identity = tlli_key(carrier->tlli)});
    return ms ? ms : ms_by_imsi(carrier->imsi);
}

/* A Request with no identity that a RAN presents again is known only by its octets. */
static ms_t *just_presented(const pdu_t *pdu)
{
    const procedure_t *procedure = cell_recall(LAST_REROUTABLE, pdu->carrier->cell, pdu->carrier->cell_id);
    if (!procedure || procedure->request->digest != pdu->event->digest)
        return NULL;
    const event_t *hand_back = procedure->routing->handed_back;
    bool follows = hand_back ? distance(hand_back->at, pdu->event->at) <= CROSSING
                             : procedure_is_pending(procedure) && !procedure->response && pdu->event->may_be_rerouted &&
                                   pdu->event->link != procedure_presented(procedure)->link;
    return follows ? ms_of(procedure->subscriber) : NULL;
}

ms_t *identify_sender(const pdu_t *pdu, const connection_t *connection)
{
    imsi_t imsi = pdu->values->imsi ? pdu->values->imsi : pdu->carrier->imsi;
    ms_t *ms = connection ? ms_root(connection->ms) : NULL;
    if (!ms && !imsi && connection)
        imsi = connection->imsi;
    if (!ms && pdu->carrier->naming != NAMED_BY_SOURCE)
        ms = temporary_id_owner(pdu);
    else if (ms && (pdu_opens(pdu) || pdu->identity) && pdu->carrier->naming == NAMED_BY_CONNECTION &&
             !connection->uplink_seen)
        ms = as_one(temporary_id_owner(pdu), ms);
    if (!ms && !pdu->identity && is_message(pdu->event, RAU_REQUEST))
        ms = just_presented(pdu);
    /* An attach that names an IMSI says all there is to say about who sends it. */
    if (ms && imsi && ms_imsi(ms) && ms_imsi(ms) != imsi && is_message(pdu->event, ATTACH_REQUEST))
        ms = NULL;
    if (!ms)
        ms = ms_by_imsi(imsi);
    if (ms)
        orphan_complete_settle(ms);
    else
        orphan_complete_take(ms = ms_new(), pdu);
    return identify_learn_imsi(ms, imsi);
}
