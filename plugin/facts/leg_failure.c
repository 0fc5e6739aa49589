#include "facts/leg_failure.h"

#include "base/settings.h"

/* An SGSN that goes on sooner was not waiting for that node, and the capture has lost the answer. */
#define SHORTEST_PATIENCE SECOND

static nanos_t end_of_wait(const procedure_t *procedure)
{
    if (procedure->response)
        return procedure->last_response->at.time;
    return procedure->closing.stop == STOP_NONE ? clock_reached() : procedure->closing.stopped_at;
}

static bool was_waited_for(const procedure_t *procedure, const event_t *question)
{
    bool is_last_step = procedure->response && question->next_in_procedure == procedure->response;
    return is_last_step || end_of_wait(procedure) - question->at.time >= SHORTEST_PATIENCE;
}

static bool is_too_slow(const procedure_t *procedure, leg_t leg)
{
    nanos_t time = leg.slowest[0] ? leg.slowest[1]->at.time - leg.slowest[0]->at.time : 0;
    return time >= CROSSING && (leg.slowest[1]->at.time >= end_of_wait(procedure) ||
                                (!procedure->response && time >= (nanos_t)settings.t3330 * SECOND));
}

leg_t deciding_leg(const procedure_t *procedure, node_t node)
{
    const event_t *start = procedure->first;
    const event_t *end = NULL;
    bool answered = false;
    bool handed_back = false;
    for (const event_t *event = start; is_rerouted(procedure) && event && !end; event = event->next_in_procedure) {
        if (event->part == PART_REROUTED_REQUEST || (event->part == PART_REPEATED_REQUEST && handed_back))
            *(answered ? &end : &start) = event;
        handed_back = event->part == PART_HANDED_BACK || (handed_back && !is_message(event, RAU_REQUEST));
        answered |= event == procedure->response;
    }
    const leg_t leg = leg_among(start, end, node);
    /* Where all refuse, the one that has asked the HLR is the subscriber's own operator's. */
    return node == NODE_HLR && !leg.first && is_refused_by_all(procedure) ? leg_among(procedure->first, NULL, node)
                                                                          : leg;
}

bool may_lack_context(const procedure_t *procedure)
{
    return procedure->scope == SCOPE_UNKNOWN ||
           (is_rerouted(procedure) && !deciding_leg(procedure, NODE_OLD_SGSN).first);
}

static leg_failure_t failure_of(const procedure_t *procedure, node_t node)
{
    const leg_t leg = deciding_leg(procedure, node);
    /* A gateway's refusal costs a PDP context, and never the update (TS 23.060 6.9.1.2.2). */
    if (leg.refusal && node != NODE_GATEWAY)
        return (leg_failure_t){LEG_REFUSES, node, leg.last_question, leg.refusal};
    if (leg.unanswered && was_waited_for(procedure, leg.unanswered))
        return (leg_failure_t){LEG_SILENT, node, leg.unanswered, NULL};
    if (is_too_slow(procedure, leg))
        return (leg_failure_t){LEG_SLOW, node, leg.slowest[0], leg.slowest[1]};
    return (leg_failure_t){.fault = LEG_SOUND};
}

/* Without the context, an SGSN may identify the MS itself and go on with the HLR. */
static bool is_overcome(const procedure_t *procedure, leg_failure_t failure)
{
    const event_t *hlr = deciding_leg(procedure, NODE_HLR).last_question;
    const event_t *last = failure.answer ? failure.answer : failure.question;
    int cause = answer_of(procedure)->cause;
    if (failure.node == NODE_DNS && deciding_leg(procedure, NODE_OLD_SGSN).first)
        return true;
    return (failure.node == NODE_DNS || failure.node == NODE_OLD_SGSN) && hlr && hlr->at.time > last->at.time &&
           !tells_of_no_context(cause);
}

leg_failure_t procedure_leg_failure(const procedure_t *procedure)
{
    static const node_t suspects[] = {NODE_HLR, NODE_OLD_SGSN, NODE_DNS, NODE_SCF, NODE_VLR, NODE_RNC, NODE_GATEWAY};
    if (procedure->legs == &no_legs)
        return (leg_failure_t){.fault = LEG_SOUND};
    bool ra_only = procedure_outcome(procedure) == OUTCOME_RA_ONLY;
    FOR_EACH (node_t, node, suspects) {
        if ((ra_only && *node != NODE_VLR) || (procedure->response && *node == NODE_GATEWAY))
            continue;
        const leg_failure_t failure = failure_of(procedure, *node);
        if (failure.fault && !is_overcome(procedure, failure))
            return failure;
    }
    return (leg_failure_t){.fault = LEG_SOUND};
}

leg_failure_t procedure_failed_leg(const procedure_t *procedure)
{
    outcome_t outcome = procedure->legs == &no_legs ? OUTCOME_OPEN : procedure_outcome(procedure);
    bool let_down = outcome == OUTCOME_RA_ONLY || outcome == OUTCOME_REJECTED || outcome == OUTCOME_NO_RESPONSE;
    return let_down ? procedure_leg_failure(procedure) : (leg_failure_t){.fault = LEG_SOUND};
}

sentence_t leg_failure_text(leg_failure_t failure)
{
    const char *node = node_name(failure.node);
    if (failure.fault == LEG_REFUSES)
        return sentence_printf("%s: %s", node, refusal_text(refusal_in(failure.answer)).text);
    return sentence_printf(failure.fault == LEG_SILENT ? "no answer from the %s" : "a late answer from the %s", node);
}
