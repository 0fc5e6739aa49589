/* Goes through a frame's layers and works out, for each message, what carried it. */
#include "carrier/carrier.h"

#include "carrier/bssgp.h"
#include "carrier/legs.h"
#include "intake.h"
#include "track/core.h"
#include "track/events.h"
#include "track/tracker.h"

#define RUA_PS_DOMAIN 1
#define SUA_CONNECTION_ORIENTED 8

typedef struct {
    packet_info *pinfo;
    carrier_t carrier;
    bool started;
    bool quoted;      /* the rest of the frame is a quotation in an error report */
    bool message_due; /* a layer that may carry one has had no message yet */
    const field_info *claimed;
    dialogue_t dialogue;
} walk_t;

static endpoint_t endpoint(const address *host, uint32_t port)
{
    uint32_t digest = digest_add(DIGEST_START, host->data, (size_t)host->len);
    return (endpoint_t){digest, digest_add(digest, &port, sizeof port)};
}

carrier_t carrier_from_addresses(const packet_info *pinfo)
{
    return (carrier_t){
        .trust = LENGTH_STATED,
        .direction = DIRECTION_UNKNOWN,
        .from = endpoint(&pinfo->net_src, pinfo->srcport),
        .to = endpoint(&pinfo->net_dst, pinfo->destport),
        .cell_id = ABSENT,
        .sequence = ABSENT,
        .ranap_procedure = ABSENT,
    };
}

/* BSSGP and LLC are read whole, so whatever Wireshark found inside them is already dealt with. */
static bool is_claimed(const walk_t *walk, const layer_t *layer)
{
    const field_info *info = layer->hits->info;
    const field_info *outer = walk->claimed;
    return outer && info->ds_tvb == outer->ds_tvb && info->start >= outer->start &&
           info->start < outer->start + outer->length;
}

/* The NS and GSMTAP dissectors pass on a snapped payload as though it were whole. This gives it back its length. */
static tvbuff_t *layer_payload(const walk_t *walk, const layer_t *layer)
{
    tvbuff_t *tvb = layer_tvb(layer);
    if (!tvb || !frame_is_snapped(walk->pinfo))
        return tvb;
    tvbuff_t *frame = frame_octets(walk->pinfo);
    if (tvb_get_ds_tvb(tvb) != frame || tvb_captured_length(tvb) < tvb_reported_length(tvb) ||
        tvb_raw_offset(tvb) + tvb_captured_length(tvb) != tvb_captured_length(frame))
        return tvb;
    return tvb_new_subset_remaining(frame, tvb_raw_offset(tvb));
}

static void read_error_report(walk_t *walk, const layer_t *layer G_GNUC_UNUSED)
{
    walk->quoted = true;
}

static void read_gsmtap(walk_t *walk, const layer_t *layer)
{
    walk->carrier.trust = LENGTH_LOGGED;
    walk->carrier.direction = layer_number(layer, WATCH_GSMTAP_UPLINK) > 0 ? UPLINK : DOWNLINK;
}

static void read_rrc(walk_t *walk, const layer_t *layer G_GNUC_UNUSED)
{
    walk->carrier.access = ACCESS_IU;
    walk->carrier.trust = LENGTH_PROVEN;
}

static void read_ns(walk_t *walk, const layer_t *layer)
{
    tvbuff_t *header = hit_octets(layer->hits, 0, NS_HEADER);
    if (!header)
        return;
    walk->quoted = tvb_get_uint8(header, 0) != NS_UNITDATA;
    walk->carrier.bvci = tvb_get_ntohs(header, 2);
}

static void read_bssgp(walk_t *walk, const layer_t *layer)
{
    carrier_t carrier = walk->carrier;
    tvbuff_t *llc = bssgp_read(layer_payload(walk, layer), &carrier);
    walk->claimed = layer->hits->info;
    if (llc)
        intake_llc(walk->pinfo, &carrier, llc);
    else if (carrier.naming == NAMED_BY_TLLI)
        intake_unreadable(walk->pinfo, &carrier);
}

static void read_llc(walk_t *walk, const layer_t *layer)
{
    carrier_t carrier = walk->carrier;
    walk->claimed = layer->hits->info;
    intake_llc(walk->pinfo, &carrier, layer_payload(walk, layer));
}

static void read_dtap(walk_t *walk, const layer_t *layer)
{
    walk->message_due = false;
    intake_message(walk->pinfo, &walk->carrier, layer_payload(walk, layer));
}

/* Wireshark's SCTP gives up before a snapped chunk, so only the ports of M3UA, SUA and Iuh hint at what it held. */
static void read_sctp(walk_t *walk, const layer_t *layer G_GNUC_UNUSED)
{
    static const uint32_t ports[] = {2905, 14001, 29169};
    FOR_EACH (uint32_t, port, ports)
        walk->message_due |= walk->pinfo->srcport == *port || walk->pinfo->destport == *port;
}

static void read_point_codes(walk_t *walk, const layer_t *layer)
{
    if (!layer_find(layer, WATCH_OPC))
        return;
    walk->carrier.from.node = (uint32_t)layer_number(layer, WATCH_OPC);
    walk->carrier.to.node = (uint32_t)layer_number(layer, WATCH_DPC);
}

static void follow_connection(walk_t *walk, signal_t signal, int64_t sender, int64_t receiver)
{
    carrier_t *carrier = &walk->carrier;
    carrier->naming = NAMED_BY_CONNECTION;
    carrier->signal = signal;
    carrier->sender_reference = sender;
    carrier->receiver_reference = receiver;
    walk->message_due |= signal != SIGNAL_NONE;
    if (signal != SIGNAL_NONE)
        track_signal(carrier);
}

