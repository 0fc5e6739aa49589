/* What the core network's nodes, messages and refusals are called. */
#include "spec/core_network.h"

#include "spec/causes.h"

#define ASKS(name, node)                                                                                               \
    {                                                                                                                  \
        name, NODE_##node, NODE_SGSN, NODE_##node, ROLE_ASKS                                                           \
    }
#define ANSWERS(name, node)                                                                                            \
    {                                                                                                                  \
        name, NODE_##node, NODE_##node, NODE_SGSN, ROLE_ANSWERS                                                        \
    }
#define ASIDE(name, node, from, to)                                                                                    \
    {                                                                                                                  \
        name, NODE_##node, NODE_##from, NODE_##to, ROLE_ASIDE                                                          \
    }

const step_kind_t step_kinds[STEP_COUNT] = {
    [STEP_CONTEXT_REQUEST] = ASKS("Context Request", OLD_SGSN),
    [STEP_CONTEXT_RESPONSE] = ANSWERS("Context Response", OLD_SGSN),
    [STEP_CONTEXT_ACKNOWLEDGE] = ASIDE("Context Acknowledge", OLD_SGSN, SGSN, OLD_SGSN),
    [STEP_UPDATE_PDP] = ASKS("Update PDP Context Request", GATEWAY),
    [STEP_UPDATE_PDP_RESPONSE] = ANSWERS("Update PDP Context Response", GATEWAY),
    [STEP_MODIFY_BEARER] = ASKS("Modify Bearer Request", GATEWAY),
    [STEP_MODIFY_BEARER_RESPONSE] = ANSWERS("Modify Bearer Response", GATEWAY),
    [STEP_CREATE_SESSION] = ASKS("Create Session Request", GATEWAY),
    [STEP_CREATE_SESSION_RESPONSE] = ANSWERS("Create Session Response", GATEWAY),
    [STEP_GS_UPDATE] = ASKS("Location Update Request", VLR),
    [STEP_GS_ACCEPT] = ANSWERS("Location Update Accept", VLR),
    [STEP_GS_REJECT] = ANSWERS("Location Update Reject", VLR),
    [STEP_GS_TMSI_COMPLETE] = ASIDE("TMSI Reallocation Complete", VLR, SGSN, VLR),
    [STEP_UPDATE_LOCATION] = ASKS("Update GPRS Location", HLR),
    [STEP_UPDATE_LOCATION_RESULT] = ANSWERS("Update GPRS Location Result", HLR),
    [STEP_INSERT_DATA] = ASIDE("Insert Subscriber Data", HLR, HLR, SGSN),
    [STEP_INSERT_DATA_RESULT] = ASIDE("Insert Subscriber Data Result", HLR, SGSN, HLR),
    [STEP_CANCEL_LOCATION] = ASIDE("Cancel Location", HLR, HLR, OLD_SGSN),
    [STEP_CANCEL_LOCATION_RESULT] = ASIDE("Cancel Location Result", HLR, OLD_SGSN, HLR),
    [STEP_SRNS_CONTEXT] = ASKS("SRNS Context Request", RNC),
    [STEP_SRNS_CONTEXT_RESPONSE] = ANSWERS("SRNS Context Response", RNC),
    [STEP_SRNS_FORWARD] = ASIDE("SRNS Data Forward Command", RNC, SGSN, RNC),
};

const char *node_name(node_t node)
{
    static const char *const names[NODE_COUNT] = {"MS", "SGSN", "old SGSN", "GGSN/SGW", "HLR", "VLR", "RNC"};
    return names[node];
}

typedef struct {
    interface_t interface;
    unsigned cause;
    const char *text;
} refusal_t;

/* TS 29.060 7.7.1, TS 29.274 8.4, TS 29.002 17.6.6 and 10.5.3.6. */
static const refusal_t refusals[] = {
    {VIA_GTPV1, 192, "context non-existent"},
    {VIA_GTPV1, 194, "IMSI not known"},
    {VIA_GTPV1, 199, "no resources available"},
    {VIA_GTPV1, 204, "system failure"},
    {VIA_GTPV1, 205, "roaming restriction"},
    {VIA_GTPV1, 206, "P-TMSI signature mismatch"},
    {VIA_GTPV1, 208, "authentication failure"},
    {VIA_GTPV2, 64, "context not found"},
    {VIA_GTPV2, 72, "system failure"},
    {VIA_GTPV2, 73, "no resources available"},
    {VIA_GTPV2, 92, "user authentication failed"},
    {VIA_GTPV2, 95, "P-TMSI signature mismatch"},
    {VIA_GTPV2, 96, "IMSI not known"},
    {VIA_MAP, 1, "unknown subscriber"},
    {VIA_MAP, 8, "roaming not allowed"},
    {VIA_MAP, 34, "system failure"},
    {VIA_MAP, 35, "data missing"},
    {VIA_MAP, 36, "unexpected data value"},
    {VIA_GS, 4, "#4 IMSI unknown in VLR"},
};

label_t refusal_label(interface_t interface, unsigned cause)
{
    FOR_EACH (refusal_t, refusal, refusals)
        if (refusal->interface == interface && refusal->cause == cause)
            return label_copy(refusal->text);
    return interface == VIA_GS && cause_is_assigned(cause) ? cause_label(cause) : label_printf("cause %u", cause);
}
