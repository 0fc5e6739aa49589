/* The signs of trouble that keep the SGSN, or the radio, from being inferred. */
#include "facts/paths.h"
#include "rules/blame.h"

/* One more may be for a reply that has crossed it, or for a resynchronisation. */
#define FEWEST_VAIN_REPLIES 3
/* A BSS that has failed is back after this time. */
#define TIME_TO_RECOVER (120 * SECOND)

static bool replies_in_vain(const procedure_t *procedure)
{
    unsigned responses = 0;
    unsigned identities = 0;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        responses +=
            is_message(event, AUTHENTICATION_RESPONSE) && event->response != RESPONSE_RIGHT && !is_duplicate(event);
        identities += is_message(event, IDENTITY_RESPONSE) && !is_duplicate(event);
    }
    return MAX(responses, identities) >= FEWEST_VAIN_REPLIES;
}

static const outage_t *ran_overload(const procedure_t *procedure)
{
    return node_trouble(procedure->peers->ran_node, false, procedure->first->at.time, procedure->last->at.time);
}

const root_cause_t *doubt_about_sgsn(const inquiry_t *inquiry, unsigned legs, proof_t proof, const char *what)
{
    const procedure_t *procedure = inquiry->procedure;
    const losses_t *losses = procedure->losses;
    if (procedure->request && procedure->request->damaged && procedure->last_request->damaged && !procedure->response)
        return blame(inquiry, PARTY_UNKNOWN, proof,
                     "The SGSN %s, and the Request's FCS fails. A second tap would tell the MS from the capture", what);
    if (replies_in_vain(procedure))
        return infer(inquiry, PARTY_MS, proof,
                     sentence_printf("The SGSN asks the MS the same again and again, and then %s", what).text,
                     "its replies are of no use to the SGSN");
    const deviation_t *open = deviation_among(procedure->deviations, DEVIATION_OPEN_QUESTION);
    if (open && legs && !procedure_leg(procedure, open->seen).first) {
        proof.numbers[ROOT_CAUSE_FRAMES - 1] = open->since.frame;
        return infer(inquiry, party_of_leg(open->seen), proof, sentence_printf("The SGSN %s", what).text,
                     "its question from the attempt before is still open");
    }
    /* On Gb only a frame to the MS draws that report. */
    if (!procedure->response && losses->contact_lost && procedure_access(procedure) == ACCESS_GB &&
        procedure->request && elapsed(procedure->last_request->at, losses->reported) <= at_most(SECOND))
        return infer(inquiry, PARTY_RADIO, proof,
                     sentence_printf("The SGSN %s, while the BSS reports lost contact", what).text,
                     "it cannot reach the MS");
    if (legs & LEG(DNS) && procedure_leg(procedure, NODE_DNS).last_answer)
        return blame(
            inquiry, PARTY_UNKNOWN, proof,
            "The SGSN %s, and asks no node after its lookup. Its log would tell whether the DNS's answer was of use",
            what);
    if (!procedure->response && ran_overload(procedure))
        return blame(inquiry, PARTY_UNKNOWN, proof,
                     "The SGSN %s, while the RAN tells it to hold back. Its log would tell whether it has done so",
                     what);
    return NULL;
}

/* An MS that leaves for LTE is reported lost too. */
const root_cause_t *blame_lost_contact(const inquiry_t *inquiry, proof_t proof, const char *what)
{
    const procedure_t *procedure = inquiry->procedure;
    const next_request_t *next_request = procedure->closing.next_request;
    bool may_be_on_lte = next_request ? next_request->mapped
                                      : procedure->opening.mapped || request_of(procedure)->capabilities & CAN_EPC;
    return may_be_on_lte
               ? infer(inquiry, PARTY_RADIO, proof, what, "nothing shows that the MS had left for LTE by then")
               : blame(inquiry, PARTY_RADIO, proof, "%s", what);
}

const root_cause_t *blame_radio(const inquiry_t *inquiry, proof_t proof, const char *what)
{
    const procedure_t *procedure = inquiry->procedure;
    const interruption_t *interruption = &procedure->losses->interruption;
    const outage_t *restart = node_trouble(procedure->peers->ran_node, true, procedure->first->at.time,
                                           procedure->last->at.time + TIME_TO_RECOVER);
    if (procedure->losses->contact_lost)
        return blame_lost_contact(inquiry, proof, what);
    if (interruption->trouble && !interruption->by_sgsn)
        return infer(inquiry, PARTY_RAN, proof, what,
                     label_printf("it %s meanwhile", trouble_text(interruption->trouble)).text);
    if (restart && restart->trouble == TROUBLE_NS_RESET)
        return infer(inquiry, PARTY_RAN, proof, what, "it resets its NS-VC soon after");
    if (ran_overload(procedure))
        return blame(inquiry, PARTY_UNKNOWN, proof,
                     "%s, while the RAN reports an overload. Its log would tell whether it was sent", what);
    if (may_have_gone(procedure))
        return blame(inquiry, PARTY_UNKNOWN, proof, "%s. A log of the radio would tell a loss from an MS that has left",
                     what);
    return infer(inquiry, PARTY_RADIO, proof, what, "the SGSN's message is sound and the RAN reports no fault");
}
