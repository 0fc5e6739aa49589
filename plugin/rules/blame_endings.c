/* The root cause where the SGSN has not answered, and security has not failed. */
#include "rules/blame.h"
#include "rules/request_flaws.h"

static const root_cause_t *blame_for_open_question(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const event_t *question = procedure->request ? procedure_open_question(procedure) : NULL;
    if (!question && security_command_is_open(procedure))
        return blame_for_open_command(inquiry);
    return question ? blame_radio(inquiry, PROOF(frame_of(procedure->request), frame_of(question)),
                                  "The MS does not reply to the SGSN's question: it is out of reach, or off")
                    : NULL;
}

/* The SGSN has not answered, and has done `what` instead. */
static const root_cause_t *blame_network(const inquiry_t *inquiry, proof_t proof, const char *what)
{
    const procedure_t *procedure = inquiry->procedure;
    const root_cause_t *cause = blame_for_open_question(inquiry);
    if (!cause)
        cause = blame_leg(inquiry);
    if (!cause)
        cause = blame_for_contents(inquiry);
    if (cause)
        return cause;
    if (ms_restarts_sequence(procedure))
        return infer(inquiry, PARTY_MS, proof, "The MS starts its N(U) again with no LLC reset",
                     "the SGSN must drop such frames as duplicates");
    const finding_t *flaw = request_flaw(procedure, FLAW_OF_FORM, inquiry->scope);
    if (is_grave(flaw) && (flaw->id == FINDING_MANDATORY_MISSING || flaw->id == FINDING_IE_COMPREHENSION_REQUIRED))
        return blame(inquiry, PARTY_MS, proof, "%s (%s), so the SGSN may ignore the Request",
                     finding_kinds[flaw->id].summary, finding_kinds[flaw->id].name);
    if (procedure->request && (!procedure->request->link || is_from_radio(procedure->request)))
        return blame(inquiry, PARTY_UNKNOWN, proof,
                     "The Request gets no answer. A tap on Gb or Iu would tell whether the SGSN has had it");
    bool needs_nobody = request_of(procedure)->update_type == UPDATE_PERIODIC && procedure->scope == SCOPE_INTRA_SGSN;
    return blame_sgsn_if_seen(inquiry, needs_nobody ? 0 : legs_of_registration(procedure), proof, what);
}

const root_cause_t *blame_for_silence(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    return blame_network(inquiry, PROOF(frame_of(procedure->request), frame_of(procedure->last_request)),
                         "does not answer");
}

static const root_cause_t *blame_for_network_detach(const inquiry_t *inquiry, uint32_t frame)
{
    const procedure_t *procedure = inquiry->procedure;
    const event_t *cancellation = NULL;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        cancellation = is_step(event, STEP_CANCEL_LOCATION) && event->values->leg.withdraws ? event : cancellation;
    if (cancellation)
        return blame(inquiry, PARTY_HLR, PROOF(frame_of(cancellation), frame),
                     "The HLR withdraws the subscription, and the SGSN detaches the MS");
    const root_cause_t *cause = blame_leg(inquiry);
    return cause ? cause
                 : blame_sgsn_if_seen(inquiry, LEG(HLR), PROOF(frame_of(procedure->request), frame), "detaches the MS");
}

static const root_cause_t *blame_for_release(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const early_release_t *release = &procedure->losses->release;
    const proof_t proof = PROOF(frame_of(procedure->request), release->at.frame);
    if (procedure->closing.release == RELEASE_REFUSED)
        return infer(inquiry, PARTY_SGSN, proof, "The SGSN refuses the signalling connection",
                     "nothing shows a fault in the request for it");
    if (!release->by_ran)
        return blame_network(inquiry, proof, "releases the connection without an answer");
    if (release->cause == RANAP_USER_INACTIVITY)
        return blame_network(inquiry, proof, "does not answer before the RNC releases the idle connection");
    if (release->cause == RANAP_RELEASED_BY_UE || release->cause == RANAP_SUCCESSFUL_RELOCATION)
        return blame(inquiry, PARTY_MS, proof, "The MS leaves its connection in mid-update");
    return blame(inquiry, PARTY_RAN, proof, "The RNC releases the connection before the answer: %s",
                 refusal_text(refusal_make(REFUSAL_RANAP, release->cause)).text);
}

/* An MS that has only lost the radio goes on updating. */
static const root_cause_t *blame_for_lost_contact(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const proof_t proof = PROOF(frame_of(procedure->request), procedure->losses->reported.frame);
    const char *what = "Radio contact with the MS is lost before the answer";
    return procedure->closing.superseded && !procedure->closing.next_request
               ? blame(inquiry, PARTY_UNKNOWN, proof,
                       "%s, and the MS does not go on updating. Its log would tell whether it was switched off", what)
               : blame_lost_contact(inquiry, proof, what);
}

const root_cause_t *blame_for_abort(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const registration_t *held = &procedure->history->registration;
    const event_t *abort = procedure_abort(procedure);
    bool by_radio = procedure->closing.stop == STOP_RELEASE
                        ? procedure->closing.release == RELEASE_BY_RADIO
                        : !procedure->response && radio_failed_unanswered(procedure);
    if (is_message(abort, DETACH_REQUEST) && abort->direction == DOWNLINK)
        return blame_for_network_detach(inquiry, frame_of(abort));
    if (by_radio && !stalled_before(procedure, procedure->losses->reported.time))
        return blame_for_lost_contact(inquiry);
    if (procedure->closing.stop == STOP_RELEASE && !by_radio)
        return blame_for_release(inquiry);
    if (held->state == MS_TOLD_TO_DETACH)
        return blame_for_network_detach(inquiry, held->state_changed.frame);
    return procedure->response ? blame_for_lost_accept(inquiry) : blame_for_silence(inquiry);
}
