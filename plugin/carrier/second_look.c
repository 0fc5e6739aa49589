#include "carrier/second_look.h"

#include "base/guard.h"
#include "base/octets.h"
#include "carrier/heuristics.h"
#include "carrier/packet.h"
#include "carrier/point_codes.h"

#include <epan/ipproto.h>
#include <wiretap/wtap.h>

/* The octets of the frame's first layer of that protocol. NULL on a later pass that shows no tree. */
static tvbuff_t *octets_of_layer(const proto_tree *tree, const char *name)
{
    for (const proto_node *node = tree ? tree->first_child : NULL; node; node = node->next) {
        field_info *info = PNODE_FINFO(node);
        if (info && info->hfinfo->type == FT_PROTOCOL && g_str_equal(info->hfinfo->abbrev, name))
            return fvalue_get_protocol(FIELD_VALUE(info));
    }
    return NULL;
}

/* NULL unless the frame is a whole datagram. */
static tvbuff_t *udp_payload(tvbuff_t *frame, const packet_info *pinfo)
{
    ip_packet_t packet;
    return packet_read_ip(frame, packet_find_ip(frame, frame_encapsulation(pinfo)), &packet) && !is_fragment(&packet) &&
                   packet.protocol == IP_PROTO_UDP && packet.length > UDP_HEADER &&
                   tvb_bytes_exist(frame, packet.payload, UDP_HEADER + 1)
               ? tvb_new_subset_length(frame, packet.payload + UDP_HEADER, packet.length - UDP_HEADER)
               : NULL;
}

static void look_at_frame_relay(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree)
{
    int encapsulation = frame_encapsulation(pinfo);
    bool is_bare = encapsulation == WTAP_ENCAP_FRELAY || encapsulation == WTAP_ENCAP_FRELAY_WITH_PHDR;
    heuristics_try_frame_relay(is_bare ? frame : octets_of_layer(tree, "fr"), pinfo, tree);
}

/* Iu on ATM has MTP3b in SSCOP, where Wireshark expects Q.2931. No message of that starts as SCCP's do. */
static void look_at_q2931(tvbuff_t *frame G_GNUC_UNUSED, packet_info *pinfo, proto_tree *tree)
{
    tvbuff_t *payload = octets_of_layer(tree, "q2931");
    if (payload && is_mtp3_with_sccp(payload) && find_dissector("mtp3"))
        call_guarded(find_dissector("mtp3"), payload, pinfo, tree);
}

/* Version 3, as SCAT has it: a version, a spare octet, the header's greatest length in words, a type, a subtype, and
 * tagged values up to an end mark. */
static void look_at_gsmtap(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree)
{
    static const struct payload {
        unsigned type;
        const char *dissector;
    } payloads[] = {{0x0203, "llcgprs"}, {0x0205, "gsm_a_dtap"}, {0x0404, "nas-eps"}};
    const unsigned end_mark = 0xFFFE;
    tvbuff_t *tvb = udp_payload(frame, pinfo);
    int offset = 8;
    if (!tvb || !tvb_bytes_exist(tvb, 0, offset) || tvb_get_uint8(tvb, 0) != 3)
        return;
    int end = 4 * tvb_get_ntohs(tvb, 2);
    while (offset < end && tvb_bytes_exist(tvb, offset, 4) && tvb_get_ntohs(tvb, offset) != end_mark)
        offset += 4 + tvb_get_ntohs(tvb, offset + 2);
    offset = MIN(offset + 2, end);
    FOR_EACH (struct payload, payload, payloads)
        if (tvb_bytes_exist(tvb, offset, 1) && payload->type == tvb_get_ntohs(tvb, 4) &&
            find_dissector(payload->dissector))
            call_guarded(find_dissector(payload->dissector), tvb_new_subset_remaining(tvb, offset), pinfo, tree);
}

void second_look(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree)
{
    static struct look {
        layer_name_t protocol;
        void (*take)(tvbuff_t *frame, packet_info *pinfo, proto_tree *tree);
    } looks[] = {{{.name = "fr"}, look_at_frame_relay},
                 {{.name = "q2931"}, look_at_q2931},
                 {{.name = "gsmtap"}, look_at_gsmtap}};
    for (size_t i = 0; i < G_N_ELEMENTS(looks); i++)
        if (frame_has_protocol(pinfo, &looks[i].protocol))
            looks[i].take(frame, pinfo, tree);
}

static int pass_on(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED, void *handle)
{
    return proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau)) ? call_dissector(handle, tvb, pinfo, tree) : 0;
}

void second_look_register(void)
{
    static const char *const names[] = {"dct2000.ranap", "dct2000.bssgp", "dct2000.llcgprs", "dct2000.gsm_a_dtap"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        dissector_handle_t handle = find_dissector(strchr(names[i], '.') + 1);
        if (handle && !find_dissector(names[i]))
            register_dissector_with_data(names[i], pass_on, -1, handle);
    }
}
