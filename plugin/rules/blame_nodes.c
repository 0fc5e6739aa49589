/* The root cause where a node or a path has told of its own state. */
#include "facts/core_hosts.h"
#include "facts/paths.h"
#include "facts/routing_area.h"
#include "rules/blame.h"

#define BSSGP_BVCI_BLOCKED 9
#define BSSGP_FIRST_PROTOCOL_ERROR 32
#define BSSGP_LAST_PROTOCOL_ERROR 39

static const root_cause_t *blame_for_refusal(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const losses_t *losses = procedure->losses;
    const event_t *lost =
        procedure->response || !procedure->request ? procedure->response : procedure_open_question(procedure);
    if (!losses->refused.frame || !lost || at_most(elapsed(lost->at, losses->refused)) < 0)
        return NULL;
    return blame(inquiry, PARTY_RAN, PROOF(frame_of(lost), losses->refused.frame),
                 "The BSS refuses the frames to the MS: %s", refusal_text(losses->refusal).text);
}

/* Unless the update has gone on over that link, or had failed before. */
static bool has_ended_it(const procedure_t *procedure, const interruption_t *interruption)
{
    const security_t security = procedure_final_security(procedure);
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (event->kind == EVENT_GMM && event->direction == UPLINK && !is_duplicate(event) &&
            elapsed(interruption->at, event->at) > CROSSING)
            return false;
    if (security_has_failed(security) && security.fault != SECURITY_UNANSWERED)
        return false;
    return interruption->by_sgsn || !stalled_before(procedure, interruption->at.time);
}

const root_cause_t *blame_link(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const interruption_t *interruption = &procedure->losses->interruption;
    const root_cause_t *cause = blame_for_refusal(inquiry);
    if (cause || !interruption->trouble || !has_ended_it(procedure, interruption))
        return cause;
    int code = interruption->cause.kind == REFUSAL_BSSGP ? interruption->cause.code : ABSENT;
    bool faults_other_end =
        interruption->trouble == TROUBLE_BSSGP_STATUS &&
        (code == BSSGP_BVCI_BLOCKED || (code >= BSSGP_FIRST_PROTOCOL_ERROR && code <= BSSGP_LAST_PROTOCOL_ERROR));
    party_t party = interruption->by_sgsn != faults_other_end ? PARTY_SGSN : PARTY_RAN;
    const proof_t proof = PROOF(frame_of(procedure->request), interruption->at.frame);
    const sentence_t what = sentence_printf("The %s %s%s%s",
                                            interruption->by_sgsn                      ? "SGSN"
                                            : procedure_access(procedure) == ACCESS_IU ? "RNC"
                                                                                       : "BSS",
                                            trouble_text(interruption->trouble), interruption->cause.kind ? ": " : "",
                                            interruption->cause.kind ? refusal_text(interruption->cause).text : "");
    /* Either end may be the one with the wrong idea of a BVC, and either may reset after the other's restart. */
    bool is_own = interruption->trouble == TROUBLE_RANAP_RESET || interruption->trouble == TROUBLE_BVC_BLOCK;
    return is_own ? blame(inquiry, party, proof, "%s", what.text)
                  : infer(inquiry, party, proof, what.text, "the update ends there");
}

static bool is_for_this_update(const procedure_t *procedure, const path_t *path)
{
    uint32_t server = routing_area_server(request_of(procedure)->common.rai);
    int cause = answer_of(procedure)->cause;
    bool lacks_context = tells_of_no_context(cause);
    if (procedure_outcome(procedure) == OUTCOME_RA_ONLY)
        return path->role == NODE_VLR || path->role == NODE_COUNT;
    if (path->role == NODE_OLD_SGSN || (path->role == NODE_COUNT && server == path->place))
        return may_lack_context(procedure) && (!server || server == path->place);
    return path->role != NODE_VLR && path->role != NODE_GATEWAY &&
           !(lacks_context && (path->role != NODE_COUNT || procedure->scope == SCOPE_INTRA_SGSN)) &&
           !(request_of(procedure)->update_type == UPDATE_PERIODIC && procedure->scope == SCOPE_INTRA_SGSN &&
             !procedure->response);
}

