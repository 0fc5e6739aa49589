#include "carrier/radio/blocks.h"

#define GPRS_HEADER 3
#define LONGEST_ACCESS_BURST 5
#define EGPRS_MODULUS 2048
#define PADDING 6 /* of an MCS-8 block that is sent again as MCS-6 or MCS-3 */
#define TLLI_LENGTH 4

/* The length of a radio block tells its scheme. Some are an octet longer in the uplink. */
static const struct scheme {
    uint8_t shortest, longest, data;
    uint8_t header_type; /* 0 for GPRS */
} schemes[] = {{23, 23, 20, 0},   {34, 34, 30, 0},   {40, 40, 36, 0},  {54, 54, 50, 0}, {27, 27, 22, 3},
               {33, 33, 28, 3},   {42, 42, 37, 3},   {49, 49, 44, 3},  {60, 61, 56, 2}, {78, 79, 74, 2},
               {118, 119, 56, 1}, {142, 143, 68, 1}, {154, 155, 74, 1}};

/* Where an EGPRS header has its fields, in bits. Each type has a BSN2, or a CPS and perhaps an SPB, after BSN1. */
static const struct layout {
    uint8_t tfi, bsn, pi, length;
} layouts[2][4] = {[UPLINK] = {{0}, {6, 11, 38, 46}, {6, 11, 26, 37}, {6, 11, 29, 31}},
                   [DOWNLINK] = {{0}, {7, 14, 0, 40}, {7, 14, 0, 28}, {7, 14, 0, 31}}};

/* EGPRS puts the least significant bit first. */
static unsigned bits_at(tvbuff_t *tvb, unsigned first, unsigned count)
{
    unsigned value = 0;
    for (unsigned octet = (first + count - 1) / 8 + 1; octet > first / 8; octet--)
        value = value << 8 | tvb_get_uint8(tvb, (int)octet - 1);
    return value >> first % 8 & ((1U << count) - 1);
}

static int read_gprs(tvbuff_t *tvb, direction_t direction, uint8_t length, rlc_block_t *block)
{
    unsigned header = tvb_get_ntoh24(tvb, 0);
    if (header >> 22) /* the payload type */
        return 0;
    *block = (rlc_block_t){.bsn = header >> 1 & 0x7F,
                           .tfi = header >> 9 & 0x1F,
                           .length = length,
                           .has_lengths = !(header & 1),
                           .has_tlli = direction == UPLINK && header & 0x100,
                           .has_pfi = direction == UPLINK && header & 0x4000,
                           .is_final = direction == UPLINK ? !(header >> 18 & 0xF) : header >> 8 & 1};
    tvb_memcpy(tvb, block->octets, GPRS_HEADER, length);
    return 1;
}

/* In octets, by the CPS; ABSENT for what only EGPRS2 has. */
static int padding_of(unsigned header_type, unsigned after_bsn)
{
    unsigned cps = after_bsn & (header_type == 2 ? 7 : 15);
    if (header_type == 2)
        return cps >= 6 ? ABSENT : PADDING * (cps == 2 || cps == 3);
    if (header_type == 3)
        return cps >= 13 || after_bsn >> 4 == 1 ? ABSENT : PADDING * (cps >= 6 && cps <= 8 && after_bsn >> 4 != 3);
    return 0;
}

static int read_egprs(tvbuff_t *tvb, direction_t direction, const struct scheme *scheme, rlc_block_t *blocks)
{
    const struct layout *layout = &layouts[direction][scheme->header_type];
    unsigned count = scheme->header_type == 1 ? 2 : 1;
    unsigned after_bsn = bits_at(tvb, layout->bsn + 11U, count == 2 ? 10 : 6);
    unsigned split = scheme->header_type == 3 ? after_bsn >> 4 : 0;
    int padding = padding_of(scheme->header_type, after_bsn);
    if (padding == ABSENT || padding >= scheme->data ||
        !tvb_bytes_exist(tvb, 0, (int)(layout->length + count * (2 + 8U * scheme->data) + 7) / 8))
        return ABSENT;
    unsigned at = layout->length + 8U * (unsigned)padding;
    for (unsigned i = 0; i < count; i++) {
        bool flag = bits_at(tvb, at + 1, 1); /* TI or FBI */
        blocks[i] = (rlc_block_t){
            .bsn = (uint16_t)((bits_at(tvb, layout->bsn, 11) + i * after_bsn) % EGPRS_MODULUS),
            .tfi = (uint8_t)bits_at(tvb, layout->tfi, 5),
            .part = (uint8_t)(split ? split - 1 : BLOCK_WHOLE),
            .length = (uint8_t)(scheme->data - padding),
            .is_egprs = true,
            .has_lengths = !bits_at(tvb, at, 1),
            .has_tlli = direction == UPLINK && flag,
            .has_pfi = direction == UPLINK && bits_at(tvb, layout->pi, 1),
            .is_final = direction == UPLINK ? bits_at(tvb, 2, 4) == 0 && (i + 1 == count || after_bsn == 0) : flag};
        at += 2;
        for (unsigned k = 0; k < blocks[i].length; k++, at += 8)
            blocks[i].octets[k] = (uint8_t)bits_at(tvb, at, 8);
    }
    return (int)count;
}

int blocks_read(tvbuff_t *tvb, direction_t direction, rlc_block_t blocks[MOST_BLOCKS])
{
    unsigned length = tvb_captured_length(tvb);
    if (length <= LONGEST_ACCESS_BURST && direction == UPLINK)
        return 0;
    FOR_EACH (struct scheme, scheme, schemes)
        if (length >= scheme->shortest && length <= scheme->longest)
            return scheme->header_type ? read_egprs(tvb, direction, scheme, blocks)
                                       : read_gprs(tvb, direction, scheme->data, blocks);
    return length > 0 && tvb_get_uint8(tvb, 0) >> 6 ? 0 : ABSENT;
}

/* Takes one length indicator (10.4.14, 10.4.14a), and returns whether the rest of the block has data. */
static bool take_length(const rlc_block_t *block, uint8_t octet, segments_t *segments)
{
    const unsigned starts_frame = 126;
    unsigned length = octet >> (block->is_egprs ? 1 : 2);
    if (length == (block->is_egprs ? 127 : 63))
        return false;
    if (length > 0 || block->is_egprs) /* in GPRS, 0 says that the frame goes on in the next block */
        segments->list[segments->count++] = (segment_t){0, (uint8_t)(length == starts_frame ? 0 : length), true};
    return block->is_egprs || length == 0 || octet & 2;
}

bool block_split(const rlc_block_t *block, segments_t *segments)
{
    const uint8_t *octets = block->octets;
    unsigned at = 0;
    bool has_rest = true;
    segments->count = segments->tlli = 0;
    for (bool goes_on = block->has_lengths; goes_on; goes_on = !(octets[at++] & 1)) {
        if (at >= block->length || !has_rest)
            return false;
        has_rest = take_length(block, octets[at], segments);
    }
    for (unsigned i = 0; block->has_tlli && i < TLLI_LENGTH; i++, at++)
        segments->tlli |=
            at < block->length ? (uint32_t)octets[at] << 8 * (block->is_egprs ? i : TLLI_LENGTH - 1 - i) : 0;
    at += block->has_pfi;
    for (unsigned i = 0; i < segments->count && at <= block->length; i++) {
        segments->list[i].start = (uint8_t)at;
        at += segments->list[i].length;
    }
    if (has_rest && at < block->length)
        segments->list[segments->count++] = (segment_t){(uint8_t)at, (uint8_t)(block->length - at), block->is_final};
    return at <= block->length;
}
