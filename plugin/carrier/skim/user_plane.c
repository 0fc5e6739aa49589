#include "carrier/skim/user_plane.h"

#include "carrier/heuristics.h"
#include "carrier/packet.h"
#include "carrier/skim/ports.h"

#include <epan/ipproto.h>

/* TS 29.281 4.4.2.3 and 5.1 */
#define GTP_U_PORT 2152
#define G_PDU 0xFF
#define VERSION_1 0x30
#define HAS_EXTENSION 0x04
#define HAS_OPTIONS 0x07
#define GTP_HEADER 8
#define GTP_OPTIONS 4

/* A heuristic has found signalling in a tunnel, so any datagram there may be more of it. */
static bool udp_is_suspect;

void user_plane_start(void)
{
    udp_is_suspect = false;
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
        is_signalling_port(is_udp, tvb_get_ntohs(tvb, packet->payload), false) ||
        is_signalling_port(is_udp, tvb_get_ntohs(tvb, packet->payload + 2), false))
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
