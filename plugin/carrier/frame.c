#include "carrier/frame.h"

#include "base/guard.h"
#include "base/octets.h"
#include "carrier/bssgp.h"
#include "carrier/gb.h"
#include "carrier/iu.h"
#include "carrier/outer_ends.h"
#include "carrier/radio/radio.h"

/* Not before a layer needs it, since most frames have none. */
static void start_carrier(walk_t *walk)
{
    if (walk->started)
        return;
    walk->started = true;
    walk->carrier = carrier_from_addresses(walk->found.pinfo);
    walk->carrier.session = walk->ue.session;
    walk->carrier.imsi = walk->ue.imsi;
}

/* Some layers are read whole, so whatever Wireshark found inside them is already dealt with. */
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
    if (!tvb || !frame_is_snapped(walk->found.pinfo))
        return tvb;
    tvbuff_t *frame = frame_octets(walk->found.pinfo);
    if (tvb_get_ds_tvb(tvb) != frame || tvb_captured_length(tvb) < tvb_reported_length(tvb) ||
        tvb_raw_offset(tvb) + tvb_captured_length(tvb) != tvb_captured_length(frame))
        return tvb;
    return tvb_new_subset_remaining(frame, tvb_raw_offset(tvb));
}

static void read_error_report(walk_t *walk, const layer_t *layer G_GNUC_UNUSED)
{
    walk->quoted = true;
}

static void read_trace_context(walk_t *walk, const layer_t *layer)
{
    uint32_t digest = DIGEST_START;
    FOR_EACH_HIT (hit, layer) {
        int64_t number = hit_number(hit);
        if (hit->id == WATCH_TRACE_CONTEXT)
            digest = digest_add(digest_add(digest, &number, sizeof number), hit_string(hit), strlen(hit_string(hit)));
    }
    walk->carrier.session = digest | 1;
}

static void read_gsmtap(walk_t *walk, const layer_t *layer)
{
    walk->carrier.trust = LENGTH_LOGGED;
    walk->carrier.direction = layer_number(layer, WATCH_GSMTAP_UPLINK) > 0 ? UPLINK : DOWNLINK;
    walk->has_channel = radio_read_channel(layer, walk->found.pinfo, &walk->channel);
}

/* Wireshark makes several layers of one block. The first has all its octets. */
static void read_radio_block(walk_t *walk, const layer_t *layer)
{
    if (!walk->has_channel) {
        if (layer_find(layer, WATCH_RLC_SEQUENCE))
            sighting_add(&walk->found, SIGHTING_RADIO_BLOCK, &walk->carrier)->radio = RADIO_UNREAD;
        return;
    }
    if (!walk->block_is_read)
        radio_read_data(&walk->found, &walk->channel, layer_tvb(layer));
    walk->block_is_read = true;
    radio_read_control(&walk->found, &walk->channel, layer);
}

static void read_common_channel(walk_t *walk, const layer_t *layer)
{
    if (walk->has_channel)
        radio_read_control(&walk->found, &walk->channel, layer);
}

static void read_rrc(walk_t *walk, const layer_t *layer G_GNUC_UNUSED)
{
    walk->carrier.access = ACCESS_IU;
    walk->carrier.trust = LENGTH_PROVEN;
}

static void read_frame_relay(walk_t *walk, const layer_t *layer)
{
    if (walk->carrier.trust == LENGTH_LOGGED) /* the addresses are a logger's */
        walk->carrier = carrier_without_addresses(0);
    walk->carrier.dlci = (uint16_t)MAX(layer_number(layer, WATCH_DLCI), 0);
}

static void read_ns(walk_t *walk, const layer_t *layer)
{
    static layer_name_t sndcp = {.name = "sndcp"};
    const field_info *ns = layer->hits->info;
    bool has_header = hit_has_octets(layer->hits, 0, NS_HEADER);
    if (has_header && frame_has_protocol(walk->found.pinfo, &sndcp)) {
        const carrier_t outer = carrier_of_ns(walk->found.pinfo, ns->ds_tvb, ns->start);
        walk->carrier.from = outer.from;
        walk->carrier.to = outer.to;
    }
    sighting_add(&walk->found, SIGHTING_NS, &walk->carrier)->ns_type =
        hit_has_octets(layer->hits, 0, 1) ? tvb_get_uint8(ns->ds_tvb, ns->start) : NS_UNITDATA;
    if (!has_header)
        return;
    walk->quoted = tvb_get_uint8(ns->ds_tvb, ns->start) != NS_UNITDATA;
    walk->carrier.bvci = tvb_get_ntohs(ns->ds_tvb, ns->start + 2);
}

/* What a subscriber sends is not the network's signalling. */
static void stop_at_user_data(walk_t *walk)
{
    walk->quoted = walk->found.last && walk->found.last->carrier.llc_purpose == LLC_FOR_USER_DATA;
}

