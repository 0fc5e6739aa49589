/* The root cause where security or a leg has failed. */
#include "facts/coverage.h"
#include "rules/blame.h"
#include "rules/request_flaws.h"

static const event_t *first_step(const procedure_t *procedure, step_t step)
{
    const event_t *event = procedure->first;
    while (event && !is_step(event, step))
        event = event->next_in_procedure;
    return event;
}

static const root_cause_t *blame_for_refused_challenge(const inquiry_t *inquiry, security_t security)
{
    const procedure_t *procedure = inquiry->procedure;
    const event_t *vectors = first_step(procedure, STEP_FETCH_VECTORS_RESULT);
    const event_t *context = first_step(procedure, STEP_CONTEXT_RESPONSE);
    const proof_t proof =
        PROOF(frame_of(vectors ? vectors : context), frame_of(security.challenge), frame_of(security.event));
    int cause = security.event->values->other.cause;
    if (cause == CAUSE_MAC_FAILURE)
        return infer(inquiry, PARTY_HLR, proof,
                     "MAC failure: the vectors for this subscriber are not made with the USIM's key",
                     "it has made them");
    label_t why = cause == ABSENT ? label_copy("no cause") : cause_label((unsigned)cause);
    const event_t *source = vectors ? vectors : context;
    if (cause == CAUSE_GSM_CHALLENGE_UNACCEPTABLE && source && source->values->leg.has_quintuplets)
        return blame(inquiry, PARTY_SGSN, proof,
                     "The SGSN has a quintuplet and sends a GSM challenge, which the USIM refuses");
    if (source)
        return blame(inquiry, vectors ? PARTY_HLR : PARTY_OLD_SGSN, proof,
                     "The USIM refuses the vector from the %s: %s", node_name(vectors ? NODE_HLR : NODE_OLD_SGSN),
                     why.text);
    return blame_sgsn_if_seen(inquiry, legs_of_registration(procedure), proof,
                              sentence_printf("sends a challenge that the USIM refuses (%s)", why.text).text);
}

/* The HLR's answer after the synch failure. What comes before the first challenge is that challenge's vector. */
static const event_t *resynchronisation(const procedure_t *procedure, security_t security)
{
    const event_t *vectors = NULL;
    bool challenged = false;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        challenged |= is_message(event, AUTHENTICATION_REQUEST);
        nanos_t since = elapsed(security.reply->at, event->at);
        if (challenged && is_step(event, STEP_FETCH_VECTORS_RESULT) &&
            (security.times > 1 ? at_most(since) : since) > 0)
            vectors = event;
    }
    return vectors;
}

static const root_cause_t *blame_for_synch(const inquiry_t *inquiry, security_t security)
{
    const event_t *vectors = resynchronisation(inquiry->procedure, security);
    const proof_t proof = PROOF(frame_of(security.reply), frame_of(vectors), frame_of(security.event));
    if (vectors)
        return blame(inquiry, PARTY_HLR, proof,
                     "Synch failure: the vectors that the HLR gives on resynchronisation are out of range too");
    return blame_sgsn_if_seen(inquiry, LEG(HLR), proof, "is not seen to resynchronise after a synch failure");
}

static const root_cause_t *blame_for_security_mode(const inquiry_t *inquiry, const event_t *reject)
{
    int cause = reject->values->other.cause;
    const sentence_t what = sentence_printf("The RNC rejects the Security Mode Command: %s",
                                            refusal_text(refusal_make(REFUSAL_RANAP, cause)).text);
    return is_radio_failure(cause)
               ? infer(inquiry, PARTY_RADIO, PROOF(frame_of(reject)), what.text, "nothing shows that the key is wrong")
               : blame(inquiry, PARTY_RAN, PROOF(frame_of(reject)), "%s", what.text);
}

const root_cause_t *blame_for_open_command(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const proof_t proof =
        PROOF(frame_of(procedure->request), procedure->security_command.frame, procedure->losses->release.at.frame);
    const char *what = "The Security Mode Command gets no answer from the RNC";
    if (!procedure->request || !security_command_is_open(procedure))
        return NULL;
    if (procedure->losses->contact_lost)
        return blame(inquiry, PARTY_RADIO, proof,
                     "Radio contact with the MS is lost while the Security Mode Command is open");
    return link_has_flaw(procedure->request->link, FLAW_LOSS, procedure->request->way, procedure->security_command.time,
                         procedure->security_command.time + CROSSING) ||
                   link_was_blind(procedure->request->link, procedure->security_command.time,
                                  procedure->security_command.time + CROSSING)
               ? blame(inquiry, PARTY_UNKNOWN, proof, "%s, and the capture loses frames here", what)
               : infer(inquiry, PARTY_RAN, proof, what, "it reports no failure of the radio");
}

static const root_cause_t *blame_sim(const inquiry_t *inquiry, security_t security, proof_t proof)
{
    const char *what = "The SIM gives a wrong authentication response: its key is not the one in the HLR";
    return security.reply->response == RESPONSE_WRONG
               ? blame(inquiry, PARTY_MS, proof, "%s", what)
               : infer(inquiry, PARTY_MS, proof, what, "the SGSN says so, and the vector is not captured");
}

