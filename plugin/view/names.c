#include "view/names.h"

#include "message/message.h"

const value_string ms_state_names[] = {
    {MS_NORMAL_SERVICE, "GMM-REGISTERED.NORMAL-SERVICE"},
    {MS_ATTEMPTING_TO_UPDATE, "GMM-REGISTERED.ATTEMPTING-TO-UPDATE"},
    {MS_ATTEMPTING_TO_UPDATE_MM, "GMM-REGISTERED.ATTEMPTING-TO-UPDATE-MM"},
    {MS_LIMITED_SERVICE, "GMM-REGISTERED.LIMITED-SERVICE"},
    {MS_DEREGISTERED, "GMM-DEREGISTERED"},
    {0, NULL},
};

const value_string update_status_names[] = {
    {GU1_UPDATED, "GU1 UPDATED"},
    {GU2_NOT_UPDATED, "GU2 NOT UPDATED"},
    {GU3_ROAMING_NOT_ALLOWED, "GU3 ROAMING NOT ALLOWED"},
    {0, NULL},
};

const char *access_key(access_t access)
{
    static const char *const keys[] = {NULL, "gb", "iu"};
    return keys[access];
}

const char *update_type_key(update_type_t type)
{
    static const char *const keys[UPDATE_TYPE_COUNT] = {"ra", "combined", "combined_imsi_attach", "periodic",
                                                        "reserved"};
    return keys[type];
}

const char *scope_key(scope_t scope)
{
    static const char *const keys[SCOPE_COUNT] = {NULL, "intra_sgsn", "inter_sgsn"};
    return keys[scope];
}

const char *outcome_key(outcome_t outcome)
{
    static const char *const keys[OUTCOME_COUNT] = {"accepted", "ra_only",    "rejected", "no_response",
                                                    "aborted",  "incomplete", "ciphered", "open"};
    return keys[outcome];
}

const char *leg_key(node_t leg)
{
    static const char *const keys[NODE_COUNT] = {
        [NODE_OLD_SGSN] = "old_sgsn", "gateway", "hlr", "vlr", "rnc", "dns", "scf"};
    return keys[leg];
}

const char *trait_key(trait_t trait)
{
    static const char *const keys[TRAIT_COUNT] = {"from_lte", "rerouted", "after_handover", "offloaded",
                                                  "after_offload"};
    return keys[trait];
}

const char *basis_key(basis_t basis)
{
    static const char *const keys[] = {[BASIS_SHOWN] = "shown", [BASIS_INFERRED] = "inferred"};
    return keys[basis];
}

const char *party_key(party_t party)
{
    static const char *const keys[PARTY_COUNT] = {"ms",  "radio",   "ran", "sgsn", "old_sgsn", "hlr",
                                                  "vlr", "gateway", "dns", "scf",  "unknown"};
    return keys[party];
}

rai_t procedure_place(const procedure_t *procedure)
{
    rai_t accepted = procedure_has_trait(procedure, TRAIT_OFFLOADED) ? 0 : answer_of(procedure)->common.rai;
    return !procedure->cell && accepted ? accepted : procedure_area(procedure);
}

label_t cell_label(const procedure_t *procedure)
{
    if (!procedure->cell || procedure->cell_id == ABSENT)
        return (label_t){""};
    return label_printf("%s %s %d", rai_label(procedure->cell).text,
                        procedure_access(procedure) == ACCESS_IU ? "SAC" : "CI", procedure->cell_id);
}

label_t model_label(const procedure_t *procedure)
{
    const int tac_digits = 8; /* TS 23.003 6.2.1 */
    imei_t imei = subscriber_root(procedure->subscriber)->imei;
    return imei ? label_printf("TAC %.*s", tac_digits, imei_label(imei).text) : (label_t){""};
}

label_t home_network_label(const procedure_t *procedure)
{
    imsi_t imsi = subscriber_root(procedure->subscriber)->imsi;
    rai_t area = procedure->cell ? procedure->cell : request_of(procedure)->common.rai;
    return imsi ? imsi_home_network(imsi, area) : (label_t){""};
}

const char *event_name(const event_t *event)
{
    switch (event->kind) {
    case EVENT_GMM:
        return message_kind(event->type)->name;
    case EVENT_LEG:
        return step_kinds[event->type].name;
    case EVENT_NOTICE:
        return notice_kinds[event->type].name;
    case EVENT_SESSION:
        return "Session management message";
    case EVENT_CIPHERED:
        return "Ciphered message";
    default:
        return "Unreadable message";
    }
}

