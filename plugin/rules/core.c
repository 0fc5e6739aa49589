/* The update against its core network legs. */
#include "rules/rule.h"

static const core_t *core_of(const scene_t *scene)
{
    static const core_t none = {.vlr_tmsi = ABSENT};
    return scene->procedure->core ? scene->procedure->core : &none;
}

/* The contexts in acknowledged LLC mode that outlive the move, if the move is one that resets LLC (9.4.15.4). */
static uint16_t owed_nsapis(const scene_t *scene)
{
    const procedure_t *procedure = scene->procedure;
    const core_t *core = core_of(scene);
    const sessions_t *sessions = scene->ms->sessions;
    if (procedure->access != ACCESS_GB || procedure->asked.mapped ||
        !(procedure->scope == SCOPE_INTER_SGSN || procedure->from_iu))
        return 0;
    uint16_t owed = sessions ? sessions->acknowledged : 0;
    if (core->contexts_from_sgsn)
        owed = core->contexts.acknowledged;
    if (asked_has(scene, IE_PDP_STATUS))
        owed &= procedure->asked.common.pdp_status;
    if (has(scene, IE_PDP_STATUS))
        owed &= scene->values->common.pdp_status;
    return owed & (uint16_t)~core->lost_nsapis;
}

static void npdu_list(const scene_t *scene)
{
    const core_t *core = core_of(scene);
    const npdu_list_t *list = &scene->values->npdu;
    uint16_t owed = owed_nsapis(scene);
    /* A mode learnt from an activation may have been changed in a frame that the capture lost. */
    if (owed && lacks(scene, IE_NPDU))
        flag(scene, FINDING_NPDU_MISSING_IN_ACCEPT, core->contexts_from_sgsn ? SEVERITY_USUAL : SEVERITY_WARNING,
             "The Accept has no Receive N-PDU Number list; one was due, because NSAPI %s uses acknowledged LLC and the "
             "MS "
             "comes from %s",
             nsapi_label(owed).text, scene->procedure->scope == SCOPE_INTER_SGSN ? "another SGSN" : "Iu");
    if (!has(scene, IE_NPDU))
        return;
    if (owed & ~list->nsapis)
        flag(scene, FINDING_NPDU_NSAPI_OMITTED, SEVERITY_USUAL,
             "The Accept's N-PDU list leaves out NSAPI %s; an entry was due, because it uses acknowledged LLC",
             nsapi_label(owed & (uint16_t)~list->nsapis).text);
    uint16_t comparable = list->nsapis & core->contexts.known & (core->contexts_from_sgsn ? owed : 0xFFFF);
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++)
        if (comparable >> nsapi & 1 && list->numbers[nsapi] != core->contexts.receive[nsapi])
            flag(scene, FINDING_NPDU_NUMBER_MISMATCH, SEVERITY_USUAL,
                 "The Accept has Receive N-PDU Number %u for NSAPI %u; the transferred one, %u, was due",
                 list->numbers[nsapi], nsapi, core->contexts.receive[nsapi]);
}

/* Coming from an MME, which a mapped identity shows, is how ISR gets activated. */
static void isr(const scene_t *scene)
{
    if (scene->procedure->scope == SCOPE_INTER_SGSN && !scene->procedure->asked.mapped &&
        has_result(&scene->values->answer, RESULT_ISR))
        flag(scene, FINDING_ISR_INTER_SGSN, SEVERITY_USUAL, "ISR is activated in an inter-SGSN update; no ISR was due");
}

static void gs_result(const scene_t *scene)
{
    const core_t *core = core_of(scene);
    const leg_t *vlr = &core->legs[NODE_VLR];
    const gmm_values_t *values = scene->values;
    if (!vlr->last_answer || vlr->waiting)
        return;
    if (vlr->refusal != ABSENT && has_result(&values->answer, RESULT_COMBINED))
        flag(scene, FINDING_COMBINED_AFTER_GS_REJECT, SEVERITY_USUAL,
             "The result is combined although the VLR refused in frame %u; \"RA updated\" with a cause was due",
             vlr->last_answer->frame);
    if (vlr->refusal != ABSENT || !values->common.whole)
        return;
    int64_t given = values->answer.gives_tmsi ? (int64_t)values->tmsi : ABSENT;
    if (given != core->vlr_tmsi)
        flag(scene, FINDING_TMSI_MISMATCH, SEVERITY_USUAL,
             "The Accept has TMSI %s; %s was due, as from the VLR in frame %u",
             given == ABSENT ? "none" : label_printf("0x%08x", values->tmsi).text,
             core->vlr_tmsi == ABSENT ? "none" : label_printf("0x%08x", (uint32_t)core->vlr_tmsi).text,
             vlr->last_answer->frame);
}

void check_core(const scene_t *scene)
{
    static const rule_t rules[] = {npdu_list, isr, gs_result};
    FOR_EACH (rule_t, rule, rules)
        (*rule)(scene);
}

static label_t signature_label(int64_t signature)
{
    return signature == ABSENT ? label_copy("none") : label_printf("0x%06x", (unsigned)signature);
}

static void context_request_differs(const scene_t *scene, const char *what, label_t seen, label_t due)
{
    flag(scene, FINDING_CONTEXT_REQUEST_MISMATCH, SEVERITY_USUAL,
         "The context request has %s %s; %s from the Request in frame %u was due", what, seen.text, due.text,
         scene->procedure->request->frame);
}

void rules_on_context_request(const scene_t *scene, const leg_message_t *message)
{
    const request_values_t *request = &scene->procedure->asked;
    const common_values_t *sent = &request->common;
    if (request->update_type == UPDATE_PERIODIC && !request->mapped)
        flag(scene, FINDING_PERIODIC_INTER_SGSN, SEVERITY_USUAL,
             "The SGSN fetches the context for a periodic update, which is due to stay within one SGSN");
    if (message->identity != ABSENT && sent->ptmsi && ptmsi_key((uint32_t)message->identity) != sent->ptmsi)
        context_request_differs(scene, "identity", label_printf("0x%08x", (uint32_t)message->identity),
                                label_printf("P-TMSI 0x%08x", sent->ptmsi));
    if (message->rai && sent->rai && message->rai != sent->rai)
        context_request_differs(scene, "old RAI", rai_label(message->rai), rai_label(sent->rai));
    /* An SGSN that has authenticated the MS asks by IMSI, and needs no signature. */
    if (sent->whole && message->signature != sent->signature && !(message->imsi && message->signature == ABSENT))
        context_request_differs(scene, "signature", signature_label(message->signature),
                                signature_label(sent->signature));
}
