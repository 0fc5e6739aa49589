/* The legs over SCCP: BSSAP+ (TS 29.018), MAP (TS 29.002), CAP (TS 29.078) and RANAP. */
#include "carrier/carrier.h"
#include "carrier/leg_readers.h"

#define MAP_INVOKE 1
#define MAP_RETURN_ERROR 3
#define MAP_REJECT 4
#define MAP_NODE_VLR 0
#define MAP_NODE_MME 16
#define CAP_RELEASE_GPRS 79
/* Subsystem numbers, ITU-T Q.713. */
#define SSN_VLR 7
#define SSN_MSC 8

leg_message_t *leg_read_gs(const leg_source_t *source)
{
    static const step_code_t steps[] = {
        {9, STEP_GS_UPDATE}, {10, STEP_GS_ACCEPT}, {11, STEP_GS_REJECT}, {12, STEP_GS_TMSI_COMPLETE}, {0}};
    const layer_t *layer = source->layer;
    leg_message_t *message = leg_begin_by_type(source, VIA_GS, steps, layer_number(layer, WATCH_GS_TYPE));
    if (!message)
        return NULL;
    const int iei_and_length = 2;
    tvbuff_t *identity = hit_octets(layer_find(layer, WATCH_GS_IDENTITY), iei_and_length, TMSI_IDENTITY_LENGTH);
    if (identity && (tvb_get_uint8(identity, 0) & 7) == IDENTITY_TMSI)
        message->identity = tvb_get_ntohl(identity, 1);
    if (message->step == STEP_GS_REJECT)
        message->refusal = refusal_make(REFUSAL_GS, layer_number(layer, WATCH_GS_CAUSE));
    if (source->transaction->return_cause == ABSENT)
        return message;
    if (message->step != STEP_GS_UPDATE)
        return NULL;
    message->step = STEP_GS_REJECT;
    message->refusal = refusal_make(REFUSAL_SCCP_RETURN, source->transaction->return_cause);
    return message;
}

static uint32_t title_digest(const char *digits)
{
    return digits[0] ? g_str_hash(digits) : 0;
}

static leg_message_t *in_transaction(const leg_source_t *source, leg_message_t *message)
{
    if (message) {
        message->dialogue = source->transaction->dialogue;
        message->session = source->transaction->session;
        message->sender_title = title_digest(source->transaction->calling_title);
        message->receiver_title = title_digest(source->transaction->called_title);
    }
    return message;
}

static leg_message_t *begin_answer(const leg_source_t *source, refusal_kind_t kind, int64_t code)
{
    leg_message_t *message = in_transaction(source, leg_begin(source, VIA_TCAP, STEP_ANSWER));
    if (kind != REFUSAL_NONE)
        message->refusal = refusal_make(kind, code);
    return message;
}

leg_message_t *leg_read_tcap(const leg_source_t *source)
{
    const layer_t *layer = source->layer;
    if (source->transaction->return_cause != ABSENT) {
        leg_message_t *message = begin_answer(source, REFUSAL_SCCP_RETURN, source->transaction->return_cause);
        message->dialogue = (dialogue_t){ABSENT, message->dialogue.sender}; /* it is back at its sender */
        return message;
    }
    if (layer_find(layer, WATCH_TCAP_ABORT_CAUSE))
        return begin_answer(source, REFUSAL_TCAP_ABORT, layer_number(layer, WATCH_TCAP_ABORT_CAUSE));
    int64_t diagnostic = layer_number(layer, WATCH_TCAP_DIAGNOSTIC);
    return layer_find(layer, WATCH_TCAP_ABORT)
               ? begin_answer(source, REFUSAL_DIALOGUE_ABORT, diagnostic > 0 ? diagnostic : ABSENT)
               : NULL;
}

/* On a shared STP or HLR, the circuit side's dialogues run beside the SGSN's. */
static bool is_circuit_sides(const transaction_t *transaction)
{
    return transaction->called_ssn == SSN_VLR || transaction->called_ssn == SSN_MSC ||
           transaction->calling_ssn == SSN_VLR || transaction->calling_ssn == SSN_MSC;
}