const char *event_short_name(const event_t *event)
{
    static const char *const names[GMM_TYPE_COUNT] = {[RAU_REQUEST] = "RAU Request",
                                                      [RAU_ACCEPT] = "RAU Accept",
                                                      [RAU_COMPLETE] = "RAU Complete",
                                                      [RAU_REJECT] = "RAU Reject"};
    return is_update(event) ? names[event->type] : event_name(event);
}

const char *event_sender(const event_t *event)
{
    if (event->kind == EVENT_LEG)
        return node_name(step_kinds[event->type].from);
    if (is_notice(event, NOTICE_CONTEXT_FETCHED))
        return "next node";
    return node_name(event->direction == DOWNLINK ? NODE_SGSN : NODE_MS);
}

const char *event_receiver(const event_t *event)
{
    if (event->kind == EVENT_LEG)
        return node_name(step_kinds[event->type].to);
    return node_name(event->direction == DOWNLINK ? NODE_MS : NODE_SGSN);
}

static label_t accept_gist(const procedure_t *procedure)
{
    const answer_values_t *answer = answer_of(procedure);
    if (answer->cause != ABSENT && !has_result(answer, RESULT_COMBINED))
        return label_printf("RA only, %s", cause_label((unsigned)answer->cause).text);
    if (has_result(answer, RESULT_COMBINED))
        return label_copy("RA/LA updated");
    return label_copy(is_combined(request_of(procedure)->update_type) ? "RA only" : "RA updated");
}

label_t event_gist(const event_t *event)
{
    static const char *const types[UPDATE_TYPE_COUNT] = {"normal",   "combined",      "combined with IMSI attach",
                                                         "periodic", "reserved type", ""};
    const procedure_t *procedure = event->procedure;
    if (is_duplicate(event))
        return label_copy("duplicate");
    if (refusal_in(event).kind)
        return label_copy(refusal_text(refusal_in(event)).text);
    if (is_notice(event, NOTICE_SECURITY_REJECT))
        return label_copy(refusal_text(refusal_make(REFUSAL_RANAP, event->values->other.cause)).text);
    if (is_message(event, AUTHENTICATION_FAILURE) && event->values->other.cause != ABSENT)
        return cause_label((unsigned)event->values->other.cause);
    if (event->part == PART_REROUTED_REQUEST)
        return label_copy("rerouted");
    if (event->part == PART_HANDED_BACK && event->kind == EVENT_GMM)
        return label_printf("#%d, handed back to the RAN", event->values->answer.cause);
    if (procedure && event == procedure->request)
        return label_printf("%s%s", types[request_of(procedure)->update_type],
                            procedure->opening.mapped ? ", from LTE" : "");
    if (procedure && is_message(event, RAU_REQUEST))
        return label_printf("%s, repeated", types[request_of(procedure)->update_type]);
    if (procedure && is_message(event, RAU_REJECT) && is_message(procedure->response, RAU_REJECT) &&
        answer_of(procedure)->cause != ABSENT)
        return cause_label((unsigned)answer_of(procedure)->cause);
    if (procedure && is_message(event, RAU_ACCEPT) && is_message(procedure->response, RAU_ACCEPT))
        return event == procedure->response ? accept_gist(procedure) : label_copy("repeated");
    return (label_t){""};
}

bool finding_is_headline(const finding_t *finding)
{
    bool in_gist = finding->id == FINDING_REJECTED || finding->id == FINDING_RA_ONLY;
    return (finding->severity > SEVERITY_NOTE && !in_gist) || finding->id == FINDING_CIPHERED;
}

sentence_t event_summary(const event_t *event, const finding_t *findings)
{
    sentence_t summary;
    label_t gist = event_gist(event);
    snprintf(summary.text, sizeof summary.text, "%s%s%s",
             is_update(event) ? message_kind(event->type)->short_name : event_name(event), gist.text[0] ? ": " : "",
             gist.text);
    for (const finding_t *finding = findings; finding; finding = finding->next)
        if (finding_is_headline(finding))
            g_strlcat(summary.text, label_printf(" [%s]", finding_kinds[finding->id].name).text, sizeof summary.text);
    return summary;
}
