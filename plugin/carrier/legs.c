#include "carrier/legs.h"

#include "carrier/carrier.h"
#include "message/session.h"

#define MAP_INVOKE 1
#define MAP_RETURN_ERROR 3
#define RANAP_SUCCESSFUL_OUTCOME 1

typedef struct {
    watch_t layer;
    int type;
    step_t step;
} step_code_t;

static const step_code_t step_codes[] = {
    {LAYER_GTP, 50, STEP_CONTEXT_REQUEST},
    {LAYER_GTP, 51, STEP_CONTEXT_RESPONSE},
    {LAYER_GTP, 52, STEP_CONTEXT_ACKNOWLEDGE},
    {LAYER_GTP, 18, STEP_UPDATE_PDP},
    {LAYER_GTP, 19, STEP_UPDATE_PDP_RESPONSE},
    {LAYER_GTPV2, 130, STEP_CONTEXT_REQUEST},
    {LAYER_GTPV2, 131, STEP_CONTEXT_RESPONSE},
    {LAYER_GTPV2, 132, STEP_CONTEXT_ACKNOWLEDGE},
    {LAYER_GTPV2, 34, STEP_MODIFY_BEARER},
    {LAYER_GTPV2, 35, STEP_MODIFY_BEARER_RESPONSE},
    {LAYER_GTPV2, 32, STEP_CREATE_SESSION},
    {LAYER_GTPV2, 33, STEP_CREATE_SESSION_RESPONSE},
    {LAYER_BSSAP_PLUS, 9, STEP_GS_UPDATE},
    {LAYER_BSSAP_PLUS, 10, STEP_GS_ACCEPT},
    {LAYER_BSSAP_PLUS, 11, STEP_GS_REJECT},
    {LAYER_BSSAP_PLUS, 12, STEP_GS_TMSI_COMPLETE},
    {LAYER_MAP, 23, STEP_UPDATE_LOCATION},
    {LAYER_MAP, 7, STEP_INSERT_DATA},
    {LAYER_MAP, 3, STEP_CANCEL_LOCATION},
    {LAYER_RANAP, RANAP_SRNS_CONTEXT, STEP_SRNS_CONTEXT},
    {LAYER_RANAP, RANAP_SRNS_DATA_FORWARD, STEP_SRNS_FORWARD},
};

static void begin(leg_message_t *message, const layer_t *layer, interface_t interface, step_t step)
{
    *message = (leg_message_t){
        .step = step,
        .interface = interface,
        .dialogue = {ABSENT, ABSENT},
        .tunnel = ABSENT,
        .imsi = imsi_parse(hit_string(layer_find(layer, WATCH_IMSI))),
        .identity = ABSENT,
        .signature = ABSENT,
        .refusal = ABSENT,
        .nsapi = ABSENT,
        .keys.algorithm = ABSENT,
    };
}

static bool begin_by_type(leg_message_t *message, const layer_t *layer, interface_t interface, watch_t type_field)
{
    int64_t type = layer_number(layer, type_field);
    FOR_EACH (step_code_t, code, step_codes) {
        if (code->layer == layer->hits->id && code->type == type) {
            begin(message, layer, interface, code->step);
            return true;
        }
    }
    return false;
}

/* The two versions of GTP differ only in their fields. */
typedef struct {
    interface_t interface;
    watch_t type, tunnel, sequence, cause, ptmsi, lac, signature, own_tunnel, kc, ck, ik, cipher;
    int first_refusal;
} gtp_version_t;

#define GTP_FIELDS(version)                                                                                            \
    WATCH_##version##_TYPE, WATCH_##version##_TEID, WATCH_##version##_SEQUENCE, WATCH_##version##_CAUSE,               \
        WATCH_##version##_PTMSI, WATCH_##version##_LAC, WATCH_##version##_SIGNATURE, WATCH_##version##_TUNNEL,         \
        WATCH_##version##_KC, WATCH_##version##_CK, WATCH_##version##_IK, WATCH_##version##_CIPHER

static const gtp_version_t gtp_v1 = {VIA_GTPV1, GTP_FIELDS(GTP), .first_refusal = 192};
static const gtp_version_t gtp_v2 = {VIA_GTPV2, GTP_FIELDS(GTPV2), .first_refusal = 64};

/* Wireshark's MNC field drops the digit count, so the RAI comes from the octets around the LAC. */
static rai_t read_rai(const layer_t *layer, watch_t lac)
{
    tvbuff_t *rai = hit_octets(layer_find(layer, lac), -PLMN_LENGTH, RAI_LENGTH);
    return rai ? rai_read(rai, 0) : 0;
}

