/* Gn, S3, S16 and S4: GTPv1-C (TS 29.060) and GTPv2-C (TS 29.274). */
#include "carrier/leg_readers.h"

#define V1_FIRST_REFUSAL 192
#define V2_FIRST_REFUSAL 64
#define RAT_EUTRAN 6
#define VERSION_NOT_SUPPORTED 3
/* TS 29.274 */
#define V2_HEADER_WITH_TEID 12
#define V2_IE_HEADER 4
enum {
    V2_IE_CAUSE = 2,
    V2_IE_EBI = 73,
    V2_IE_BEARER_CONTEXT = 93
};

static const step_code_t v1_steps[] = {
    {50, STEP_CONTEXT_REQUEST}, {51, STEP_CONTEXT_RESPONSE},    {52, STEP_CONTEXT_ACKNOWLEDGE},
    {18, STEP_UPDATE_PDP},      {19, STEP_UPDATE_PDP_RESPONSE}, {0},
};

static const step_code_t v2_steps[] = {
    {130, STEP_CONTEXT_REQUEST},        {131, STEP_CONTEXT_RESPONSE},
    {132, STEP_CONTEXT_ACKNOWLEDGE},    {34, STEP_MODIFY_BEARER},
    {35, STEP_MODIFY_BEARER_RESPONSE},  {32, STEP_CREATE_SESSION},
    {33, STEP_CREATE_SESSION_RESPONSE}, {0},
};

/* Wireshark's MNC field drops the digit count, so the RAI comes from the octets around the LAC. */
static rai_t read_rai(const layer_t *layer)
{
    tvbuff_t *rai = hit_octets(layer_find(layer, WATCH_GTP_LAC), -PLMN_LENGTH, RAI_LENGTH);
    return rai ? rai_read(rai, 0) : 0;
}

/* An MME names the MS by the GUTI that is mapped from its RAI and P-TMSI (TS 23.003 2.8.2.2). */
static void read_asker(const layer_t *layer, leg_message_t *message)
{
    tvbuff_t *guti = hit_octets(layer_find(layer, WATCH_GTP_MME_GROUP), -PLMN_LENGTH, GUTI_LENGTH);
    message->from_mme = guti || layer_number(layer, WATCH_GTP_RAT) == RAT_EUTRAN;
    if (!guti)
        return;
    const guti_t mapped = {rai_read(guti, 0), tvb_get_ntohl(guti, RAI_LENGTH)};
    message->identity = guti_ptmsi(mapped);
    message->rai = rai_make(rai_plmn(mapped.mme), rai_lac(mapped.mme), mme_code_in(mapped.m_tmsi));
}

/* An F-TEID's interface type (TS 29.274 8.22). GTPv1 has a field for each plane. */
static bool is_control_plane(int64_t type)
{
    static const int types[] = {ABSENT, 6, 7, 10, 11, 12, 13, 14, 17, 18};
    FOR_EACH (int, control, types)
        if (*control == type)
            return true;
    return false;
}

static bool is_sgsn_end(int64_t type)
{
    return type == ABSENT || type == 14 || type == 17 || type == 18;
}

static uint32_t host_of(const hit_t *hit)
{
    tvbuff_t *host = hit_octets(hit, 0, hit->info->length);
    return host ? digest_tvb(host, 0, hit->info->length) : 0;
}

/* Each TEID follows its type, if it has one, and precedes its addresses. */
static void read_tunnels(const layer_t *layer, leg_message_t *message)
{
    int64_t type = ABSENT;
    FOR_EACH_HIT (hit, layer) {
        if (hit->id == WATCH_GTP_TUNNEL_TYPE)
            type = hit_number(hit);
        if (hit->id == WATCH_GTP_TUNNEL && is_sgsn_end(type) && message->own_tunnel == ABSENT)
            message->own_tunnel = hit_number(hit);
        if (hit->id == WATCH_GTP_TUNNEL && is_control_plane(type))
            message->tunnels[message->tunnel_count++] = (tunnel_t){(uint32_t)hit_number(hit), 0};
        if (hit->id != WATCH_GTP_TUNNEL_HOST || !is_control_plane(type) || message->tunnel_count == 0)
            continue;
        tunnel_t last = message->tunnels[message->tunnel_count - 1];
        message->tunnel_count += last.host != 0;
        message->tunnels[message->tunnel_count - 1] = (tunnel_t){last.teid, host_of(hit)};
    }
}

static uint16_t named_nsapis(const layer_t *layer)
{
    uint16_t nsapis = 0;
    FOR_EACH_HIT (hit, layer)
        if (hit->id == WATCH_GTP_NSAPI || hit->id == WATCH_GTP_BEARER)
            nsapis |= (uint16_t)(1U << (hit_number(hit) & 0xF));
    return nsapis;
}

