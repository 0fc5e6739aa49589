#include "carrier/skim/user_plane.h"

#include "carrier/heuristics.h"
#include "carrier/packet.h"

#include <epan/ipproto.h>

/* TS 29.281 4.4.2.3 and 5.1 */
#define GTP_U_PORT 2152
#define G_PDU 0xFF
#define VERSION_1 0x30
#define HAS_EXTENSION 0x04
#define HAS_OPTIONS 0x07
#define GTP_HEADER 8
#define GTP_OPTIONS 4

typedef enum {
    PORT_UNKNOWN,
    PORT_OF_USERS,
    PORT_OF_SIGNALLING
} port_kind_t;

static uint8_t port_kinds[2][UINT16_MAX + 1]; /* of TCP and UDP */
static bool ports_are_known;
/* A heuristic has found signalling in a tunnel, so any datagram there may be more of it. */
static bool udp_is_suspect;

void user_plane_start(void)
{
    if (ports_are_known)
        memset(port_kinds, PORT_UNKNOWN, sizeof port_kinds);
    ports_are_known = udp_is_suspect = false;
}

/* By Wireshark's own table, so that Decode As counts. */
static port_kind_t look_up(bool is_udp, unsigned port)
{
    static const char *const carriers[] = {"gprs-ns", "llcgprs", "gmm_rau", "gsm_a.dtap", "gsmtap",
                                           "gtp",     "gtpv2",   "sctp",    "diameter",   "gsm_ipa",
                                           "vxlan",   "l2tp",    "gre",     "tzsp",       NULL};
    dissector_handle_t handle = dissector_get_uint_handle(find_dissector_table(is_udp ? "udp.port" : "tcp.port"), port);
    int protocol = handle ? dissector_handle_get_protocol_index(handle) : ABSENT;
    return protocol > 0 && g_strv_contains(carriers, proto_get_protocol_filter_name(protocol)) ? PORT_OF_SIGNALLING
                                                                                               : PORT_OF_USERS;
}

static bool is_signalling_port(bool is_udp, unsigned port)
{
    uint8_t *kind = &port_kinds[is_udp][port];
    if (*kind == PORT_UNKNOWN)
        *kind = look_up(is_udp, port);
    ports_are_known = true;
    return *kind == PORT_OF_SIGNALLING;
}

/* The offset of what it carries, or ABSENT. */
static int skip_gtp_header(tvbuff_t *tvb)
{
    if (!tvb_bytes_exist(tvb, 0, GTP_HEADER + GTP_OPTIONS) || (tvb_get_uint8(tvb, 0) & 0xF0) != VERSION_1 ||
        tvb_get_uint8(tvb, 1) != G_PDU)
        return ABSENT;
    unsigned flags = tvb_get_uint8(tvb, 0);
    int offset = GTP_HEADER + (flags & HAS_OPTIONS ? GTP_OPTIONS : 0);
    /* An extension starts with its length in words, and ends with the type of the next. */
    while (flags & HAS_EXTENSION && tvb_get_uint8(tvb, offset - 1) != 0) {
        int length = tvb_bytes_exist(tvb, offset, 1) ? 4 * tvb_get_uint8(tvb, offset) : 0;
        if (length == 0 || !tvb_bytes_exist(tvb, offset, length))
            return ABSENT;
        offset += length;
    }
    return offset;
}

static bool is_users_own(tvbuff_t *tvb, const ip_packet_t *packet, packet_info *pinfo)
{
    bool is_udp = packet->protocol == IP_PROTO_UDP;
    if (!is_udp && packet->protocol != IP_PROTO_TCP)
        return packet->protocol == IP_PROTO_ICMP || packet->protocol == IP_PROTO_ICMPV6;
    if (is_fragment(packet) || !tvb_bytes_exist(tvb, packet->payload, UDP_HEADER) || packet->length < UDP_HEADER ||
        is_signalling_port(is_udp, tvb_get_ntohs(tvb, packet->payload)) ||
        is_signalling_port(is_udp, tvb_get_ntohs(tvb, packet->payload + 2)))
        return false;
    if (is_udp && !udp_is_suspect)
        udp_is_suspect = heuristics_prove(
            tvb_new_subset_length(tvb, packet->payload + UDP_HEADER, packet->length - UDP_HEADER), pinfo);
    return !is_udp || !udp_is_suspect;
}

bool user_plane_is_plain(tvbuff_t *payload, unsigned from_port, unsigned to_port, packet_info *pinfo)
{
    ip_packet_t inner;
    return (from_port == GTP_U_PORT || to_port == GTP_U_PORT) &&
           packet_read_ip(payload, skip_gtp_header(payload), &inner) && is_users_own(payload, &inner, pinfo);
}
