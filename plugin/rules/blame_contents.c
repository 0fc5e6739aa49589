/* The root cause where each question is answered, and what that brings is of no use. */
#include "rules/blame.h"

static const root_cause_t *blame_by_acknowledgement(const inquiry_t *inquiry, const event_t *acknowledgement)
{
    const refusal_t refusal = refusal_in(acknowledgement);
    const proof_t proof =
        PROOF(frame_of(inquiry->procedure->request), frame_of(acknowledgement), frame_of(inquiry->procedure->response));
    if (refusal_objection(refusal) == OBJECTS_TO_MESSAGE)
        return blame(inquiry, PARTY_OLD_SGSN, proof, "The SGSN cannot use the old SGSN's context: %s",
                     refusal_text(refusal).text);
    return refusal_objection(refusal)
               ? blame(inquiry, PARTY_SGSN, proof, "The SGSN declines the context for a reason of its own: %s",
                       refusal_text(refusal).text)
               : NULL;
}

static bool is_about_subscription(int cause)
{
    return cause == CAUSE_GPRS_NOT_ALLOWED || cause == CAUSE_NO_SERVICE_ALLOWED ||
           (cause >= CAUSE_PLMN_NOT_ALLOWED && cause <= CAUSE_NO_SUITABLE_CELLS);
}

static const root_cause_t *blame_subscription(const inquiry_t *inquiry, unsigned bars, uint32_t frame)
{
    const procedure_t *procedure = inquiry->procedure;
    const proof_t proof = PROOF(frame, frame_of(procedure->request), frame_of(procedure->response));
    if (!is_message(procedure->response, RAU_REJECT) || !is_about_subscription(answer_of(procedure)->cause))
        return NULL;
    access_t access = procedure->response->access;
    if (bars & BARS_PACKET_SERVICE)
        return blame(inquiry, PARTY_HLR, proof, "The subscription is for circuit services only");
    if ((access == ACCESS_IU && bars & BARS_UTRAN) || (access == ACCESS_GB && bars & BARS_GERAN))
        return blame(inquiry, PARTY_HLR, proof, "The subscription's access restriction does not allow %s",
                     access == ACCESS_IU ? "UTRAN" : "GERAN");
    return bars & BARS_SOME_USE ? infer(inquiry, PARTY_HLR, proof,
                                        "The subscription has a barring, a list of zones or a roaming restriction",
                                        "the Reject's cause fits that")
                                : NULL;
}

const root_cause_t *blame_for_contents(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const event_t *empty = NULL;
    bool has_vectors = false;
    const root_cause_t *cause = NULL;
    for (const event_t *event = procedure->first; event && !cause; event = event->next_in_procedure) {
        bool brings_vectors = is_step(event, STEP_FETCH_VECTORS_RESULT) && !refusal_in(event).kind;
        has_vectors |= brings_vectors && (event->values->leg.has_vectors || event->values->leg.snapped);
        if (brings_vectors || is_message(event, AUTHENTICATION_REQUEST) || is_step(event, STEP_UPDATE_LOCATION))
            empty = brings_vectors && !has_vectors ? event : NULL;
        if (is_step(event, STEP_CONTEXT_ACKNOWLEDGE))
            cause = blame_by_acknowledgement(inquiry, event);
        else if (is_step(event, STEP_CANCEL_LOCATION) && event->values->leg.withdraws)
            cause = blame(inquiry, PARTY_HLR, PROOF(frame_of(procedure->request), frame_of(event)),
                          "The HLR withdraws the subscription in mid-update");
        else if (is_message(event, GMM_STATUS) && event->direction == UPLINK &&
                 !(procedure->response && before(procedure->response->at, event->at)))
            cause = infer(inquiry, PARTY_MS, PROOF(frame_of(procedure->request), frame_of(event)),
                          "The MS answers the SGSN's question with a GMM STATUS", "the SGSN gives up after that");
        else if (event->kind == EVENT_LEG && event->values->leg.bars)
            cause = blame_subscription(inquiry, event->values->leg.bars, frame_of(event));
    }
    const deviation_t *barred = deviation_among(procedure->deviations, DEVIATION_BARRED);
    if (!cause && barred && !procedure_leg(procedure, NODE_HLR).first)
        cause = blame_subscription(inquiry, (unsigned)barred->seen, barred->since.frame);
    return cause || !empty ? cause
                           : blame(inquiry, PARTY_HLR,
                                   PROOF(frame_of(procedure->request), frame_of(empty), frame_of(procedure->response)),
                                   "The HLR's answer to Send Authentication Info has no vector");
}
