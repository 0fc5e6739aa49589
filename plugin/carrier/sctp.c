#include "carrier/sctp.h"

#define PORTS 4
#define PORTS_AND_TAG 8
#define CHUNK_HEADER 4
#define DATA_CHUNK 0
#define SACK_CHUNK 3
#define ABORT_CHUNK 6
#define SHUTDOWN_CHUNK 7
#define ERROR_CHUNK 9
#define SHUTDOWN_COMPLETE_CHUNK 14
#define DATA_HEADER 16

/* The common header of RFC 4666 and RFC 3868, or the start of an RUA message. Each states its length. */
static const char *guess_payload(tvbuff_t *tvb, int start, unsigned length)
{
    static const char *const by_class[] = {[1] = "m3ua", [6] = "m2ua", [7] = "sua", [8] = "sua", [11] = "m2pa"};
    if (!tvb_bytes_exist(tvb, start, 8))
        return NULL;
    unsigned first = tvb_get_ntohs(tvb, start);
    unsigned third = tvb_get_uint8(tvb, start + 2);
    if (first == 0x0100 && third < G_N_ELEMENTS(by_class) && tvb_get_ntohl(tvb, start + 4) == length)
        return by_class[third];
    bool long_form = tvb_get_uint8(tvb, start + 3) & 0x80;
    unsigned stated = long_form ? (tvb_get_ntohs(tvb, start + 3) & 0x3FFF) + 5U : tvb_get_uint8(tvb, start + 3) + 4U;
    return first >= 1 && first <= 3 && third == 0x40 && stated == length ? "rua" : NULL;
}

/* 0 for what is no chunk, such as the padding of an Ethernet frame or a probe's trailer. */
static int chunk_length(tvbuff_t *tvb, int offset)
{
    int length = tvb_bytes_exist(tvb, offset, CHUNK_HEADER) ? tvb_get_ntohs(tvb, offset + 2) : 0;
    return length >= CHUNK_HEADER && length <= tvb_reported_length_remaining(tvb, offset) ? length : 0;
}

bool sctp_next_chunk(tvbuff_t *tvb, int *offset, sctp_chunk_t *chunk)
{
    const unsigned first_and_last = 3;
    int length = chunk_length(tvb, *offset);
    if (!length || !tvb_bytes_exist(tvb, *offset, length))
        return false;
    unsigned type = tvb_get_uint8(tvb, *offset);
    *chunk = (sctp_chunk_t){.is_data = type == DATA_CHUNK && length > DATA_HEADER,
                            .is_plain_control =
                                type != DATA_CHUNK && type != ERROR_CHUNK && type <= SHUTDOWN_COMPLETE_CHUNK};
    if (chunk->is_data) {
        chunk->is_whole = (tvb_get_uint8(tvb, *offset + 1) & first_and_last) == first_and_last;
        chunk->tsn = tvb_get_ntohl(tvb, *offset + CHUNK_HEADER);
        chunk->protocol = tvb_get_ntohl(tvb, *offset + DATA_HEADER - 4);
        chunk->payload = *offset + DATA_HEADER;
        chunk->length = length - DATA_HEADER;
    }
    *offset += (length + 3) & ~3;
    return true;
}

sctp_packet_t sctp_read(tvbuff_t *tvb)
{
    sctp_packet_t packet = {0};
    if (!tvb_bytes_exist(tvb, 0, SCTP_HEADER))
        return packet;
    packet.association = digest_tvb(tvb, 0, PORTS_AND_TAG);
    packet.tag_is_random = tvb_get_ntohl(tvb, PORTS) > UINT16_MAX;
    int offset = SCTP_HEADER;
    for (int length; (length = chunk_length(tvb, offset)); offset += (length + 3) & ~3) {
        if (tvb_get_uint8(tvb, offset) == DATA_CHUNK && length >= DATA_HEADER &&
            tvb_bytes_exist(tvb, offset + CHUNK_HEADER, sizeof packet.last_tsn)) {
            packet.last_tsn = tvb_get_ntohl(tvb, offset + CHUNK_HEADER);
            packet.first_tsn = packet.has_data ? packet.first_tsn : packet.last_tsn;
            if (!packet.has_data)
                packet.looks_like = guess_payload(tvb, offset + DATA_HEADER, (unsigned)(length - DATA_HEADER));
            packet.has_data = true;
        } else if (tvb_get_uint8(tvb, offset) == SACK_CHUNK && length >= DATA_HEADER &&
                   tvb_bytes_exist(tvb, offset + CHUNK_HEADER, sizeof packet.acknowledged_tsn)) {
            packet.acknowledged_tsn = tvb_get_ntohl(tvb, offset + CHUNK_HEADER);
            packet.has_sack = true;
        }
        packet.ends |= tvb_get_uint8(tvb, offset) == ABORT_CHUNK || tvb_get_uint8(tvb, offset) == SHUTDOWN_CHUNK;
    }
    packet.length = (unsigned)offset;
    return packet;
}
