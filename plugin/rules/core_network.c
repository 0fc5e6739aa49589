/* The update against its core network legs. */
#include "rules/evidence.h"

/* The contexts in acknowledged LLC mode that outlive the move, if the move is one that resets LLC (9.4.15.4). */
static uint16_t owed_nsapis(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const legs_t *legs = procedure->legs;
    if (procedure_access(procedure) != ACCESS_GB || procedure->opening.mapped || has_foreign_context(procedure) ||
        !(procedure->scope == SCOPE_INTER_SGSN || procedure->opening.from_iu))
        return 0;
    uint16_t owed = legs->contexts_from_sgsn ? legs->contexts.acknowledged : procedure->setting.acknowledged_nsapis;
    if (asked_has(facts, IE_PDP_STATUS))
        owed &= asked(facts)->common.pdp_status;
    if (has(facts, IE_PDP_STATUS))
        owed &= sent(facts)->pdp_status;
    return owed & (uint16_t)~legs->lost_nsapis;
}

/* The MS has only just left another attempt, which the transfer may be for. */
static bool transfer_may_be_earlier(const procedure_t *procedure)
{
    const past_attempt_t *last = previous_attempt(procedure->history);
    return last && procedure->request && may_coincide(last->last_request, procedure->request->at);
}

static void expect_list(const facts_t *facts)
{
    uint16_t owed = owed_nsapis(facts);
    if (owed && lacks(facts, IE_NPDU))
        flag_with_doubt(
            facts, transfer_may_be_earlier(facts->procedure),
            "The Accept has no Receive N-PDU Number list; one was due, because NSAPI %s uses acknowledged LLC and the "
            "MS comes from %s",
            nsapi_label(owed).text, facts->procedure->scope == SCOPE_INTER_SGSN ? "another SGSN" : "Iu");
}

static void list_for_transferred_contexts(const facts_t *facts)
{
    if (facts->procedure->legs->contexts_from_sgsn)
        expect_list(facts);
}

/* A mode learnt from an activation may have been changed in a frame that the capture lost. */
static void list_for_activated_contexts(const facts_t *facts)
{
    if (!facts->procedure->legs->contexts_from_sgsn)
        expect_list(facts);
}

static void nsapi_omitted(const facts_t *facts)
{
    uint16_t omitted = has(facts, IE_NPDU) ? owed_nsapis(facts) & (uint16_t)~event_npdus(facts->event)->nsapis : 0;
    if (omitted)
        flag(facts, "The Accept's N-PDU list leaves out NSAPI %s; an entry was due, because it uses acknowledged LLC",
             nsapi_label(omitted).text);
}

static void number_differs(const facts_t *facts)
{
    const legs_t *legs = facts->procedure->legs;
    const npdu_list_t *list = event_npdus(facts->event);
    if (has_foreign_context(facts->procedure))
        return;
    uint16_t comparable =
        list->nsapis & legs->contexts.known & (legs->contexts_from_sgsn ? owed_nsapis(facts) : UINT16_MAX);
    for (unsigned nsapi = 0; comparable && nsapi < NSAPI_COUNT; nsapi++)
        if (comparable >> nsapi & 1 && list->numbers[nsapi] != legs->contexts.receive[nsapi])
            flag(facts, "The Accept has Receive N-PDU Number %u for NSAPI %u; the transferred one, %u, was due",
                 list->numbers[nsapi], nsapi, legs->contexts.receive[nsapi]);
}

/* Coming from an MME, which a mapped identity shows, is how ISR gets activated. */
static void isr_between_sgsns(const facts_t *facts)
{
    if (facts->procedure->scope == SCOPE_INTER_SGSN && !facts->procedure->opening.mapped &&
        has_result(answer(facts), RESULT_ISR))
        flag(facts, "ISR is activated in an inter-SGSN update; no ISR was due");
}

/* The VLR's answer, if that had come by the time of the Accept. */
static const event_t *gs_answer(const facts_t *facts)
{
    const leg_t vlr = procedure_leg(facts->procedure, NODE_VLR);
    return vlr.last_answer && !vlr.unanswered && !before(facts->event->at, vlr.last_answer->at) ? vlr.last_answer
                                                                                                : NULL;
}

static void combined_although_refused(const facts_t *facts)
{
    const event_t *vlr = gs_answer(facts);
    if (is_step(vlr, STEP_GS_REJECT) && has_result(answer(facts), RESULT_COMBINED))
        flag(facts, "The result is combined although the VLR refused in frame %u; \"RA updated\" with a cause was due",
             vlr->at.frame);
}

static void periodic_not_combined(const facts_t *facts)
{
    const event_t *vlr = gs_answer(facts);
    if (asked(facts)->update_type == UPDATE_PERIODIC && is_step(vlr, STEP_GS_ACCEPT) &&
        !has_result(answer(facts), RESULT_COMBINED))
        flag(facts,
             "The result is \"RA updated\" although the VLR accepted in frame %u; \"combined RA/LA updated\" was due",
             vlr->at.frame);
}

