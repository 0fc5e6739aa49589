#include "view/expert_items.h"

#include <epan/expert.h>

static expert_field expert_fields[FINDING_COUNT];
static ei_register_info registered[FINDING_COUNT];

static int expert_severity(severity_t severity)
{
    static const int severities[] = {[SEVERITY_NOTE] = PI_NOTE, PI_WARN, PI_ERROR};
    return severities[severity];
}

static int expert_group(finding_id_t id)
{
    if (id == FINDING_REJECTED || id == FINDING_RA_ONLY)
        return PI_RESPONSE_CODE;
    return id < FINDING_SNAPPED ? PI_PROTOCOL : PI_SEQUENCE;
}

void expert_items_register(void)
{
    for (finding_id_t id = 0; id < FINDING_COUNT; id++) {
        const finding_kind_t *kind = &finding_kinds[id];
        expert_fields[id] = (expert_field)EI_INIT;
        registered[id] = (ei_register_info){
            &expert_fields[id],
            {kind->filter, expert_group(id), expert_severity(kind->severity), kind->summary, EXPFILL}};
    }
    expert_register_field_array(expert_register_protocol(proto_gmm_rau), registered, FINDING_COUNT);
}

void expert_items_add(packet_info *pinfo, proto_item *item, const finding_t *findings, int span)
{
    for (const finding_t *finding = findings; finding; finding = finding->next) {
        if (finding->span != span)
            continue;
        /* epan gives a name one severity, and the evidence may bear another. A user's own choice stands. */
        expert_field_info *info = &registered[finding->id].eiinfo;
        int configured = info->severity;
        if (configured == expert_severity(finding_kinds[finding->id].severity))
            info->severity = expert_severity(finding->severity);
        expert_add_info_format(pinfo, item, &expert_fields[finding->id], "%s", finding_text(finding).text);
        info->severity = configured;
    }
}
