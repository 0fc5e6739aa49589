/* The order in which the suspects are heard. */
#include "rules/blame.h"
#include "rules/verdict.h"

/* The SGSN goes by a lookup that failed for an earlier update. */
static const root_cause_t *blame_earlier_lookup(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    int cause = answer_of(procedure)->cause;
    /* An HLR that has answered gives no context, and its dialogue may be that of the attach which follows. */
    bool fits =
        tells_of_no_context(cause) || (cause == CAUSE_NETWORK_FAILURE && !deciding_leg(procedure, NODE_HLR).first);
    if (!fits || !procedure->legs->unresolved_frame || !may_lack_context(procedure) ||
        deciding_leg(procedure, NODE_DNS).first)
        return NULL;
    return infer(inquiry, PARTY_DNS,
                 PROOF(procedure->legs->unresolved_frame, frame_of(procedure->request), frame_of(procedure->response)),
                 sentence_printf("The lookup of old area %s has failed before, and the SGSN does not try again",
                                 rai_label(request_of(procedure)->common.rai).text)
                     .text,
                 "that answer may still be cached");
}

static const root_cause_t *blame_unread_answer(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    if (procedure_ending(procedure) != ENDING_CIPHERED_IN_VAIN)
        return NULL;
    return blame(
        inquiry, PARTY_UNKNOWN,
        PROOF(frame_of(procedure->request), frame_of(procedure->last_request),
              procedure->closing.next_request->at.frame),
        "The MS does not act on the SGSN's ciphered frames. The key would tell a loss on the radio from a wrong key");
}

const root_cause_t *verdict_on_cause(const procedure_t *procedure, wmem_allocator_t *scope)
{
    static const root_cause_t *(*const suspects[OUTCOME_COUNT][8])(const inquiry_t *) = {
        [OUTCOME_RA_ONLY] = {blame_leg, blame_for_ra_only},
        [OUTCOME_REJECTED] = {blame_for_needless_request, blame_for_security, blame_leg, blame_for_contents,
                              blame_for_open_command, blame_earlier_lookup, blame_for_reject},
        [OUTCOME_NO_RESPONSE] = {blame_link, blame_for_departure, blame_access, blame_for_security, blame_for_silence},
        [OUTCOME_ABORTED] = {blame_link, blame_for_departure, blame_access, blame_for_security, blame_for_abort},
        [OUTCOME_INCOMPLETE] = {blame_unread_answer, blame_link, blame_for_departure, blame_for_security,
                                blame_for_lost_accept},
    };
    outcome_t outcome = procedure_outcome(procedure);
    const root_cause_t *cause = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(suspects[outcome]) && suspects[outcome][i] && !cause; i++)
        cause = suspects[outcome][i](&(inquiry_t){procedure, scope});
    return cause;
}
