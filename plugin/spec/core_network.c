/* What the core network's nodes and messages are called. */
#include "spec/core_network.h"

#define ASKS(name, node)                                                                                               \
    {                                                                                                                  \
        name, NODE_##node, NODE_SGSN, NODE_##node, ROLE_ASKS                                                           \
    }
#define ANSWERS(name, node)                                                                                            \
    {                                                                                                                  \
        name, NODE_##node, NODE_##node, NODE_SGSN, ROLE_ANSWERS                                                        \
    }
#define INFORMS(name, node, from, to)                                                                                  \
    {                                                                                                                  \
        name, NODE_##node, NODE_##from, NODE_##to, ROLE_INFORMS                                                        \
    }

const step_kind_t step_kinds[STEP_COUNT] = {
    [STEP_CONTEXT_REQUEST] = ASKS("Context Request", OLD_SGSN),
    [STEP_CONTEXT_RESPONSE] = ANSWERS("Context Response", OLD_SGSN),
    [STEP_CONTEXT_ACKNOWLEDGE] = INFORMS("Context Acknowledge", OLD_SGSN, SGSN, OLD_SGSN),
    [STEP_UPDATE_PDP] = ASKS("Update PDP Context Request", GATEWAY),
    [STEP_UPDATE_PDP_RESPONSE] = ANSWERS("Update PDP Context Response", GATEWAY),
    [STEP_MODIFY_BEARER] = ASKS("Modify Bearer Request", GATEWAY),
    [STEP_MODIFY_BEARER_RESPONSE] = ANSWERS("Modify Bearer Response", GATEWAY),
    [STEP_CREATE_SESSION] = ASKS("Create Session Request", GATEWAY),
    [STEP_CREATE_SESSION_RESPONSE] = ANSWERS("Create Session Response", GATEWAY),
    [STEP_GS_UPDATE] = ASKS("Location Update Request", VLR),
    [STEP_GS_ACCEPT] = ANSWERS("Location Update Accept", VLR),
    [STEP_GS_REJECT] = ANSWERS("Location Update Reject", VLR),
    [STEP_GS_TMSI_COMPLETE] = INFORMS("TMSI Reallocation Complete", VLR, SGSN, VLR),
    [STEP_UPDATE_LOCATION] = ASKS("Update GPRS Location", HLR),
    [STEP_UPDATE_LOCATION_RESULT] = ANSWERS("Update GPRS Location Result", HLR),
    [STEP_FETCH_VECTORS] = ASKS("Send Authentication Info", HLR),
    [STEP_FETCH_VECTORS_RESULT] = ANSWERS("Send Authentication Info Result", HLR),
    [STEP_CHECK_IMEI] = ASKS("Check IMEI", HLR),
    [STEP_CHECK_IMEI_RESULT] = ANSWERS("Check IMEI Result", HLR),
    [STEP_INSERT_DATA] = INFORMS("Insert Subscriber Data", HLR, HLR, SGSN),
    [STEP_INSERT_DATA_RESULT] = INFORMS("Insert Subscriber Data Result", HLR, SGSN, HLR),
    [STEP_CANCEL_LOCATION] = INFORMS("Cancel Location", HLR, HLR, OLD_SGSN),
    [STEP_CANCEL_LOCATION_RESULT] = INFORMS("Cancel Location Result", HLR, OLD_SGSN, HLR),
    [STEP_PURGE] = INFORMS("Purge MS", HLR, SGSN, HLR),
    [STEP_SRNS_CONTEXT] = ASKS("SRNS Context Request", RNC),
    [STEP_SRNS_CONTEXT_RESPONSE] = ANSWERS("SRNS Context Response", RNC),
    [STEP_SRNS_FORWARD] = INFORMS("SRNS Data Forward Command", RNC, SGSN, RNC),
    [STEP_LOOKUP] = ASKS("DNS Query", DNS),
    [STEP_LOOKUP_RESPONSE] = ANSWERS("DNS Response", DNS),
    [STEP_CAMEL_TRIGGER] = ASKS("CAMEL Initial DP or Event Report", SCF),
    [STEP_CAMEL_INSTRUCTION] = ANSWERS("CAMEL Instruction", SCF),
    [STEP_CAMEL_NOTIFICATION] = INFORMS("Note MM Event", SCF, SGSN, SCF),
    [STEP_CAMEL_NOTIFICATION_RESULT] = INFORMS("Note MM Event Result", SCF, SCF, SGSN),
    [STEP_ANSWER] = ANSWERS("Answer", HLR),
};

const char *node_name(node_t node)
{
    static const char *const names[NODE_COUNT] = {"MS",  "SGSN", "old SGSN", "GGSN/SGW", "HLR",
                                                  "VLR", "RNC",  "DNS",      "gsmSCF"};
    return names[node];
}