static void read_bssgp(walk_t *walk, const layer_t *layer)
{
    walk->claimed = layer->hits->info;
    gb_read_bssgp(&walk->found, walk->carrier, layer_payload(walk, layer));
    stop_at_user_data(walk);
}

static void read_llc(walk_t *walk, const layer_t *layer)
{
    walk->claimed = layer->hits->info;
    gb_read_llc(&walk->found, walk->carrier, layer_payload(walk, layer));
    stop_at_user_data(walk);
}

static void read_dtap(walk_t *walk, const layer_t *layer)
{
    walk->message_due = false;
    if (!walk->only_quotes)
        sighting_add_message(&walk->found, &walk->carrier, layer_payload(walk, layer));
    walk->only_quotes |= walk->carrier.ranap_procedure != ABSENT;
}

static void read_eps(walk_t *walk, const layer_t *layer)
{
    const emm_message_t message = emm_read(layer);
    if (message.kind != EMM_OTHER && !walk->only_quotes && is_handset_log(&walk->carrier))
        sighting_add(&walk->found, SIGHTING_EMM, &walk->carrier)->emm = message;
}

void walk_take_sctp(walk_t *walk, const sctp_packet_t *packet)
{
    start_carrier(walk);
    sighting_add(&walk->found, SIGHTING_SCTP, &walk->carrier)->sctp = *packet;
    if (packet->ends)
        sighting_add(&walk->found, SIGHTING_NODE_NEWS, &walk->carrier)->news =
            (node_news_t){TROUBLE_ABORT, ABSENT, ABSENT};
    walk->carrier.association = packet->tag_is_random ? packet->association : 0;
    walk->carrier.in_sctp = true;
}

/* Wireshark makes a layer for each DATA chunk, whose octets differ by version. The first starts the packet. */
static void read_sctp_packet(walk_t *walk, const layer_t *layer)
{
    const field_info *info = layer->hits->info;
    if (!hit_has_octets(layer->hits, 0, 1) ||
        (info->ds_tvb == walk->sctp_source && (unsigned)info->start < walk->sctp_end))
        return;
    const sctp_packet_t packet = sctp_read(tvb_new_subset_remaining(info->ds_tvb, info->start));
    walk_take_sctp(walk, &packet);
    walk->sctp_source = info->ds_tvb;
    walk->sctp_end = info->start + packet.length;
}

/* Wireshark's SCTP gives up before a snapped chunk, so only the ports of M3UA, SUA and Iuh hint at what it held. */
static void read_sctp(walk_t *walk, const layer_t *layer)
{
    static const uint32_t ports[] = {2905, 14001, 29169};
    read_sctp_packet(walk, layer);
    walk->carrier.in_sctp = true;
    FOR_EACH (uint32_t, port, ports)
        walk->message_due |= walk->found.pinfo->srcport == *port || walk->found.pinfo->destport == *port;
}

static void read_point_codes(walk_t *walk, const layer_t *layer)
{
    iu_read_point_codes(layer, &walk->carrier);
}

static void read_connection(walk_t *walk, const layer_t *layer)
{
    iu_read_connection(layer, &walk->carrier);
    walk->transaction.return_cause = iu_return_cause(layer);
    walk->transaction.called_title = hit_string(layer_find(layer, WATCH_CALLED_TITLE));
    walk->transaction.calling_title = hit_string(layer_find(layer, WATCH_CALLING_TITLE));
    walk->transaction.called_ssn = layer_number(layer, WATCH_CALLED_SSN);
    walk->transaction.calling_ssn = layer_number(layer, WATCH_CALLING_SSN);
    if (walk->carrier.signal == SIGNAL_NONE)
        return;
    walk->message_due = true;
    sighting_add(&walk->found, SIGHTING_CONNECTION, &walk->carrier);
}

void walk_take_connection(walk_t *walk, const sccp_message_t *message)
{
    iu_take_sccp(message->type, message->sender, message->receiver, &walk->carrier);
    sighting_add(&walk->found, SIGHTING_CONNECTION, &walk->carrier);
}

static void read_ranap(walk_t *walk, const layer_t *layer)
{
    if (walk->carrier.session && walk->carrier.naming == NAMED_BY_SOURCE) {
        iu_take_session_for_connection(layer, &walk->carrier);
        sighting_add(&walk->found, SIGHTING_CONNECTION, &walk->carrier);
    }
    iu_read_ranap(layer, &walk->carrier);
    sighting_add(&walk->found, SIGHTING_RANAP, &walk->carrier);
    int procedure = walk->carrier.ranap_procedure;
    walk->only_quotes = procedure != RANAP_INITIAL_UE_MESSAGE && procedure != RANAP_DIRECT_TRANSFER;
    if (procedure == RANAP_REROUTE_NAS) /* it holds a whole Initial UE Message */
        walk->claimed = layer->hits->info;
}

