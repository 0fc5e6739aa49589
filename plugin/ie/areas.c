/* Routing areas, location areas and PLMNs. */
#include "base/identity.h"
#include "ie/decoder.h"

#define PLMN_BITS 24

enum {
    WHOLE,
    MCC,
    MNC,
    LAC,
    RAC
};

#define PLMN_FIELDS(name)                                                                                              \
    [WHOLE] = STRING(NULL, name), [MCC] = STRING("mcc", "Mobile country code"),                                        \
    [MNC] = STRING("mnc", "Mobile network code")
#define LAC_FIELD [LAC] = NUMBER(16, "lac", "Location area code", .quiet = true)

/* A PLMN and the codes that follow it, up to field `last`. */
static void show_area(decoder_t *decoder, unsigned last)
{
    unsigned start = decoder->bit;
    if (!decoder->tree || bits_left(decoder) < PLMN_BITS) {
        decoder->bit = decoder->end;
        return;
    }
    uint32_t plmn = peek_bits(decoder, PLMN_BITS);
    label_t whole = label_printf("%s-%s", mcc_label(plmn).text, mnc_label(plmn).text);
    show_text(decoder, MCC, start, 16, mcc_label(plmn).text);
    show_text(decoder, MNC, start + 8, 16, mnc_label(plmn).text);
    decoder->bit += PLMN_BITS;
    bool deleted = last >= LAC && rai_is_deleted(rai_make(plmn, peek_bits(decoder, 16), 0));
    for (unsigned field = LAC; field <= last; field++) {
        int64_t code = read_field(decoder, field);
        if (code == ABSENT)
            return;
        whole = label_printf("%s-%u", whole.text, (unsigned)code);
    }
    show_text(decoder, WHOLE, start, decoder->bit - start, whole.text);
    summarise(decoder, "%s%s", whole.text, deleted ? " (deleted)" : "");
}

static void decode_rai(decoder_t *decoder)
{
    show_area(decoder, RAC);
}

static void decode_lai(decoder_t *decoder)
{
    show_area(decoder, LAC);
}

static void decode_plmn(decoder_t *decoder)
{
    show_area(decoder, MNC);
}

static void decode_plmns(decoder_t *decoder)
{
    if (bits_left(decoder) % PLMN_BITS != 0)
        complain(decoder, FINDING_IE_LENGTH, SEVERITY_USUAL, "%s has %u octets; a multiple of 3 was due",
                 elements[decoder->id].name, decoder->length);
    while (bits_left(decoder) > 0)
        show_area(decoder, MNC);
}

static const field_t rai_fields[] = {
    PLMN_FIELDS("RAI"), LAC_FIELD, [RAC] = NUMBER(8, "rac", "Routing area code", .quiet = true), END_OF_FIELDS};
static const field_t lai_fields[] = {PLMN_FIELDS("LAI"), LAC_FIELD, END_OF_FIELDS};
static const field_t plmn_fields[] = {PLMN_FIELDS("PLMN"), END_OF_FIELDS};

const coding_t rai_coding = {"10.5.5.15", 6, 6, rai_fields, .decode = decode_rai};
const coding_t lai_coding = {"10.5.5.30", 5, 5, lai_fields, .decode = decode_lai};
const coding_t plmn_coding = {"10.5.5.36", 3, 3, plmn_fields, .decode = decode_plmn};
const coding_t plmn_list_coding = {"10.5.1.13", 3, 45, plmn_fields, .decode = decode_plmns, .checks = true};