static label_t hex_label(int64_t value, int digits)
{
    return value == ABSENT ? label_copy("none") : label_printf("0x%0*x", digits, (uint32_t)value);
}

static void tmsi_differs(const facts_t *facts)
{
    const event_t *vlr = gs_answer(facts);
    int64_t given = answer(facts)->gives_tmsi ? (int64_t)answer(facts)->tmsi : ABSENT;
    int64_t due = facts->procedure->legs->vlr_tmsi;
    if (is_step(vlr, STEP_GS_ACCEPT) && sent(facts)->whole && given != due)
        flag(facts, "The Accept has TMSI %s; %s was due, as from the VLR in frame %u", hex_label(given, 8).text,
             hex_label(due, 8).text, vlr->at.frame);
}

static void periodic_fetches_context(const facts_t *facts)
{
    if (asked(facts)->update_type == UPDATE_PERIODIC && !facts->procedure->opening.mapped &&
        !is(facts, TRAIT_AFTER_OFFLOAD))
        flag(facts, "The SGSN fetches the context for a periodic update, which is due to stay within one SGSN");
}

static void flag_difference(const facts_t *facts, const char *what, label_t seen, label_t due)
{
    flag(facts, "The context request has %s %s; %s from the Request in frame %u was due", what, seen.text, due.text,
         facts->procedure->request->at.frame);
}

static void context_request_differs(const facts_t *facts)
{
    const context_request_t *context = &facts->event->values->context_request;
    const common_values_t *request = &asked(facts)->common;
    uint32_t identity = facts->procedure->opening.identity;
    if (context->identity != ABSENT && identity && ptmsi_key((uint32_t)context->identity) != identity)
        flag_difference(facts, "identity", hex_label(context->identity, 8), label_printf("P-TMSI 0x%08x", identity));
    if (context->rai && request->rai && context->rai != request->rai)
        flag_difference(facts, "old RAI", rai_label(context->rai), rai_label(request->rai));
    /* An SGSN that has authenticated the MS asks by IMSI, and needs no signature. */
    if (request->whole && context->signature != request->signature &&
        !((context->has_imsi || context->leg.snapped) && context->signature == ABSENT))
        flag_difference(facts, "signature", hex_label(context->signature, 6), hex_label(request->signature, 6));
}

static void context_of_another(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const event_t *first = procedure->first;
    if (!is_step(facts->event, STEP_CONTEXT_RESPONSE) || !has_foreign_context(procedure))
        return;
    while (first && (!is_step(first, STEP_CONTEXT_RESPONSE) || refusal_in(first).kind))
        first = first->next_in_procedure;
    if (first == facts->event)
        flag(facts, "The transferred context is that of IMSI %s; the MS's own, IMSI %s, was due",
             imsi_label(procedure->legs->context_imsi).text,
             imsi_label(subscriber_root(procedure->subscriber)->imsi).text);
}

// clang-format off
const rule_t core_network_rules[] = {
    RULE(NPDU_MISSING_IN_ACCEPT, ON_ACCEPT, NETWORK, "9.4.15.4", PAIR, list_for_transferred_contexts),
    RULE(NPDU_MISSING_IN_ACCEPT, ON_ACCEPT, NETWORK, "9.4.15.4", HISTORY, list_for_activated_contexts, AS(WARNING)),
    RULE(NPDU_NSAPI_OMITTED, ON_ACCEPT, NETWORK, FLOW, PAIR, nsapi_omitted),
    RULE(NPDU_NUMBER_MISMATCH, ON_ACCEPT, NETWORK, FLOW, PAIR, number_differs),
    RULE(ISR_INTER_SGSN, ON_ACCEPT, NETWORK, FLOW, PAIR, isr_between_sgsns),
    RULE(COMBINED_AFTER_GS_REJECT, ON_ACCEPT, NETWORK, FLOW, PAIR, combined_although_refused),
    RULE(RESULT_UNEXPECTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, periodic_not_combined, AS(NOTE)),
    RULE(TMSI_MISMATCH, ON_ACCEPT, NETWORK, FLOW, PAIR, tmsi_differs),
    RULE(PERIODIC_INTER_SGSN, ON_PART(CONTEXT_REQUEST), NETWORK, "TS 23.060 6.9.1.2", PAIR, periodic_fetches_context),
    RULE(CONTEXT_REQUEST_MISMATCH, ON_PART(CONTEXT_REQUEST), NETWORK, FLOW, PAIR, context_request_differs),
    RULE(CONTEXT_IMSI_MISMATCH, ON_LEG, NETWORK, FLOW, COURSE, context_of_another),
    END_OF_RULES,
};
// clang-format on