static const outage_t *outage_of(const procedure_t *procedure, const path_t *path)
{
    const event_t *start = procedure->response ? procedure->response : procedure->request;
    const outage_t *outage =
        procedure->request && host_may_be_of(path->local_host, procedure->peers->sgsn)
            ? path_outage(path, MAX(start->at.time - SECOND, procedure->request->at.time), procedure->last->at.time)
            : NULL;
    /* Another node of that role has served the update meanwhile. */
    const event_t *served =
        outage && path->role != NODE_COUNT ? procedure_leg(procedure, path->role).last_answer : NULL;
    if (served && !is_step(served, STEP_CHECK_IMEI_RESULT) && before(outage->from, served->at))
        return NULL;
    return outage && outage->trouble != TROUBLE_RESTART && is_for_this_update(procedure, path) ? outage : NULL;
}

/* By a cause that an SGSN gives when it cannot reach a node, or by a silence that the outage lasts out. */
static bool may_pass_on_outage(const procedure_t *procedure, node_t role, const outage_t *outage)
{
    int cause = answer_of(procedure)->cause;
    if (!procedure->response)
        return outage->from.time <= procedure->request->at.time + CROSSING &&
               outage->to >= procedure->last_request->at.time;
    return !is_message(procedure->response, RAU_REJECT) || cause == CAUSE_NETWORK_FAILURE ||
           cause == CAUSE_UNSPECIFIED || (role == NODE_OLD_SGSN && tells_of_no_context(cause));
}

/* No SGSN gives one of these for a node that it cannot reach. */
static bool is_of_sgsns_own(int cause)
{
    return cause == CAUSE_AREA_NOT_ALLOWED || cause == CAUSE_ROAMING_NOT_ALLOWED ||
           (cause >= CAUSE_FIRST_NEW_CELL && cause < CAUSE_UNSPECIFIED);
}

const root_cause_t *blame_outage(const inquiry_t *inquiry, proof_t proof, const char *what)
{
    const procedure_t *procedure = inquiry->procedure;
    const outage_t *overload =
        node_trouble(procedure->peers->sgsn, false, procedure->first->at.time, procedure->last->at.time);
    const root_cause_t *doubt = NULL;
    for (unsigned i = 0; path_at(i); i++) {
        const path_t *path = path_at(i);
        const outage_t *outage = outage_of(procedure, path);
        if (!outage || is_of_sgsns_own(answer_of(procedure)->cause))
            continue;
        proof.numbers[ROOT_CAUSE_FRAMES - 1] = outage->from.frame;
        bool is_known = path->role != NODE_COUNT &&
                        (path->role != NODE_OLD_SGSN || routing_area_server(request_of(procedure)->common.rai));
        const sentence_t text =
            sentence_printf("The SGSN %s, while %s%s %s", what, is_known ? "the " : "a node behind it",
                            is_known ? node_name(path->role) : "", trouble_text(outage->trouble));
        if (!is_known || !may_pass_on_outage(procedure, path->role, outage)) {
            doubt = blame(inquiry, PARTY_UNKNOWN, proof, "%s. The SGSN's log would tell whether it needed that node",
                          text.text);
            continue;
        }
        root_cause_t *cause = infer(inquiry, party_of_leg(path->role), proof, text.text, "the SGSN cannot ask it");
        cause->node = path->name;
        return cause;
    }
    if (doubt || !overload)
        return doubt;
    proof.numbers[ROOT_CAUSE_FRAMES - 1] = overload->from.frame;
    return blame(inquiry, PARTY_SGSN, proof, "The SGSN %s, and %s", what, trouble_text(overload->trouble));
}
