/* Names the core network leg behind a failure, and what it has cost. */
#include "facts/leg_failure.h"
#include "rules/evidence.h"

static void leg_failed(const facts_t *facts)
{
    const leg_failure_t leg = procedure_failed_leg(facts->procedure);
    if (leg.fault && (!facts->procedure->response || facts->event == facts->procedure->response))
        flag(facts, "The update failed behind the SGSN: %s", leg_failure_text(leg).text);
}

static void flag_other_cause(const facts_t *facts, bool on_diameter)
{
    const leg_failure_t leg = procedure_failed_leg(facts->procedure);
    refusal_t refusal = refusal_in(leg.answer);
    const fitting_causes_t fitting = refusal_gmm_causes(refusal);
    bool is_diameter = refusal.kind == REFUSAL_DIAMETER || refusal.kind == REFUSAL_DIAMETER_3GPP;
    label_t due = {""};
    if (leg.node != NODE_HLR || is_diameter != on_diameter || answer(facts)->cause == ABSENT)
        return;
    for (const uint8_t *cause = fitting.causes; *cause; cause++) {
        if (*cause == answer(facts)->cause)
            return;
        due = label_printf("%s%s#%u", due.text, cause == fitting.causes ? "" : cause[1] ? ", " : " or ", *cause);
    }
    if (due.text[0])
        flag(facts, "The MS is told #%d; the HLR's answer in frame %u (%s) maps to %s", answer(facts)->cause,
             leg.answer->at.frame, refusal_text(refusal).text, due.text);
}

static void other_cause_than_on_gr(const facts_t *facts)
{
    flag_other_cause(facts, false);
}

static void other_cause_than_on_s6d(const facts_t *facts)
{
    flag_other_cause(facts, true);
}

/* The node's refusal, if the update is accepted all the same and this message is the later of the two. */
static const event_t *refusal_beside_accept(const facts_t *facts, node_t node)
{
    const event_t *accept = facts->procedure->response;
    if (!is_message(accept, RAU_ACCEPT) || (facts->event != accept && !refusal_in(facts->event).kind))
        return NULL;
    const event_t *refusal = procedure_leg(facts->procedure, node).refusal;
    return refusal && facts->event == (before(accept->at, refusal->at) ? refusal : accept) ? refusal : NULL;
}

static void gateway_refuses(const facts_t *facts)
{
    const event_t *refusal = refusal_beside_accept(facts, NODE_GATEWAY);
    uint16_t refused = facts->procedure->legs->lost_nsapis;
    uint16_t lost = asked_has(facts, IE_PDP_STATUS) ? refused & asked(facts)->common.pdp_status : refused;
    if (refusal && (lost || !refused))
        flag(facts, "The update is accepted, but the subscriber loses %s%s: the gateway refuses in frame %u (%s)",
             lost ? "the PDP context of NSAPI " : "a PDP context", lost ? nsapi_label(lost).text : "",
             refusal->at.frame, refusal_text(refusal_in(refusal)).text);
}

/* Its own retransmissions show that the SGSN has had no answer. */
static void gateway_is_silent(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const leg_t leg = procedure_leg(procedure, NODE_GATEWAY);
    unsigned repeats = 0;
    for (const event_t *event = leg.unanswered; event; event = event->next_in_procedure)
        repeats += is_step(event, leg.unanswered->type) && event->values->leg.is_repeat &&
                   !may_coincide(event->at, leg.unanswered->at);
    if (!leg.refusal && repeats > 0 && (!leg.last_answer || before(leg.last_answer->at, leg.last_question->at)) &&
        (repeats > 1 || procedure_dropped_nsapis(procedure)))
        flag(facts,
             "The update is accepted, but the subscriber loses a PDP context: the gateway does not answer the request "
             "in frame %u",
             leg.unanswered->at.frame);
}

static void hlr_refuses(const facts_t *facts)
{
    const leg_t leg = procedure_leg(facts->procedure, NODE_HLR);
    const fitting_causes_t fitting = refusal_gmm_causes(refusal_in(leg.refusal));
    if (is_step(leg.refusal, STEP_UPDATE_LOCATION_RESULT) && leg.last_question &&
        before(leg.refusal->at, facts->event->at) && !leg.unanswered && leg.last_answer == leg.refusal &&
        fitting.causes[0] && fitting.causes[0] != CAUSE_NETWORK_FAILURE && !facts->procedure->emergency &&
        (!is_rerouted(facts->procedure) || before(procedure_presented(facts->procedure)->at, leg.last_question->at)))
        flag(facts, "The HLR refuses the subscriber in frame %u (%s); a Reject was due", leg.refusal->at.frame,
             refusal_text(refusal_in(leg.refusal)).text);
}

static void scf_releases(const facts_t *facts)
{
    const event_t *refusal = refusal_beside_accept(facts, NODE_SCF);
    if (refusal_in(refusal).kind == REFUSAL_CAMEL_RELEASE)
        flag(facts, "The update is accepted, but the gsmSCF releases the session or a PDP context in frame %u",
             refusal->at.frame);
}

// clang-format off
const rule_t failed_leg_rules[] = {
    RULE(CORE_FAILURE, ON_ANSWER | ON_ENDING(NO_ANSWER), NETWORK, FLOW, NOTHING, leg_failed),
    RULE(CAUSE_MISMATCH, ON_REJECT, NETWORK, "TS 24.008 annex G", PAIR, other_cause_than_on_gr),
    RULE(CAUSE_MISMATCH, ON_REJECT, NETWORK, "TS 29.272 annex A", PAIR, other_cause_than_on_s6d),
    RULE(CONTEXT_LOST, ON_ACCEPT | ON_LEG, NETWORK, FLOW, COURSE, gateway_refuses),
    RULE(CONTEXT_LOST, ON_ACCEPT, NETWORK, FLOW, COURSE, gateway_is_silent),
    RULE(ACCEPTED_DESPITE_REFUSAL, ON_ACCEPT, NETWORK, FLOW, PAIR, hlr_refuses),
    RULE(CONTEXT_LOST, ON_ACCEPT | ON_LEG, NETWORK, FLOW, COURSE, scf_releases, AS(NOTE)),
    END_OF_RULES,
};
// clang-format on
