/* The root cause where the SGSN has answered, and neither security nor a leg has failed. */
#include "rules/blame.h"
#include "rules/request_flaws.h"

static proof_t request_and_answer(const procedure_t *procedure)
{
    return PROOF(frame_of(procedure->request), frame_of(procedure->last_response));
}

static label_t given_cause(const procedure_t *procedure)
{
    int cause = answer_of(procedure)->cause;
    return cause == ABSENT ? label_copy("no cause") : cause_label((unsigned)cause);
}

static const root_cause_t *blame_request(const inquiry_t *inquiry, const finding_t *flaw)
{
    return blame(inquiry, PARTY_MS, request_and_answer(inquiry->procedure), "%s (%s), and so the MS gets %s",
                 finding_kinds[flaw->id].summary, finding_kinds[flaw->id].name, given_cause(inquiry->procedure).text);
}

/* Whatever else refuses it, an MS that is not registered had no update to make. */
const root_cause_t *blame_for_needless_request(const inquiry_t *inquiry)
{
    const finding_t *flaw = request_flaw(inquiry->procedure, FLAW_OF_STATE, inquiry->scope);
    return is_grave(flaw) ? blame_request(inquiry, flaw) : NULL;
}

static const root_cause_t *blame_for_protocol_error(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const finding_t *flaw = flaw_behind_reject(procedure, inquiry->scope);
    if (is_grave(flaw))
        return blame_request(inquiry, flaw);
    if (!request_is_intact(procedure))
        return blame(inquiry, PARTY_UNKNOWN, request_and_answer(procedure),
                     "The SGSN rejects with %s, and the capture lacks the whole Request", given_cause(procedure).text);
    /* Some SGSNs give #111 for any failure behind them. */
    bool may_pass_on = answer_of(procedure)->cause == CAUSE_UNSPECIFIED && procedure->scope != SCOPE_INTRA_SGSN;
    return blame_sgsn_if_seen(inquiry, may_pass_on ? legs_of_registration(procedure) : 0, request_and_answer(procedure),
                              sentence_printf("rejects a flawless Request with %s", given_cause(procedure).text).text);
}

/* #9 and #10: the SGSN has no context for the MS. */
static const root_cause_t *blame_for_missing_context(const inquiry_t *inquiry, const char *what)
{
    const procedure_t *procedure = inquiry->procedure;
    const finding_t *flaw = request_flaw(procedure, FLAW_OF_IDENTITY, inquiry->scope);
    bool about_area =
        flaw && (flaw->id == FINDING_OLD_RAI_DELETED || (flaw->id == FINDING_OLD_RAI_MISMATCH && is_grave(flaw)));
    if (about_area || (is_grave(flaw) && answer_of(procedure)->cause == CAUSE_IDENTITY_UNKNOWN))
        return blame_request(inquiry, flaw);
    const event_t *request = procedure->request;
    if (request && request->has_tlli && !tlli_is_local(request->tlli) && !tlli_is_foreign(request->tlli))
        return infer(inquiry, PARTY_MS, request_and_answer(procedure),
                     "The Request comes on a TLLI that is not made from a P-TMSI", "the SGSN cannot tell whose it is");
    const root_cause_t *cause = blame_by_standing(inquiry);
    if (cause)
        return cause;
    if (procedure->scope == SCOPE_INTRA_SGSN)
        return blame(inquiry, PARTY_UNKNOWN, request_and_answer(procedure),
                     "The SGSN serves the old routing area and has no context for the MS: %s. The MS's last contact "
                     "would tell an absence from a lost context",
                     given_cause(procedure).text);
    return blame_sgsn_if_seen(inquiry, legs_of_registration(procedure) & ~LEG(HLR), request_and_answer(procedure),
                              what);
}

