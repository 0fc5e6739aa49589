#include "carrier/skim/sigtran.h"

#include "carrier/iu.h"
#include "carrier/skim/ports.h"
#include "carrier/skim/short_way.h"
#include "carrier/skim/tcp.h"
#include "carrier/skim/tsns.h"

#include <epan/address_types.h>
#include <epan/dissectors/packet-mtp3.h>

/* Wireshark gives up on a frame with some hundred layers. */
#define MOST_CHUNKS 32

/* RFC 4666 3.1 and 3.3.1 */
#define M3UA_HEADER 8
#define M3UA_DATA 0x01000101
#define PARAMETER_HEADER 4
#define PROTOCOL_DATA 0x0210
#define ROUTING_LABEL 12

typedef enum {
    CARRIES_UNKNOWN,
    CARRIES_OTHERS,
    CARRIES_DIAMETER,
    CARRIES_SCCP
} content_t;

typedef struct {
    content_t content;
    dissector_handle_t dissector; /* of the chunk's payload */
    int offset, length;           /* of that, or of what M3UA carries */
} data_t;

static layer_name_t sctp = {.name = "sctp"}, m3ua = {.name = "m3ua"}, sccp = {.name = "sccp"};
/* The pairs of point codes on whose connections Wireshark has found RANAP. The user's table may say
 * otherwise of some. */
static wmem_map_t *iu_nodes;
static struct {
    dissector_table_t ports, payloads, services;
    dissector_handle_t ranap;
    int standard, point_code_type;
    bool passes_over_repeats, has_sccp_users;
} wireshark;

void sigtran_start(void)
{
    iu_nodes = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);
    tsns_start();
    wireshark.ports = find_dissector_table("sctp.port");
    wireshark.payloads = find_dissector_table("sctp.ppi");
    wireshark.services = find_dissector_table("mtp3.service_indicator");
    wireshark.ranap = find_dissector("ranap");
    wireshark.standard = wiresharks_preference("mtp3", "standard");
    wireshark.point_code_type = address_type_get_by_name("AT_SS7PC");
    wireshark.has_sccp_users = wiresharks_table_has_rows("sccp", "users_table");
    wireshark.passes_over_repeats = wiresharks_preference("sctp", "tsn_analysis");
}

static bool is_of_others(dissector_handle_t dissector)
{
    static layer_name_t others[] = {{.name = "s1ap"}, {.name = "isup"}, {.name = "ngap"}, {.name = "x2ap"},
                                    {.name = "xnap"}, {.name = "bicc"}, {.name = "h248"}, {.name = "nbap"}};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (is_dissector_of(dissector, &others[i]))
            return true;
    return false;
}

/* Narrows `data` to its one Protocol Data, which must come last. */
static content_t read_m3ua(tvbuff_t *tvb, data_t *data)
{
    int end = data->offset + data->length;
    if (data->length < M3UA_HEADER || tvb_get_ntohl(tvb, data->offset) != M3UA_DATA)
        return CARRIES_UNKNOWN;
    int offset = data->offset + M3UA_HEADER;
    int length = 0;
    for (; offset + PARAMETER_HEADER <= end; offset += (length + 3) & ~3) {
        length = tvb_get_ntohs(tvb, offset + 2);
        if (length < PARAMETER_HEADER || tvb_get_ntohs(tvb, offset) == PROTOCOL_DATA)
            break;
    }
    if (length <= PARAMETER_HEADER + ROUTING_LABEL || offset + length > end ||
        offset + length + PARAMETER_HEADER <= end)
        return CARRIES_UNKNOWN;
    data->offset = offset + PARAMETER_HEADER + ROUTING_LABEL;
    data->length = length - PARAMETER_HEADER - ROUTING_LABEL;
    unsigned service = tvb_get_uint8(tvb, data->offset - 4);
    if (service == MTP_SI_SCCP)
        return dissector_is_uint_changed(wireshark.services, service) ? CARRIES_UNKNOWN : CARRIES_SCCP;
    return is_of_others(dissector_get_uint_handle(wireshark.services, service)) ? CARRIES_OTHERS : CARRIES_UNKNOWN;
}

static data_t read_data(tvbuff_t *tvb, const sctp_chunk_t *chunk)
{
    static layer_name_t diameter = {.name = "diameter"};
    data_t data = {.offset = chunk->payload, .length = chunk->length};
    data.dissector = first_dissector(wireshark.ports, tvb_get_ntohs(tvb, 0), tvb_get_ntohs(tvb, 2), wireshark.payloads,
                                     chunk->protocol);
    if (!chunk->is_whole)
        data.content = CARRIES_UNKNOWN;
    else if (is_dissector_of(data.dissector, &m3ua))
        data.content = read_m3ua(tvb, &data);
    else if (is_dissector_of(data.dissector, &diameter) && diameter_length(tvb, data.offset) == data.length)
        data.content = diameter_is_of_others(tvb, data.offset, data.length) ? CARRIES_OTHERS : CARRIES_DIAMETER;
    else
        data.content = is_of_others(data.dissector) ? CARRIES_OTHERS : CARRIES_UNKNOWN;
    return data;
}