const root_cause_t *blame_for_security(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const security_t security = procedure_final_security(procedure);
    const proof_t proof = PROOF(frame_of(security.challenge), frame_of(security.reply), frame_of(security.event));
    if (!security_has_failed(security))
        return NULL;
    if (security.fault == SECURITY_MODE_REJECTED)
        return blame_for_security_mode(inquiry, security.event);
    if (security.fault == SECURITY_UNANSWERED)
        return blame_radio(inquiry, PROOF(frame_of(procedure->request), frame_of(security.event)),
                           "The MS does not respond to the authentication: it is out of reach, or off");
    if (procedure_leg_failure(procedure).node == NODE_HLR)
        return blame_leg(inquiry);
    if (has_foreign_context(procedure) && !first_step(procedure, STEP_FETCH_VECTORS_RESULT))
        return blame(inquiry, PARTY_OLD_SGSN,
                     PROOF(frame_of(first_step(procedure, STEP_CONTEXT_RESPONSE)), frame_of(security.event)),
                     "Authentication fails, as the old SGSN has given another subscriber's context");
    if (security.fault == SECURITY_CHALLENGE_REFUSED)
        return blame_for_refused_challenge(inquiry, security);
    if (security.fault == SECURITY_OUT_OF_SYNCH)
        return blame_for_synch(inquiry, security);
    if (security.fault == SECURITY_RIGHT_RESPONSE_REFUSED)
        return blame(inquiry, PARTY_SGSN, proof,
                     "The SGSN rejects the authentication response that the captured vector expects");
    if (security.fault == SECURITY_WRONG_RESPONSE)
        return blame_sim(inquiry, security, proof);
    return blame(inquiry, PARTY_UNKNOWN, proof,
                 "The SGSN rejects the authentication, and the capture lacks the MS's reply");
}

/* The old SGSN is right to refuse what the MS, or the new SGSN, has got wrong. */
static const root_cause_t *blame_for_wrong_question(const inquiry_t *inquiry, leg_failure_t failure, proof_t proof)
{
    const procedure_t *procedure = inquiry->procedure;
    const common_values_t *sent = &request_of(procedure)->common;
    const finding_t *flaw = request_flaw(procedure, FLAW_OF_IDENTITY, inquiry->scope);
    if (is_grave(flaw) || (flaw && flaw->id == FINDING_OLD_RAI_DELETED))
        return blame(inquiry, PARTY_MS, proof, "%s, and so the context is not found (%s)",
                     finding_kinds[flaw->id].summary, leg_failure_text(failure).text);
    if (!is_step(failure.question, STEP_CONTEXT_REQUEST) || failure.fault != LEG_REFUSES)
        return NULL;
    const context_request_t *asked = &failure.question->values->context_request;
    bool differs = (asked->rai && asked->rai != sent->rai) ||
                   (asked->identity != ABSENT && procedure->opening.identity &&
                    ptmsi_key((uint32_t)asked->identity) != procedure->opening.identity) ||
                   (sent->whole && !asked->has_imsi && !asked->leg.snapped && asked->signature != sent->signature);
    return differs ? blame(inquiry, PARTY_SGSN, proof,
                           "The SGSN asks for the context with other values than the MS has sent (%s)",
                           leg_failure_text(failure).text)
                   : NULL;
}

/* The HLR has then waited for it, and the capture shows no loss. */
static bool leaves_subscription_unanswered(const procedure_t *procedure)
{
    const event_t *open = NULL;
    const event_t *refusal = procedure_leg(procedure, NODE_HLR).refusal;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (is_step(event, STEP_INSERT_DATA) || is_step(event, STEP_INSERT_DATA_RESULT))
            open = event->type == STEP_INSERT_DATA || refusal_in(event).kind ? event : NULL;
    return open && refusal && (refusal_in(open).kind || at_least(elapsed(open->at, refusal->at)) > 0) &&
           !link_is_lossy(tapped_link(procedure->peers, NODE_HLR), open->at.time);
}

const root_cause_t *blame_leg(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const leg_failure_t failure = procedure_leg_failure(procedure);
    if (!failure.fault)
        return NULL;
    const proof_t proof = PROOF(frame_of(procedure->request), frame_of(failure.question), frame_of(failure.answer),
                                frame_of(procedure->response));
    const root_cause_t *cause = failure.node == NODE_OLD_SGSN || failure.node == NODE_DNS
                                    ? blame_for_wrong_question(inquiry, failure, proof)
                                    : NULL;
    if (cause)
        return cause;
    step_t step = failure.answer ? step_asked_by(failure.answer->type) : failure.question->type;
    label_t what = failure.node == NODE_DNS
                       ? label_printf("The lookup of old area %s", rai_label(request_of(procedure)->common.rai).text)
                       : label_copy(step_kinds[step].name);
    if (failure.node == NODE_HLR && leaves_subscription_unanswered(procedure))
        return infer(inquiry, PARTY_SGSN, proof,
                     sentence_printf("%s fails (%s)", what.text, leg_failure_text(failure).text).text,
                     "it has not taken Insert Subscriber Data");
    if (refusal_objection(refusal_in(failure.answer)) == OBJECTS_TO_MESSAGE)
        return infer(inquiry, PARTY_SGSN, proof,
                     sentence_printf("%s fails (%s)", what.text, leg_failure_text(failure).text).text,
                     "the node finds fault with its message");
    if (failure.fault == LEG_REFUSES)
        return blame(inquiry, party_of_leg(failure.node), proof, "%s fails at the %s: %s", what.text,
                     node_name(failure.node), refusal_text(refusal_in(failure.answer)).text);
    const sentence_t text = sentence_printf("%s gets %s", what.text, leg_failure_text(failure).text);
    bool has_waited = !procedure->response || elapsed(failure.question->at, procedure->response->at) >= SECOND;
    return has_waited ? blame(inquiry, party_of_leg(failure.node), proof, "%s", text.text)
                      : infer(inquiry, party_of_leg(failure.node), proof, text.text,
                              "the SGSN gives up with that question open");
}
