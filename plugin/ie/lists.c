/* The lists whose entries have lengths of their own: codecs and emergency numbers. */
#include "ie/decoder.h"

/* Reads entries to the end of the IE. An entry's length octet is its `header`-th. */
static void read_entries(decoder_t *decoder, unsigned header, unsigned shortest, void (*read_entry)(decoder_t *))
{
    unsigned list_end = decoder->end;
    while (bits_left(decoder) > 0) {
        unsigned length = peek_bits(decoder, 8 * header) & 0xFF;
        unsigned entry_end = decoder->bit + 8 * (header + length);
        if ((length < shortest || entry_end > list_end) && !decoder->invalid) {
            decoder->invalid = true;
            complain(decoder, FINDING_IE_LENGTH, SEVERITY_USUAL,
                     "An entry of %s has length %u; at least %u, and no more than the IE holds, was due",
                     elements[decoder->id].name, length, shortest);
        }
        decoder->end = MIN(entry_end, list_end);
        proto_tree *outer = begin_group(decoder, bits_left(decoder), "Entry");
        read_entry(decoder);
        decoder->tree = outer;
        decoder->bit = decoder->end;
        decoder->end = list_end;
    }
}

static void read_codecs(decoder_t *decoder)
{
    read_fields(decoder, 0);
}

static void decode_codecs(decoder_t *decoder)
{
    read_entries(decoder, 2, 1, read_codecs);
}

/* 10.5.4.32, with the values of TS 26.103. */
static const field_t codec_fields[] = {
    NUMBER(8, "system", "System", VALUES({0, "GSM"}, {4, "UMTS"}), .otherwise = "Unknown system"),
    NUMBER(8, "bitmap_length", "Bitmap length", .quiet = true),
    FLAG("tdma_efr", "TDMA EFR"),
    FLAG("umts_amr2", "UMTS AMR 2"),
    FLAG("umts_amr", "UMTS AMR"),
    FLAG("hr_amr", "HR AMR"),
    FLAG("fr_amr", "FR AMR"),
    FLAG("gsm_efr", "GSM EFR"),
    FLAG("gsm_hr", "GSM HR"),
    FLAG("gsm_fr", "GSM FR"),
    SPARE(1),
    FLAG("umts_evs", "UMTS EVS"),
    FLAG("ohr_amr_wb", "OHR AMR-WB"),
    FLAG("ofr_amr_wb", "OFR AMR-WB"),
    FLAG("ohr_amr", "OHR AMR"),
    FLAG("umts_amr_wb", "UMTS AMR-WB"),
    FLAG("fr_amr_wb", "FR AMR-WB"),
    FLAG("pdc_efr", "PDC EFR"),
    END_OF_FIELDS,
};

const coding_t codecs_coding = {"10.5.4.32", 3, LONGEST_VALUE, codec_fields, .decode = decode_codecs, .checks = true};

enum {
    EMERGENCY_NUMBER,
    EMERGENCY_HEADER
};

static void read_emergency_number(decoder_t *decoder)
{
    static const dgt_set_t digit_set = {
        {'0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '*', '#', 'a', 'b', 'c', '?'}};
    read_fields(decoder, EMERGENCY_HEADER);
    if (!decoder->tree || bits_left(decoder) == 0)
        return;
    const char *number = tvb_bcd_dig_to_str(decoder->scope, decoder->tvb, decoder->offset + (int)decoder->bit / 8,
                                            (int)bits_left(decoder) / 8, &digit_set, false);
    show_text(decoder, EMERGENCY_NUMBER, decoder->bit, bits_left(decoder), number);
    summarise(decoder, "%s", number);
}

static void decode_emergency_numbers(decoder_t *decoder)
{
    read_entries(decoder, 1, 2, read_emergency_number);
}

#define SERVICE(key, name) FLAG(key, name, .quiet = true)

/* 10.5.3.13 */
static const field_t emergency_fields[] = {
    [EMERGENCY_NUMBER] = STRING("number", "Emergency number"),
    [EMERGENCY_HEADER] = NUMBER(8, "length", "Length", .quiet = true),
    SPARE(3),
    SERVICE("mountain_rescue", "Mountain rescue"),
    SERVICE("marine_guard", "Marine guard"),
    SERVICE("fire_brigade", "Fire brigade"),
    SERVICE("ambulance", "Ambulance"),
    SERVICE("police", "Police"),
    END_OF_FIELDS,
};

const coding_t emergency_numbers_coding = {
    "10.5.3.13", 3, LONGEST_VALUE, emergency_fields, .decode = decode_emergency_numbers, .checks = true};
