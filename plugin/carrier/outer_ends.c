#include "carrier/outer_ends.h"

#include "base/octets.h"
#include "carrier/packet.h"

#include <epan/ipproto.h>

/* The header just before it, as Gb may be mirrored through a tunnel. */
static bool find_own_header(tvbuff_t *source, int udp, ip_packet_t *packet)
{
    static const int sizes[] = {20, 40};
    FOR_EACH (int, size, sizes)
        if (packet_read_ip(source, udp - *size, packet) && packet->payload == udp && packet->protocol == IP_PROTO_UDP)
            return true;
    return false;
}

carrier_t carrier_of_ns(packet_info *pinfo, tvbuff_t *source, int offset)
{
    ip_packet_t *packet = wmem_new(pinfo->pool, ip_packet_t);
    tvbuff_t *frame = frame_octets(pinfo);
    int udp = offset - UDP_HEADER;
    if (!find_own_header(source, udp, packet) &&
        !packet_read_ip(frame, packet_find_ip(frame, frame_encapsulation(pinfo)), packet))
        return carrier_without_addresses(0);
    if (packet->protocol != IP_PROTO_UDP || udp < 0)
        return carrier_between(&packet->from, 0, &packet->to, 0);
    return carrier_between(&packet->from, tvb_get_ntohs(source, udp), &packet->to, tvb_get_ntohs(source, udp + 2));
}