/* A PDP Context IE has an NSAPI, three QoS profiles with the negotiated one last, then the two numbers. */
static void read_contexts(const layer_t *layer, transferred_t *contexts)
{
    unsigned nsapi = 0;
    int reliability_class = ABSENT;
    FOR_EACH_HIT (hit, layer) {
        if (hit->id == WATCH_GTP_NSAPI) {
            nsapi = hit_number(hit) & 0xF;
            reliability_class = ABSENT;
        } else if (hit->id == WATCH_RANAP_RAB) {
            nsapi = hit_number(hit) & 0xF;
        } else if (hit->id == WATCH_GTP_RELIABILITY) {
            reliability_class = (int)hit_number(hit);
        } else if (hit->id == WATCH_GTP_SEND_NPDU || hit->id == WATCH_RANAP_DOWNLINK_NPDU) {
            contexts->send[nsapi] = (uint8_t)hit_number(hit); /* a PDCP number loses its top octet */
        } else if (hit->id == WATCH_GTP_RECEIVE_NPDU || hit->id == WATCH_RANAP_UPLINK_NPDU) {
            contexts->receive[nsapi] = (uint8_t)hit_number(hit);
            contexts->known |= (uint16_t)(1U << nsapi);
            contexts->acknowledged |= (uint16_t)(is_acknowledged_llc(reliability_class) << nsapi);
        }
    }
}

static bool read_key(const layer_t *layer, watch_t field, uint8_t *key, size_t length)
{
    tvbuff_t *octets = hit_octets(layer_find(layer, field), 0, (int)length);
    return octets && tvb_memcpy(octets, key, 0, length);
}

static void read_keys(const layer_t *layer, const gtp_version_t *gtp, transferred_keys_t *keys)
{
    keys->has_kc = read_key(layer, gtp->kc, keys->kc, sizeof keys->kc);
    keys->has_ck_and_ik =
        read_key(layer, gtp->ck, keys->ck, sizeof keys->ck) && read_key(layer, gtp->ik, keys->ik, sizeof keys->ik);
    keys->algorithm = (int)layer_number(layer, gtp->cipher);
}

static bool read_gtp(const layer_t *layer, const gtp_version_t *gtp, leg_message_t *message)
{
    if (!begin_by_type(message, layer, gtp->interface, gtp->type))
        return false;
    int64_t sequence = layer_number(layer, gtp->sequence);
    int64_t cause = layer_number(layer, gtp->cause);
    message->dialogue = (dialogue_t){sequence, sequence};
    message->tunnel = layer_number(layer, gtp->tunnel);
    message->refusal = cause >= gtp->first_refusal ? cause : ABSENT;
    message->rai = read_rai(layer, gtp->lac);
    message->signature = layer_number(layer, gtp->signature);
    message->nsapi = layer_number(layer, WATCH_GTP_NSAPI);
    message->identity = MAX(layer_number(layer, gtp->ptmsi), layer_number(layer, WATCH_GTP_TLLI));
    FOR_EACH_HIT (hit, layer)
        if ((hit->id == gtp->own_tunnel || hit->id == WATCH_GTP_GATEWAY_TEID) && message->tunnel_count < MAX_TUNNELS)
            message->tunnels[message->tunnel_count++] = (uint32_t)hit_number(hit);
    if (message->step == STEP_CONTEXT_RESPONSE) {
        read_contexts(layer, &message->contexts);
        read_keys(layer, gtp, &message->keys);
    }
    return true;
}

static bool read_gs(const layer_t *layer, leg_message_t *message)
{
    if (!begin_by_type(message, layer, VIA_GS, WATCH_GS_TYPE))
        return false;
    const int iei_and_length = 2;
    tvbuff_t *identity = hit_octets(layer_find(layer, WATCH_GS_IDENTITY), iei_and_length, TMSI_IDENTITY_LENGTH);
    if (identity && (tvb_get_uint8(identity, 0) & 7) == IDENTITY_TMSI)
        message->identity = tvb_get_ntohl(identity, 1);
    if (message->step == STEP_GS_REJECT)
        message->refusal = MAX(layer_number(layer, WATCH_GS_CAUSE), 0);
    return true;
}

static bool read_map(const layer_t *layer, const dialogue_t *dialogue, leg_message_t *message)
{
    int64_t component = layer_number(layer, WATCH_MAP_COMPONENT);
    if (component > MAP_INVOKE)
        begin(message, layer, VIA_MAP, STEP_MAP_ANSWER);
    else if (!begin_by_type(message, layer, VIA_MAP, WATCH_MAP_CODE))
        return false;
    message->dialogue = *dialogue;
    if (component == MAP_RETURN_ERROR)
        message->refusal = MAX(layer_number(layer, WATCH_MAP_CODE), 0);
    return true;
}

static bool read_srns(const layer_t *layer, leg_message_t *message)
{
    if (!begin_by_type(message, layer, VIA_RANAP, WATCH_RANAP_PROCEDURE))
        return false;
    if (message->step == STEP_SRNS_CONTEXT && layer_number(layer, WATCH_RANAP_CHOICE) == RANAP_SUCCESSFUL_OUTCOME) {
        message->step = STEP_SRNS_CONTEXT_RESPONSE;
        read_contexts(layer, &message->contexts);
    }
    return true;
}

bool leg_read(const layer_t *layer, const dialogue_t *dialogue, leg_message_t *message)
{
    switch (layer->hits->id) {
    case LAYER_GTP:
        return read_gtp(layer, &gtp_v1, message);
    case LAYER_GTPV2:
        return read_gtp(layer, &gtp_v2, message);
    case LAYER_BSSAP_PLUS:
        return read_gs(layer, message);
    case LAYER_MAP:
        return read_map(layer, dialogue, message);
    case LAYER_RANAP:
        return read_srns(layer, message);
    default:
        return false;
    }
}