leg_message_t *leg_read_map(const leg_source_t *source)
{
    static const step_code_t steps[] = {
        {23, STEP_UPDATE_LOCATION}, {56, STEP_FETCH_VECTORS}, {43, STEP_CHECK_IMEI},         {7, STEP_INSERT_DATA},
        {3, STEP_CANCEL_LOCATION},  {67, STEP_PURGE},         {89, STEP_CAMEL_NOTIFICATION}, {0}};
    const layer_t *layer = source->layer;
    int64_t component = layer_number(layer, WATCH_MAP_COMPONENT);
    int64_t code = layer_number(layer, WATCH_MAP_CODE);
    int64_t asker = layer_number(layer, WATCH_MAP_NODE_TYPE);
    if (source->transaction->return_cause != ABSENT || asker == MAP_NODE_VLR || asker == MAP_NODE_MME)
        return NULL;
    if (component == MAP_RETURN_ERROR)
        return begin_answer(source, REFUSAL_MAP, code);
    if (component == MAP_REJECT)
        return begin_answer(source, REFUSAL_TCAP_REJECT, layer_number(layer, WATCH_MAP_PROBLEM));
    if (component > MAP_INVOKE) {
        leg_message_t *message = begin_answer(source, REFUSAL_NONE, ABSENT);
        leg_read_hlr_answer(layer, message);
        return message;
    }
    leg_message_t *message = in_transaction(source, leg_begin_by_type(source, VIA_TCAP, steps, code));
    if (message && message->step != STEP_UPDATE_LOCATION && is_circuit_sides(source->transaction))
        return NULL;
    if (message && message->step == STEP_CHECK_IMEI)
        message->imei = imei_parse(hit_string(layer_find(layer, WATCH_MAP_DIGITS)));
    return message;
}

/* The gsmSCF answers with operations of its own. */
leg_message_t *leg_read_cap(const leg_source_t *source)
{
    static const step_code_t steps[] = {{78, STEP_CAMEL_TRIGGER},
                                        {80, STEP_CAMEL_TRIGGER},
                                        {74, STEP_CAMEL_INSTRUCTION},
                                        {75, STEP_CAMEL_INSTRUCTION},
                                        {CAP_RELEASE_GPRS, STEP_CAMEL_INSTRUCTION},
                                        {0}};
    const layer_t *layer = source->layer;
    int64_t code = layer_number(layer, WATCH_CAP_CODE);
    if (source->transaction->return_cause != ABSENT)
        return NULL;
    if (layer_find(layer, WATCH_CAP_ERROR))
        return begin_answer(source, REFUSAL_CAMEL_ERROR, layer_number(layer, WATCH_CAP_ERROR_CODE));
    if (!layer_find(layer, WATCH_CAP_INVOKE))
        return begin_answer(source, layer_find(layer, WATCH_CAP_REJECT) ? REFUSAL_TCAP_REJECT : REFUSAL_NONE, ABSENT);
    leg_message_t *message = in_transaction(source, leg_begin_by_type(source, VIA_TCAP, steps, code));
    if (code == CAP_RELEASE_GPRS)
        message->refusal = refusal_make(REFUSAL_CAMEL_RELEASE, layer_number(layer, WATCH_CAP_CAUSE));
    return message;
}

leg_message_t *leg_read_srns(const leg_source_t *source)
{
    static const step_code_t steps[] = {
        {RANAP_SRNS_CONTEXT, STEP_SRNS_CONTEXT}, {RANAP_SRNS_DATA_FORWARD, STEP_SRNS_FORWARD}, {0}};
    const layer_t *layer = source->layer;
    leg_message_t *message = leg_begin_by_type(source, VIA_RANAP, steps, layer_number(layer, WATCH_RANAP_PROCEDURE));
    if (message && message->step == STEP_SRNS_CONTEXT && layer_number(layer, WATCH_RANAP_CHOICE) == RANAP_SUCCESS) {
        message->step = STEP_SRNS_CONTEXT_RESPONSE;
        leg_read_contexts(layer, &message->contexts);
    }
    return message;
}