static void read_gtp(walk_t *walk, const layer_t *layer)
{
    const int user_data = 0xFF;
    walk->only_quotes = layer_number(layer, WATCH_GTP_TYPE) != user_data;
    walk->tunnelled = !walk->only_quotes;
}

static void read_tcap(walk_t *walk, const layer_t *layer)
{
    transaction_t *transaction = &walk->transaction;
    transaction->dialogue =
        (dialogue_t){layer_number(layer, WATCH_TCAP_SENDER), layer_number(layer, WATCH_TCAP_RECEIVER)};
    transaction->session = (dialogue_t){layer_number(layer, WATCH_CAP_SENDER), layer_number(layer, WATCH_CAP_RECEIVER)};
}

static void read_layer(const layer_t *layer, void *context)
{
    static void (*const readers[WATCH_COUNT])(walk_t *, const layer_t *) = {
        [LAYER_ICMP] = read_error_report,
        [LAYER_ICMPV6] = read_error_report,
        [LAYER_DCT2000] = read_trace_context,
        [LAYER_K12] = read_trace_context,
        [LAYER_GSMTAP] = read_gsmtap,
        [LAYER_RLC_MAC] = read_radio_block,
        [LAYER_CCCH] = read_common_channel,
        [LAYER_RRC] = read_rrc,
        [LAYER_FRAME_RELAY] = read_frame_relay,
        [LAYER_NS] = read_ns,
        [LAYER_BSSGP] = read_bssgp,
        [LAYER_LLC] = read_llc,
        [LAYER_EPS] = read_eps,
        [LAYER_DTAP] = read_dtap,
        [LAYER_SCTP] = read_sctp,
        [LAYER_M3UA] = read_point_codes,
        [LAYER_MTP3] = read_point_codes,
        [LAYER_SCCP] = read_connection,
        [LAYER_SUA] = read_connection,
        [LAYER_RUA] = read_connection,
        [LAYER_RANAP] = read_ranap,
        [LAYER_GTP] = read_gtp,
        [LAYER_GTPV2] = read_gtp,
        [LAYER_TCAP] = read_tcap,
    };
    walk_t *walk = context;
    if (walk->quoted || is_claimed(walk, layer) || (walk->tunnelled && layer->hits->id == LAYER_DNS))
        return;
    start_carrier(walk);
    if (readers[layer->hits->id])
        readers[layer->hits->id](walk, layer);
    notice_t access = is_handset_log(&walk->carrier) ? access_read(layer) : NOTICE_COUNT;
    if (access != NOTICE_COUNT)
        sighting_add(&walk->found, SIGHTING_ACCESS, &walk->carrier)->access = access;
    node_news_t news[MOST_NEWS];
    for (unsigned i = 0, count = node_news_read(layer, news); i < count; i++)
        sighting_add(&walk->found, SIGHTING_NODE_NEWS, &walk->carrier)->news = news[i];
    const leg_message_t *leg = leg_read(layer, &walk->transaction, walk->found.pinfo);
    if (leg)
        sighting_add(&walk->found, SIGHTING_LEG, &walk->carrier)->leg = leg;
}

static void note_unread_sctp(walk_t *walk)
{
    const sighting_t *last = walk->found.last;
    const packet_info *pinfo = walk->found.pinfo;
    if (last && last->kind == SIGHTING_SCTP && last->sctp.looks_like && !frame_is_snapped(pinfo) &&
        !walk->carrier.has_point_codes && proto_is_frame_protocol(pinfo->layers, "data") &&
        !proto_is_frame_protocol(pinfo->layers, last->sctp.looks_like))
        sighting_add(&walk->found, SIGHTING_UNREAD_SCTP, &walk->carrier)->sctp = last->sctp;
}

walk_t walk_begin(packet_info *pinfo, traced_ue_t ue)
{
    return (walk_t){
        .found.pinfo = pinfo, .ue = ue, .transaction = {NO_DIALOGUE, NO_DIALOGUE, "", "", ABSENT, ABSENT, ABSENT}};
}

void walk_take_payload(walk_t *walk, dissector_handle_t dissector, tvbuff_t *payload, proto_tree *tree)
{
    const proto_node *last = tree->last_child;
    call_guarded(dissector, payload, walk->found.pinfo, tree);
    layers_visit(walk->found.pinfo, tree, last, read_layer, walk);
}

sighting_t *frame_sightings(packet_info *pinfo, proto_tree *tree, traced_ue_t ue)
{
    walk_t walk = walk_begin(pinfo, ue);
    layers_visit(pinfo, tree, NULL, read_layer, &walk);
    note_unread_sctp(&walk);
    if (walk.message_due)
        sighting_add_if_snapped(&walk.found, &walk.carrier);
    return walk.found.first;
}
