/* Mobile identities, the P-TMSI signature and other plain numbers. */
#include "base/identity.h"
#include "ie/decoder.h"

enum {
    FIRST_DIGIT,
    ODD,
    TYPE,
    TMSI,
    DIGITS
};

// clang-format off
#define IDENTITY_FIELDS(tmsi_key, tmsi_name) (const field_t[]){                                                        \
    [FIRST_DIGIT] = NUMBER(4, "first_digit", "First digit, or filler", .hex = true, .quiet = true),                    \
    [ODD] = FLAG("odd", "Number of digits", MEANS("Odd", "Even"), .quiet = true),                                      \
    [TYPE] = NUMBER(3, "type", "Type of identity", .quiet = true,                                                      \
                    VALUES({0, "No identity"}, {1, "IMSI"}, {2, "IMEI"}, {3, "IMEISV"}, {4, "TMSI, P-TMSI or M-TMSI"}, \
                           {5, "TMGI"}), .otherwise = "Reserved"),                                                     \
    [TMSI] = NUMBER(32, tmsi_key, tmsi_name, .hex = true),                                                             \
    [DIGITS] = STRING("digits", "Digits"),                                                                             \
    END_OF_FIELDS}
// clang-format on

static void show_digits(decoder_t *decoder, const char *kind)
{
    if (!decoder->tree)
        return;
    const char *digits =
        tvb_bcd_dig_to_str(decoder->scope, decoder->tvb, decoder->offset, (int)decoder->end / 8, NULL, true);
    show_text(decoder, DIGITS, 0, decoder->end, digits);
    summarise(decoder, "%s %s", kind, digits);
}

/* 10.5.1.4 */
static void decode_identity(decoder_t *decoder)
{
    const char *name = elements[decoder->id].name;
    bool imsi_allowed = decoder->id == IE_MS_IDENTITY;
    read_field(decoder, FIRST_DIGIT);
    read_field(decoder, ODD);
    int64_t type = read_field(decoder, TYPE);
    if (type == IDENTITY_TMSI) {
        decoder->invalid = read_field(decoder, TMSI) == ABSENT;
        if (decoder->invalid)
            complain(decoder, FINDING_IE_LENGTH, SEVERITY_USUAL, "%s has %u octets; a TMSI needs 5", name,
                     decoder->length);
        return;
    }
    if (type >= 1 && type <= 3)
        show_digits(decoder, try_val_to_str((uint32_t)type, decoder->coding->fields[TYPE].values));
    decoder->invalid = !(imsi_allowed && type == IDENTITY_IMSI);
    if (decoder->invalid)
        complain(decoder, FINDING_RESERVED_VALUE, SEVERITY_USUAL, "%s holds an identity of type %d; %s was due", name,
                 (int)type, imsi_allowed ? "a TMSI or an IMSI" : "a P-TMSI");
}

const coding_t temporary_identity_coding = {
    "10.5.1.4", 5, 9, IDENTITY_FIELDS(NULL, "P-TMSI"), .decode = decode_identity, .checks = true};
const coding_t ms_identity_coding = {"10.5.1.4",    4, 9, IDENTITY_FIELDS("tmsi", "TMSI"), .decode = decode_identity,
                                     .checks = true};

static const field_t signature_fields[] = {NUMBER(24, NULL, .hex = true), END_OF_FIELDS};
static const field_t nri_fields[] = {NUMBER(10, NULL, "TMSI bits 23 to 14"), SPARE(6), END_OF_FIELDS};
static const field_t dcn_id_fields[] = {NUMBER(16, NULL), END_OF_FIELDS};

const coding_t signature_coding = {"10.5.5.8", 3, 3, .fields = signature_fields};
const coding_t nri_coding = {"10.5.5.31", 2, 2, .fields = nri_fields};
const coding_t dcn_id_coding = {"10.5.5.35", 2, 2, .fields = dcn_id_fields};
