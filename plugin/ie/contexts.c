/* The IEs that speak of PDP and MBMS contexts. */
#include "ie/decoder.h"

#define ENTRY_BITS 12
#define LOWEST_NSAPI 5

enum {
    NSAPI,
    NPDU_NUMBER,
    PADDING
};

static void reject_list(decoder_t *decoder, const char *seen, unsigned value, const char *due)
{
    decoder->invalid = true;
    complain(decoder, FINDING_NPDU_INVALID, SEVERITY_USUAL,
             "The Receive N-PDU Number list has %s %u; %s. The receiver treats the list as absent", seen, value, due);
}

/* 10.5.5.11: entries of 12 bits, back to back. */
static void decode_npdu(decoder_t *decoder)
{
    bool fits = decoder->length >= 2 && decoder->length <= 17 && decoder->length % 3 != 1;
    if (!fits)
        reject_list(decoder, "length", decoder->length, "1 to 11 entries of 12 bits were due");
    unsigned seen = 0;
    while (bits_left(decoder) >= ENTRY_BITS) {
        unsigned nsapi = (unsigned)read_field(decoder, NSAPI);
        unsigned number = (unsigned)read_field(decoder, NPDU_NUMBER);
        summarise(decoder, "NSAPI %u: %u", nsapi, number);
        if (nsapi < LOWEST_NSAPI && !decoder->invalid)
            reject_list(decoder, "NSAPI", nsapi, "5 to 15 was due");
        else if (seen >> nsapi & 1 && !decoder->invalid) /* senseless, but not expressly banned */
            complain(decoder, FINDING_NPDU_INVALID, SEVERITY_WARNING,
                     "The Receive N-PDU Number list has NSAPI %u twice; one entry for each was due", nsapi);
        seen |= 1U << nsapi;
    }
    int64_t padding = fits ? read_field(decoder, PADDING) : ABSENT;
    if (padding > 0)
        reject_list(decoder, "padding", (unsigned)padding, "0 was due");
}

static const field_t npdu_fields[] = {
    [NSAPI] = NUMBER(4, "nsapi", "NSAPI", .quiet = true),
    [NPDU_NUMBER] = NUMBER(8, "number", "Receive N-PDU Number", .quiet = true),
    [PADDING] = NUMBER(4, "padding", "Padding", .quiet = true),
    END_OF_FIELDS,
};

/* Any length passes the general check, so that a bad one is npdu_invalid. */
const coding_t npdu_coding = {"10.5.5.11",   0, LONGEST_VALUE, npdu_fields, decode_npdu, .floating = true,
                              .checks = true};

/* 10.5.7.1 */
static void decode_pdp_status(decoder_t *decoder)
{
    uint16_t active = GUINT16_SWAP_LE_BE((uint16_t)peek_bits(decoder, 16)) & 0xFFE0;
    read_fields(decoder, 0);
    if (decoder->summary)
        summarise(decoder, active ? "NSAPI %s active" : "%s active", nsapi_label(active).text);
}

#define PDP(nsapi)                                                                                                     \
    FLAG("nsapi" #nsapi, "NSAPI " #nsapi, MEANS("Active", "Inactive"), .hidden_at_0 = true, .quiet = true)

static const field_t pdp_status_fields[] = {PDP(7),  PDP(6),  PDP(5),  SPARE(5), PDP(15), PDP(14),      PDP(13),
                                            PDP(12), PDP(11), PDP(10), PDP(9),   PDP(8),  END_OF_FIELDS};

const coding_t pdp_status_coding = {"10.5.7.1", 2, 2, pdp_status_fields, .decode = decode_pdp_status};

/* 10.5.7.6: the lowest bit of the first octet is NSAPI 128. */
static void decode_mbms_status(decoder_t *decoder)
{
    for (unsigned position = 0; position < decoder->end; position++) {
        if (decoder->octets[position / 8] >> position % 8 & 1) {
            show_number(decoder, 0, position, 1, 128 + position);
            summarise(decoder, "NSAPI %u", 128 + position);
        }
    }
}

static const field_t mbms_status_fields[] = {NUMBER(8, "nsapi", "Active NSAPI"), END_OF_FIELDS};

const coding_t mbms_status_coding = {"10.5.7.6", 0, 16, mbms_status_fields, .decode = decode_mbms_status};