/* The offset of the next IE of that type within the octets, or ABSENT. */
static int find_ie(tvbuff_t *tvb, int offset, unsigned type)
{
    while (tvb_bytes_exist(tvb, offset, V2_IE_HEADER + 1) && tvb_get_uint8(tvb, offset) != type)
        offset += V2_IE_HEADER + tvb_get_ntohs(tvb, offset + 1);
    return tvb_bytes_exist(tvb, offset, V2_IE_HEADER + 1) ? offset : ABSENT;
}

/* In GTPv2 a gateway may accept in part: each bearer context then has its own cause. */
static void read_refused_bearers(const layer_t *layer, leg_message_t *message)
{
    const hit_t *type = layer_find(layer, WATCH_GTP_TYPE);
    tvbuff_t *header = hit_octets(type, -1, V2_HEADER_WITH_TEID);
    int length = header ? MIN(tvb_get_ntohs(header, 2) + 4,
                              tvb_captured_length_remaining(type->info->ds_tvb, type->info->start - 1))
                        : 0;
    tvbuff_t *tvb = header ? hit_octets(type, -1, length) : NULL;
    for (int at = V2_HEADER_WITH_TEID; tvb && (at = find_ie(tvb, at, V2_IE_BEARER_CONTEXT)) != ABSENT;) {
        int size = MIN(tvb_get_ntohs(tvb, at + 1), length - at - V2_IE_HEADER);
        tvbuff_t *bearer = tvb_new_subset_length(tvb, at + V2_IE_HEADER, size);
        int cause = find_ie(bearer, 0, V2_IE_CAUSE);
        int identity = find_ie(bearer, 0, V2_IE_EBI);
        at += V2_IE_HEADER + size;
        if (cause == ABSENT || tvb_get_uint8(bearer, cause + V2_IE_HEADER) < V2_FIRST_REFUSAL)
            continue;
        message->refusal = refusal_make(REFUSAL_GTPV2, tvb_get_uint8(bearer, cause + V2_IE_HEADER));
        if (identity != ABSENT)
            message->nsapis |= (uint16_t)(1U << (tvb_get_uint8(bearer, identity + V2_IE_HEADER) & 0xF));
    }
}

static leg_message_t *refusal_of_version(const leg_source_t *source, bool v1)
{
    leg_message_t *message = leg_begin(source, v1 ? VIA_GTPV1 : VIA_GTPV2, STEP_ANSWER);
    message->dialogue = (dialogue_t){0, 0};
    message->refusal = refusal_make(REFUSAL_GTP_VERSION, ABSENT);
    return message;
}

leg_message_t *leg_read_gtp(const leg_source_t *source)
{
    const layer_t *layer = source->layer;
    bool v1 = layer->hits->id == LAYER_GTP;
    if (layer_number(layer, WATCH_GTP_TYPE) == VERSION_NOT_SUPPORTED)
        return refusal_of_version(source, v1);
    leg_message_t *message = leg_begin_by_type(source, v1 ? VIA_GTPV1 : VIA_GTPV2, v1 ? v1_steps : v2_steps,
                                               layer_number(layer, WATCH_GTP_TYPE));
    /* A GGSN's own request has the same type, and no TEID for data (TS 29.060 7.3.3). */
    if (!message ||
        (message->step == STEP_UPDATE_PDP && !source->is_snapped && !layer_find(layer, WATCH_GTP_DATA_TUNNEL)))
        return NULL;
    int64_t sequence = layer_number(layer, WATCH_GTP_SEQUENCE);
    int64_t cause = layer_number(layer, WATCH_GTP_CAUSE);
    const step_kind_t *kind = &step_kinds[message->step];
    message->dialogue = (dialogue_t){sequence, sequence};
    message->tunnel = layer_number(layer, WATCH_GTP_TEID);
    message->rai = read_rai(layer);
    message->signature = layer_number(layer, WATCH_GTP_SIGNATURE);
    message->identity = layer_number(layer, WATCH_GTP_IDENTITY);
    read_tunnels(layer, message);
    if (message->step == STEP_CONTEXT_REQUEST)
        read_asker(layer, message);
    if (kind->role == ROLE_ASKS)
        message->nsapis = named_nsapis(layer);
    else if (cause >= (v1 ? V1_FIRST_REFUSAL : V2_FIRST_REFUSAL))
        message->refusal = refusal_make(v1 ? REFUSAL_GTPV1 : REFUSAL_GTPV2, cause);
    else if (!v1 && kind->leg == NODE_GATEWAY)
        read_refused_bearers(layer, message);
    if (message->step == STEP_CONTEXT_RESPONSE) {
        leg_read_contexts(layer, &message->contexts);
        leg_read_keys(layer, true, &message->keys);
        leg_read_challenges(layer, &message->challenges);
    }
    return message;
}