const root_cause_t *blame_for_reject(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    int cause = answer_of(procedure)->cause;
    const sentence_t what = sentence_printf("rejects with %s", given_cause(procedure).text);
    if (is_protocol_error(cause))
        return blame_for_protocol_error(inquiry);
    if (tells_of_no_context(cause))
        return blame_for_missing_context(inquiry, what.text);
    if (cause == CAUSE_CONGESTION)
        return blame(inquiry, PARTY_SGSN, request_and_answer(procedure),
                     "The SGSN's congestion control rejects the update");
    bool is_local = cause >= CAUSE_FIRST_NEW_CELL && cause <= CAUSE_LAST_NEW_CELL;
    return blame_sgsn_if_seen(inquiry, is_local ? 0 : legs_of_registration(procedure), request_and_answer(procedure),
                              what.text);
}

const root_cause_t *blame_for_ra_only(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    if (answer_of(procedure)->cause == CAUSE_SMS_VIA_GPRS && request_of(procedure)->sms_only)
        return blame(inquiry, PARTY_MS, request_and_answer(procedure),
                     "The MS asks for SMS only, for which it needs no MSC");
    return blame_sgsn_if_seen(inquiry, LEG(VLR), request_and_answer(procedure),
                              sentence_printf("accepts for GPRS only, with %s", given_cause(procedure).text).text);
}

static bool has_grave_flaw(const event_t *event)
{
    for (const finding_t *flaw = event->remarks->flaws; flaw; flaw = flaw->next)
        if (is_grave(flaw))
            return true;
    return false;
}

const root_cause_t *blame_for_lost_accept(const inquiry_t *inquiry)
{
    static const char *const defects[] = {
        [DISCARD_UNPROTECTED] = "has no integrity protection",
        [DISCARD_RESERVED_RESULT] = "has a reserved update result",
        [DISCARD_WRONG_REPLAY] = "replays other capabilities than the MS's",
        [DISCARD_STALE_SEQUENCE] = "restarts N(U) without an LLC reset",
        [DISCARD_UNCIPHERED] = "is in plain although ciphering is on",
        [DISCARD_BY_STATUS] = "is malformed",
    };
    const procedure_t *procedure = inquiry->procedure;
    const losses_t *losses = procedure->losses;
    discard_t discard = answer_discard(procedure);
    uint32_t asked_again = procedure->requests > 1 ? frame_of(procedure->last_request) : 0;
    const proof_t proof =
        PROOF(frame_of(procedure->response), losses->status_frame ? losses->status_frame : losses->reported.frame,
              asked_again, procedure->closing.next_request ? procedure->closing.next_request->at.frame : 0);
    if (discard == DISCARD_BY_STATUS && !has_grave_flaw(procedure->last_response))
        return blame(inquiry, PARTY_MS, proof, "The MS refuses a flawless Accept with GMM STATUS #%u",
                     losses->status_cause);
    if (discard == DISCARD_RESET_IGNORED)
        return infer(inquiry, PARTY_MS, proof, "The MS counts its N(U) on after the LLC reset, and drops the Accept",
                     "it keeps asking");
    if (discard == DISCARD_WRONG_TLLI || discard == DISCARD_WRONG_CELL)
        return blame(inquiry, PARTY_SGSN, proof, "The SGSN sends its Accept to %s",
                     discard == DISCARD_WRONG_TLLI ? "the new TLLI, which the MS cannot know yet"
                                                   : "another cell than the MS's");
    if (discard)
        return blame(inquiry, PARTY_SGSN, proof, "The SGSN's Accept %s, so the MS must discard it", defects[discard]);
    if (has_seen(procedure, SEEN_RELEASE_BY_SGSN))
        return blame(inquiry, PARTY_SGSN, proof,
                     "The SGSN releases the connection straight after its Accept, and does not wait for the Complete");
    if (repeat_is_left_unanswered(procedure))
        return blame(inquiry, PARTY_SGSN, proof,
                     "The MS misses the Accept and asks again, and the SGSN does not send it again");
    const root_cause_t *cause = blame_by_radio_log(inquiry, proof);
    return cause ? cause : blame_radio(inquiry, proof, "The Accept is lost between the SGSN and the MS");
}
