#include "carrier/skim/tcp.h"

#include "base/lasting.h"
#include "carrier/leg_readers.h"
#include "carrier/node_news.h"
#include "carrier/skim/ports.h"

#define TCP_HEADER 20
#define OPENS_OR_ENDS 0x07 /* FIN, SYN and RST */
#define DIAMETER_HEADER 20

/* The pairs of ports on which one of Wireshark's heuristics may have found signalling. */
static wmem_map_t *suspects;

void tcp_start(void)
{
    suspects = wmem_map_new(file_scope(), g_direct_hash, g_direct_equal);
}

/* RFC 6733 3 */
int diameter_length(tvbuff_t *tvb, int offset)
{
    if (!tvb_bytes_exist(tvb, offset, DIAMETER_HEADER) || tvb_get_uint8(tvb, offset) != 1)
        return 0;
    int length = (int)tvb_get_ntoh24(tvb, offset + 1);
    bool is_sound = length >= DIAMETER_HEADER && length <= UINT16_MAX && length % 4 == 0;
    return is_sound && !(tvb_get_uint8(tvb, offset + 4) & 0xF) ? length : 0;
}

bool diameter_is_of_others(tvbuff_t *tvb, int offset, int length)
{
    int end = offset + length;
    for (int size; offset < end && (size = diameter_length(tvb, offset)); offset += size) {
        unsigned command = tvb_get_ntoh24(tvb, offset + 5);
        if (leg_has_diameter_command(command) || node_news_has_diameter_command(command))
            return false;
    }
    return offset == end;
}

/* Diameter, TALI and remote capture have heuristics. */
static bool may_start_signalling(tvbuff_t *frame, int offset, int length)
{
    const int rpcap_header = 8;
    if (length < rpcap_header || !tvb_bytes_exist(frame, offset, rpcap_header))
        return false;
    return diameter_length(frame, offset) || tvb_memeql(frame, offset, (const uint8_t *)"TALI", 4) == 0 ||
           (tvb_get_uint8(frame, offset) == 0 && tvb_get_ntohl(frame, offset + 4) == (uint32_t)(length - rpcap_header));
}

bool tcp_is_of_others(tvbuff_t *frame, const ip_packet_t *packet)
{
    if (is_fragment(packet) || packet->length < TCP_HEADER || !tvb_bytes_exist(frame, packet->payload, TCP_HEADER))
        return false;
    unsigned from = tvb_get_ntohs(frame, packet->payload);
    unsigned to = tvb_get_ntohs(frame, packet->payload + 2);
    int header = 4 * (tvb_get_uint8(frame, packet->payload + 12) >> 4);
    int offset = packet->payload + header;
    int length = packet->length - header;
    void *flow = GUINT_TO_POINTER(MIN(from, to) << 16 | MAX(from, to));
    if (header < TCP_HEADER || length < 0)
        return false;
    if (!is_signalling_port(false, from, true) && !is_signalling_port(false, to, true)) {
        if (may_start_signalling(frame, offset, length))
            wmem_map_insert(suspects, flow, suspects);
        if (!wmem_map_contains(suspects, flow))
            return true;
    }
    /* Wireshark reassembles by the sequence numbers, and so misses no segment that has only whole messages. */
    return !(tvb_get_uint8(frame, packet->payload + 13) & OPENS_OR_ENDS) &&
           diameter_is_of_others(frame, offset, length);
}