static signal_t signal_of(const signal_t *by_type, size_t count, int64_t type)
{
    return type >= 0 && type < (int64_t)count ? by_type[type] : SIGNAL_NONE;
}

/* ITU-T Q.713 table 1 */
static void read_sccp(walk_t *walk, const layer_t *layer)
{
    static const signal_t signals[] = {[1] = SIGNAL_OPEN, SIGNAL_CONFIRM, SIGNAL_RELEASE, SIGNAL_RELEASE,
                                       SIGNAL_RELEASE,    SIGNAL_DATA,    SIGNAL_DATA};
    follow_connection(walk, signal_of(signals, G_N_ELEMENTS(signals), layer_number(layer, WATCH_SCCP_TYPE)),
                      layer_number(layer, WATCH_SCCP_SENDER), layer_number(layer, WATCH_SCCP_RECEIVER));
}

/* RFC 3868 3.1.3 */
static void read_sua(walk_t *walk, const layer_t *layer)
{
    static const signal_t signals[] = {[1] = SIGNAL_OPEN, SIGNAL_CONFIRM, SIGNAL_RELEASE,
                                       SIGNAL_RELEASE,    SIGNAL_RELEASE, [8] = SIGNAL_DATA};
    bool connected = layer_number(layer, WATCH_SUA_CLASS) == SUA_CONNECTION_ORIENTED;
    follow_connection(walk,
                      signal_of(signals, G_N_ELEMENTS(signals), connected ? layer_number(layer, WATCH_SUA_TYPE) : 0),
                      layer_number(layer, WATCH_SUA_SENDER), layer_number(layer, WATCH_SUA_RECEIVER));
}

/* TS 25.468: one context identity serves both ends, and both domains. */
static void read_rua(walk_t *walk, const layer_t *layer)
{
    static const signal_t signals[] = {[1] = SIGNAL_OPEN, SIGNAL_DATA, SIGNAL_RELEASE};
    bool packet_domain = layer_number(layer, WATCH_RUA_DOMAIN) == RUA_PS_DOMAIN;
    int64_t context = layer_number(layer, WATCH_RUA_CONTEXT);
    follow_connection(
        walk, signal_of(signals, G_N_ELEMENTS(signals), packet_domain ? layer_number(layer, WATCH_RUA_PROCEDURE) : 0),
        context, context);
}

static rai_t ranap_cell(const layer_t *layer)
{
    const hit_t *lai = layer_find(layer, WATCH_RANAP_LAI);
    int64_t rac = layer_number(layer, WATCH_RANAP_RAC);
    if (!lai || rac == ABSENT)
        return 0;
    const layer_t from_lai = {lai, (size_t)(layer->hits + layer->count - lai)};
    int64_t lac = layer_number(&from_lai, WATCH_RANAP_LAC);
    return lac == ABSENT ? 0
                         : rai_make((uint32_t)layer_number(&from_lai, WATCH_RANAP_PLMN), (unsigned)lac, (unsigned)rac);
}

static void read_ranap(walk_t *walk, const layer_t *layer)
{
    carrier_t *carrier = &walk->carrier;
    carrier->access = ACCESS_IU;
    carrier->trust = LENGTH_PROVEN;
    carrier->cell = ranap_cell(layer);
    carrier->cell_id = (int)layer_number(layer, WATCH_RANAP_SAC);
    carrier->imsi = imsi_parse(hit_string(layer_find(layer, WATCH_IMSI)));
    carrier->ranap_procedure = (int)layer_number(layer, WATCH_RANAP_PROCEDURE);
    track_ranap(carrier);
}

static void read_tcap(walk_t *walk, const layer_t *layer)
{
    walk->dialogue = (dialogue_t){layer_number(layer, WATCH_TCAP_SENDER), layer_number(layer, WATCH_TCAP_RECEIVER)};
}

static void read_layer(const layer_t *layer, void *context)
{
    static void (*const readers[WATCH_COUNT])(walk_t *, const layer_t *) = {
        [LAYER_ICMP] = read_error_report,
        [LAYER_ICMPV6] = read_error_report,
        [LAYER_GSMTAP] = read_gsmtap,
        [LAYER_RRC] = read_rrc,
        [LAYER_NS] = read_ns,
        [LAYER_BSSGP] = read_bssgp,
        [LAYER_LLC] = read_llc,
        [LAYER_DTAP] = read_dtap,
        [LAYER_SCTP] = read_sctp,
        [LAYER_M3UA] = read_point_codes,
        [LAYER_MTP3] = read_point_codes,
        [LAYER_SCCP] = read_sccp,
        [LAYER_SUA] = read_sua,
        [LAYER_RUA] = read_rua,
        [LAYER_RANAP] = read_ranap,
        [LAYER_TCAP] = read_tcap,
    };
    walk_t *walk = context;
    if (walk->quoted || is_claimed(walk, layer))
        return;
    if (!walk->started)
        walk->carrier = carrier_from_addresses(walk->pinfo);
    walk->started = true;
    if (readers[layer->hits->id])
        readers[layer->hits->id](walk, layer);
    leg_message_t leg;
    if (leg_read(layer, &walk->dialogue, &leg))
        core_on_message(walk->pinfo, &walk->carrier, &leg);
}

void carriers_read(packet_info *pinfo, proto_tree *tree)
{
    walk_t walk = {.pinfo = pinfo};
    layers_visit(pinfo, tree, read_layer, &walk);
    if (walk.message_due)
        intake_unreadable(pinfo, &walk.carrier);
}