/* The kind of PDU, its procedure, its criticality and a length in aligned PER (TS 25.413 9.3.2). */
static bool has_form_of_ranap(tvbuff_t *tvb, int offset, int length)
{
    const int shortest = 7;
    if (length < shortest || tvb_get_uint8(tvb, offset) & 0x9F || tvb_get_uint8(tvb, offset + 2) & 0x3F)
        return false;
    bool is_long = tvb_get_uint8(tvb, offset + 3) & 0x80;
    return length == (is_long ? 5 + (tvb_get_ntohs(tvb, offset + 3) & 0x3FFF) : 4 + tvb_get_uint8(tvb, offset + 3));
}

static address point_code(packet_info *pinfo, uint32_t code, uint8_t network)
{
    mtp3_addr_pc_t *value = wmem_new0(pinfo->pool, mtp3_addr_pc_t);
    value->type = wireshark.standard;
    value->pc = code;
    value->ni = network;
    return (address)ADDRESS_INIT(wireshark.point_code_type, sizeof *value, value);
}

static void take_sccp(walk_t *walk, tvbuff_t *tvb, const data_t *data, proto_tree *tree)
{
    packet_info *pinfo = walk->found.pinfo;
    int label = data->offset - ROUTING_LABEL;
    tvbuff_t *payload = tvb_new_subset_length(tvb, data->offset, data->length);
    sccp_message_t message;
    iu_take_point_codes(tvb_get_ntohl(tvb, label), tvb_get_ntohl(tvb, label + 4), &walk->carrier);
    pinfo->src = point_code(pinfo, walk->carrier.from.node, tvb_get_uint8(tvb, label + 9));
    pinfo->dst = point_code(pinfo, walk->carrier.to.node, tvb_get_uint8(tvb, label + 9));
    void *nodes = GUINT_TO_POINTER(carrier_nodes(&walk->carrier));
    const sighting_t *before = walk->found.last;
    if (!wmem_map_contains(iu_nodes, nodes) || !sccp_read(payload, 0, &message) || message.is_connectionless ||
        message.has_more ||
        (message.data_length > 0 && !has_form_of_ranap(payload, message.data, message.data_length))) {
        walk_take_payload(walk, dissector_get_uint_handle(wireshark.services, MTP_SI_SCCP), payload, tree);
        for (const sighting_t *sighting = before->next; sighting; sighting = sighting->next)
            if (sighting->kind == SIGHTING_RANAP && sighting->carrier.signal != SIGNAL_NONE &&
                !wireshark.has_sccp_users)
                wmem_map_insert(iu_nodes, nodes, iu_nodes);
        return;
    }
    short_way_add_layer(layer_index(&sccp));
    walk_take_connection(walk, &message);
    if (message.data_length > 0)
        walk_take_payload(walk, wireshark.ranap, tvb_new_subset_length(payload, message.data, message.data_length),
                          tree);
}

bool sigtran_take(tvbuff_t *frame, const ip_packet_t *packet, sightings_t *found, proto_tree *tree)
{
    packet_info *pinfo = found->pinfo;
    if (!tvb_bytes_exist(frame, packet->payload, SCTP_HEADER) || packet->length < SCTP_HEADER)
        return false;
    tvbuff_t *tvb = tvb_new_subset_length(frame, packet->payload, packet->length);
    const sctp_packet_t whole = sctp_read(tvb);
    bool is_known = !frame_is_snapped(pinfo) && whole.length >= (unsigned)packet->length && whole.length > SCTP_HEADER;
    bool marks_repeats = wireshark.passes_over_repeats && !PINFO_FD_VISITED(pinfo) && tvb_get_ntohl(tvb, 4);
    data_t all[MOST_CHUNKS];
    unsigned count = 0;
    sctp_chunk_t chunk;
    for (int offset = SCTP_HEADER; sctp_next_chunk(tvb, &offset, &chunk);) {
        bool is_new = chunk.is_data && (!marks_repeats || tsns_take(whole.association, chunk.tsn));
        is_known &= chunk.is_data ? count < MOST_CHUNKS : chunk.is_plain_control;
        if (is_known && is_new) {
            all[count] = read_data(tvb, &chunk);
            is_known = all[count++].content != CARRIES_UNKNOWN;
        }
    }
    if (!is_known || PINFO_FD_VISITED(pinfo))
        return is_known;
    walk_t walk = short_way_begin(pinfo, packet, PT_SCTP, frame);
    short_way_add_layer(layer_index(&sctp));
    walk_take_sctp(&walk, &whole);
    for (const data_t *data = all; data < all + count; data++) {
        if (data->content != CARRIES_DIAMETER)
            short_way_add_layer(dissector_handle_get_protocol_index(data->dissector));
        if (data->content == CARRIES_SCCP)
            take_sccp(&walk, tvb, data, tree);
        else if (data->content == CARRIES_DIAMETER)
            walk_take_payload(&walk, data->dissector, tvb_new_subset_length(tvb, data->offset, data->length), tree);
    }
    *found = walk.found;
    return true;
}
