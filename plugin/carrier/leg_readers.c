#include "carrier/leg_readers.h"

#include "message/session.h"

/* MAP's prohibitedListed, Diameter's BLACKLISTED and GSUP's NACK. */
#define EQUIPMENT_BARRED 1
/* The cancellation type, in MAP and GSUP and on S6d. */
#define WITHDRAWAL 1
#define S6D_WITHDRAWAL 2
#define ONLY_CIRCUIT 1
#define OPERATOR_BARRING 1

/* MAP numbers its bits from the top, and Diameter from the bottom. */
static uint8_t read_bars(const layer_t *layer)
{
    size_t length = 0;
    const uint8_t *on_gr = hit_bytes(layer_find(layer, WATCH_MAP_RESTRICTIONS), &length);
    int64_t on_s6d = MAX(layer_number(layer, WATCH_DIAMETER_RESTRICTIONS), 0);
    return (on_s6d & 1 || (on_gr && on_gr[0] & 0x80) ? BARS_UTRAN : 0) |
           (on_s6d & 2 || (on_gr && on_gr[0] & 0x40) ? BARS_GERAN : 0) |
           (layer_number(layer, WATCH_MAP_ACCESS_MODE) == ONLY_CIRCUIT ? BARS_PACKET_SERVICE : 0) |
           (layer_number(layer, WATCH_SUBSCRIBER_STATUS) == OPERATOR_BARRING || layer_find(layer, WATCH_ZONES)
                ? BARS_SOME_USE
                : 0);
}

leg_message_t *leg_begin(const leg_source_t *source, interface_t interface, step_t step)
{
    const layer_t *layer = source->layer;
    size_t size = sizeof(leg_message_t);
    FOR_EACH_HIT (hit, layer)
        size += hit->id == WATCH_GTP_TUNNEL || hit->id == WATCH_GTP_TUNNEL_HOST ? sizeof(tunnel_t) : 0;
    leg_message_t *message = wmem_alloc(source->scope, size);
    *message = (leg_message_t){
        .size = size,
        .step = step,
        .interface = interface,
        .dialogue = NO_DIALOGUE,
        .session = NO_DIALOGUE,
        .tunnel = ABSENT,
        .own_tunnel = ABSENT,
        .imsi = imsi_parse(hit_string(layer_find(layer, WATCH_IMSI))),
        .imei = imei_parse(hit_string(layer_find(layer, WATCH_IMEI))),
        .identity = ABSENT,
        .signature = ABSENT,
        .withdraws =
            layer_number(layer, WATCH_CANCELLATION) == (interface == VIA_DIAMETER ? S6D_WITHDRAWAL : WITHDRAWAL),
        .bars = interface == VIA_TCAP || interface == VIA_DIAMETER ? read_bars(layer) : 0,
        .snapped = source->is_snapped,
        .keys.algorithm = ABSENT,
    };
    const char *title = interface == VIA_DIAMETER ? hit_string(layer_find(layer, WATCH_DIAMETER_DESTINATION))
                                                  : source->transaction->called_title;
    g_strlcpy(message->title, title, sizeof message->title);
    /* It goes into reports, and must not steer a terminal. */
    g_strcanon(message->title, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-", '?');
    return message;
}

leg_message_t *leg_begin_by_type(const leg_source_t *source, interface_t interface, const step_code_t *codes,
                                 int64_t type)
{
    while (codes->type && codes->type != type)
        codes++;
    return codes->type ? leg_begin(source, interface, codes->step) : NULL;
}

/* A vector ends where one of its keys comes again. */
static vector_keys_t *spare_for(transferred_keys_t *keys, watch_t key)
{
    const vector_keys_t *last = keys->spare_count ? &keys->spares[keys->spare_count - 1] : NULL;
    if (!last || (key == WATCH_KC ? last->has_kc : key == WATCH_CK ? last->has_ck : last->has_ik))
        keys->spare_count += keys->spare_count < MOST_VECTORS;
    return &keys->spares[keys->spare_count - 1];
}

void leg_read_keys(const layer_t *layer, bool has_key_in_use, transferred_keys_t *keys)
{
    keys->algorithm = (int)layer_number(layer, WATCH_CIPHER);
    FOR_EACH_HIT (hit, layer) {
        has_key_in_use &= hit->id != WATCH_RAND;
        if (hit->id != WATCH_KC && hit->id != WATCH_CK && hit->id != WATCH_IK)
            continue;
        vector_keys_t *vector = has_key_in_use ? &keys->in_use : spare_for(keys, hit->id);
        if (hit->id == WATCH_KC)
            vector->has_kc = hit_copy(hit, vector->kc, sizeof vector->kc);
        else if (hit->id == WATCH_CK)
            vector->has_ck = hit_copy(hit, vector->ck, sizeof vector->ck);
        else
            vector->has_ik = hit_copy(hit, vector->ik, sizeof vector->ik);
    }
}

/* A USIM that gets a GSM challenge folds its RES into four octets (c2 of TS 33.102). */
static uint32_t folded_digest(const uint8_t *response, size_t length)
{
    uint8_t folded[4] = {0};
    for (size_t i = 0; i < length; i++)
        folded[i % sizeof folded] ^= response[i];
    return digest_add(DIGEST_START, folded, sizeof folded);
}

void leg_read_challenges(const layer_t *layer, challenges_t *challenges)
{
    challenge_t *last = NULL;
    FOR_EACH_HIT (hit, layer) {
        size_t length = 0;
        const uint8_t *octets =
            hit->id == WATCH_RAND || hit->id == WATCH_SRES || hit->id == WATCH_XRES ? hit_bytes(hit, &length) : NULL;
        if (octets && hit->id == WATCH_RAND) {
            last = challenges->count < MOST_VECTORS ? &challenges->all[challenges->count++] : NULL;
            if (last)
                last->rand = digest_add(DIGEST_START, octets, length);
        } else if (octets && last) {
            last->sres = hit->id == WATCH_SRES || !last->sres ? folded_digest(octets, length) : last->sres;
            last->xres = hit->id == WATCH_XRES ? digest_add(DIGEST_START, octets, length) : last->xres;
        }
    }
}

void leg_read_hlr_answer(const layer_t *layer, leg_message_t *message)
{
    leg_read_keys(layer, false, &message->keys);
    leg_read_challenges(layer, &message->challenges);
    if (layer_number(layer, WATCH_EQUIPMENT_STATUS) == EQUIPMENT_BARRED)
        message->refusal = refusal_make(REFUSAL_BARRED_IMEI, ABSENT);
}

/* A PDP Context IE has an NSAPI, three QoS profiles with the negotiated one last, then the two numbers. */
void leg_read_contexts(const layer_t *layer, transferred_t *contexts)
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
