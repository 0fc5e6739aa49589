#include "finding/finding.h"

const finding_kind_t finding_kinds[FINDING_COUNT] = {
#define FINDING(id, name, severity, side, clause, summary)                                                             \
    {name, "gmm_rau.expert." name, clause, summary, SEVERITY_##severity, SIDE_##side},
#include "finding/findings.def"
#undef FINDING
};

finding_t *finding_addv(finding_t **list, wmem_allocator_t *scope, finding_id_t id, severity_t severity,
                        direction_t sent, const char *format, va_list arguments)
{
    const finding_kind_t *kind = &finding_kinds[id];
    side_t sender = sent == DOWNLINK ? SIDE_NETWORK : SIDE_MS;
    finding_t *finding = wmem_new(scope, finding_t);
    *finding = (finding_t){
        .detail = wmem_strdup_vprintf(scope, format, arguments),
        .clause = kind->clause,
        .span = ABSENT,
        .id = (uint8_t)id,
        .severity = (uint8_t)(severity == SEVERITY_USUAL ? kind->severity : severity),
        .side = (uint8_t)(kind->side == SIDE_SENDER ? sender : kind->side),
    };
    while (*list)
        list = &(*list)->next;
    *list = finding;
    return finding;
}

bool finding_listed(const finding_t *list, finding_id_t id)
{
    while (list && list->id != id)
        list = list->next;
    return list != NULL;
}

void finding_withdraw(finding_t **list, finding_id_t id)
{
    while (*list) {
        if ((*list)->id == id)
            *list = (*list)->next;
        else
            list = &(*list)->next;
    }
}

label_t finding_clause(const finding_t *finding)
{
    return label_printf("%s%s", g_ascii_isdigit(finding->clause[0]) ? "TS 24.008 " : "", finding->clause);
}

sentence_t finding_text(const finding_t *finding)
{
    static const char *const sides[] = {[SIDE_MS] = "MS", [SIDE_NETWORK] = "network", [SIDE_CAPTURE] = "capture"};
    label_t source =
        label_printf(" [%s%s%s]", sides[finding->side], finding->clause[0] ? ", " : "", finding_clause(finding).text);
    sentence_t sentence;
    /* Wireshark cuts an expert text at the size of a label. The clause must survive that. */
    g_strlcpy(sentence.text, finding->detail, sizeof sentence.text - strlen(source.text));
    g_strlcat(sentence.text, source.text, sizeof sentence.text);
    return sentence;
}

const char *severity_name(severity_t severity)
{
    static const char *const names[] = {"none", "note", "warning", "error"};
    return names[severity];
}

const char *side_name(side_t side)
{
    static const char *const names[] = {[SIDE_MS] = "ms", [SIDE_NETWORK] = "network", [SIDE_CAPTURE] = "capture"};
    return names[side];
}
