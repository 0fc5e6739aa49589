/* MS Radio Access capability (10.5.5.12a). */
#include "ie/radio_fields.h"

#define FURTHER_BANDS 15
#define HIGHEST_900_BAND 2
#define ENTRY_HEADER_BITS 11

static void format_bandwidth(char *label, uint32_t code)
{
    snprintf(label, ITEM_LABEL_LENGTH, "%u MHz (%u)", 5 * (code + 1), code);
}

static void format_timeslots(char *label, uint32_t code)
{
    if (code > 61)
        snprintf(label, ITEM_LABEL_LENGTH, "Reserved (%u)", code);
    else
        snprintf(label, ITEM_LABEL_LENGTH, "%u timeslots (%u)", 6 + 2 * code, code);
}

static void format_carriers(char *label, uint32_t code)
{
    snprintf(label, ITEM_LABEL_LENGTH, "%u carriers (%u)", 2 * (code + 1), code);
}

static const unit_name_string timeslots_fewer = {" timeslot fewer", " timeslots fewer"};

enum {
    BAND,
    BODY_LENGTH,
    FURTHER_PSK8_POWER,
    REAL_GPRS_CLASS,
    REAL_EGPRS_CLASS,
    GMSK_POWER /* the first row of an entry's body */
};

// clang-format off
#define EGPRS2(key, name) DETAIL(2, key, name,                                                                         \
    VALUES({0, "Not supported"}, {1, "EGPRS2-A"}, {2, "EGPRS2-A and EGPRS2-B"}, {3, "Read as EGPRS2-A and EGPRS2-B"}))
#define REDUCTION(key, name) DETAIL(3, key, name, .unit = &timeslots_fewer, .highest = 6)

static const field_t fields[] = {
    [BAND] = DETAIL(4, "band", "Access technology type",
        VALUES({0, "GSM P"}, {1, "GSM E"}, {2, "GSM R"}, {3, "GSM 1800"}, {4, "GSM 1900"}, {5, "GSM 450"},
               {6, "GSM 480"}, {7, "GSM 850"}, {8, "GSM 750"}, {9, "GSM T 380"}, {10, "GSM T 410"}, {12, "GSM 710"},
               {13, "GSM T 810"}, {FURTHER_BANDS, "Additional access technologies"}), .otherwise = "Unknown band"),
    [BODY_LENGTH] = DETAIL(7, "length", "Length", COUNTS("bit")),
    [FURTHER_PSK8_POWER] = DETAIL(2, "psk8_power_class", "8-PSK power class",
        VALUES({0, "No 8-PSK uplink"}, {1, "Class E1"}, {2, "Class E2"}, {3, "Class E3"})),
    [REAL_GPRS_CLASS] = DETAIL(0, "real_gprs_class", "GPRS multislot class with the high multislot capability"),
    [REAL_EGPRS_CLASS] = DETAIL(0, "real_egprs_class", "EGPRS multislot class with the high multislot capability"),

    [GMSK_POWER] = DETAIL(3, "gmsk_power_class", "GMSK power class"),
    OPTION(FLAG("a5_1", "A5/1"), FLAG("a5_2", "A5/2"), FLAG("a5_3", "A5/3"), FLAG("a5_4", "A5/4"),
           FLAG("a5_5", "A5/5"), FLAG("a5_6", "A5/6"), FLAG("a5_7", "A5/7")),
    FLAG("es_ind", "Controlled early classmark sending"), FLAG("pseudo_sync", "Pseudo-synchronisation"),
    FLAG("vgcs", "VGCS"), FLAG("vbs", "VBS"),
    OPTION(
        HSCSD_CLASS,
        OPTION(DETAIL(5, "gprs_class", "GPRS multislot class", .tag = TAG_GPRS_CLASS),
               FLAG("gprs_ext_dynamic", "GPRS extended dynamic allocation")),
        SWITCH_TIMES,
        ECSD_CLASS,
        OPTION(DETAIL(5, "egprs_class", "EGPRS multislot class", .tag = TAG_EGPRS_CLASS),
               FLAG("egprs_ext_dynamic", "EGPRS extended dynamic allocation")),
        DTM_CLASSES),
    /* R99 */
    OPTION(PSK8_POWER("psk8_power", "8-PSK power capability")),
    FLAG("compact", "COMPACT interference measurement"),
    FLAG("r99", "Revision level", MEANS("R99 or later", "Before R99")),
    UMTS_AND_CDMA,
    /* Release 4 */
    RELEASE_4_ADDITIONS, FLAG("modulation_based_multislot", "Modulation based multislot class"),
    /* Release 5 */
    HIGH_MULTISLOT, GERAN_IU_MODE, POWER_PROFILES,
    /* Release 6 */
    FLAG("multiple_tbf", "Multiple TBF"), DARP, FLAG("ext_rlcmac_segmentation", "Extended RLC/MAC segmentation"),
    FLAG("dtm_enhancements", "DTM enhancements"),
    OPTION(DTM_GPRS_HIGH_CLASS, DTM_EGPRS_HIGH_CLASS),
    FLAG("ps_handover", "PS handover"),
    /* Release 7 */
    FLAG("dtm_handover", "DTM handover"),
    OPTION(REDUCTION("dual_carrier_reduction", "Multislot reduction for downlink dual carrier"),
           FLAG("dual_carrier_dtm", "Downlink dual carrier for DTM")),
    FLAG("flexible_timeslot", "Flexible timeslot assignment"), FLAG("gan_ps_handover", "GAN PS handover"),
    FLAG("rlc_non_persistent", "RLC non-persistent mode"), FLAG("reduced_latency", "Reduced latency"),
    EGPRS2("egprs2_uplink", "Uplink EGPRS2"), EGPRS2("egprs2_downlink", "Downlink EGPRS2"),
    /* Release 8 */
    EUTRA,
    DETAIL(2, "geran_to_eutra", "GERAN to E-UTRA in packet transfer mode",
        VALUES({0, "None"}, {1, "Measurements and autonomous reselection"},
               {2, "CCN, reporting and network controlled reselection"}, {3, "PS handover as well"})),
    FLAG("priority_reselection", "Priority-based reselection"),
    /* Release 9 */
    OPTION(DETAIL(4, "alt_efta_class", "Alternative EFTA multislot class",
               VALUES({0, "None"}, {1, "Class 1"}, {2, "Class 2"}, {3, "Class 3"}), .otherwise = "Read as none"),
           REDUCTION("efta_reduction", "EFTA multislot reduction for downlink dual carrier")),
    FLAG("upper_pdu_start", "Upper layer PDU start for RLC UM"), FLAG("emst", "EMST"), FLAG("mtti", "MTTI"),
    FLAG("utra_csg_reporting", "UTRA CSG cells reporting"), FLAG("eutra_csg_reporting", "E-UTRA CSG cells reporting"),
    /* Release 10 */
    FLAG("dtr", "DTR"), FLAG("emsr", "EMSR"), FLAG("fast_switching", "Fast downlink frequency switching"), TIGHTER,
    /* Release 11 */
    FLAG("fanr", "FANR"), FLAG("ipa", "IPA"), SHARING_AND_RSRQ,
    /* Release 12 */
    MULTIPLE_BANDS,
    OPTION(
        OPTION(DETAIL(2, "dlmc_intra_band", "DLMC non-contiguous intra-band reception",
                   VALUES({0, "Not supported"}, {1, "E-GSM or GSM 850"}, {2, "GSM 1800 or 1900"}, {3, "Both groups"})),
               FLAG("dlmc_inter_band", "DLMC inter-band reception")),
        DETAIL(2, "dlmc_bandwidth", "DLMC maximum bandwidth", .format = format_bandwidth),
        DETAIL(6, "dlmc_timeslots", "DLMC maximum downlink timeslots", .format = format_timeslots, .highest = 61),
        DETAIL(3, "dlmc_carriers", "DLMC maximum downlink carriers", .format = format_carriers)),
    TSC_AND_EARFCN,
    /* Release 13 */
    DETAIL(2, "pch_monitoring", "(EC-)PCH monitoring", VALUES({0, "PCH"}, {1, "EC-PCH"}, {2, "PCH and EC-PCH"}),
           .tag = TAG_PCH_MONITORING),
    /* Release 14 */
    OPTION(DETAIL(4, "sync_accuracy", "MS sync accuracy")), FLAG("ec_uplink", "EC uplink coverage enhancement"),
    /* Release 15 */
    FLAG("mta_access_security", "MTA access security"), FLAG("ec_paging_indication", "EC paging indication channel"),
    END_OF_FIELDS,
};

/* By High multislot capability and coded class. A class that is not listed stays as coded. */
static const uint8_t real_classes[4][32] = {
    {[8] = 30, [10] = 39, [23] = 39, [28] = 39, [29] = 39, [11] = 32, [20] = 32, [25] = 32,
     [12] = 33, [21] = 33, [22] = 33, [26] = 33, [27] = 33},
    {[8] = 35, [10] = 36, [19] = 36, [24] = 36, [11] = 45, [23] = 45, [28] = 45, [29] = 45,
     [12] = 38, [21] = 38, [22] = 38, [26] = 38, [27] = 38},
    {[8] = 40, [10] = 41, [19] = 41, [24] = 41, [11] = 42, [20] = 42, [25] = 42,
     [12] = 44, [23] = 44, [28] = 44, [29] = 44},
    {[9] = 34, [23] = 34, [28] = 34, [29] = 34, [10] = 31, [19] = 31, [24] = 31, [11] = 37, [20] = 37, [25] = 37,
     [12] = 43, [21] = 43, [22] = 43, [26] = 43, [27] = 43},
};
// clang-format on

static const char *band_name(unsigned band)
{
    return val_to_str_const(band, fields[BAND].values, fields[BAND].otherwise);
}

static void show_class(decoder_t *decoder, unsigned start, field_tag_t tag, unsigned real_field, const char *service)
{
    int coded = decoder->tagged[tag];
    int high = decoder->tagged[TAG_HIGH_MULTISLOT];
    if (coded == ABSENT)
        return;
    unsigned real = high == ABSENT ? 0 : real_classes[high][coded];
    if (real)
        proto_item_set_generated(show_number(decoder, real_field, start, decoder->end - start, real));
    summarise(decoder, "%s class %u", service, real ? real : (unsigned)coded);
}

static void read_capabilities(decoder_t *decoder)
{
    unsigned start = decoder->bit;
    wmem_strbuf_t *summary = decoder->summary;
    decoder->tagged[TAG_GPRS_CLASS] = decoder->tagged[TAG_EGPRS_CLASS] = decoder->tagged[TAG_HIGH_MULTISLOT] = ABSENT;
    decoder->summary = NULL; /* the flags of every band would not fit a line */
    read_fields(decoder, GMSK_POWER);
    decoder->summary = summary;
    show_class(decoder, start, TAG_GPRS_CLASS, REAL_GPRS_CLASS, "GPRS");
    show_class(decoder, start, TAG_EGPRS_CLASS, REAL_EGPRS_CLASS, "EGPRS");
}

/* Returns the bands as a mask. */
static unsigned read_further_bands(decoder_t *decoder)
{
    unsigned bands = 0;
    while (peek_bits(decoder, 1) && bits_left(decoder) >= 10) {
        decoder->bit++;
        unsigned band = (unsigned)read_field(decoder, BAND);
        bands |= 1U << band;
        summarise(decoder, "%s", band_name(band));
        read_field(decoder, GMSK_POWER);
        read_field(decoder, FURTHER_PSK8_POWER);
    }
    return bands;
}

/* Returns the entry's bands as a mask. */
static unsigned read_entry(decoder_t *decoder)
{
    unsigned value_end = decoder->end;
    unsigned band = peek_bits(decoder, 4);
    unsigned length = peek_bits(decoder, ENTRY_HEADER_BITS) & 0x7F;
    unsigned bands = 1U << band;
    proto_tree *outer = begin_group(decoder, ENTRY_HEADER_BITS + length, band_name(band));
    read_field(decoder, BAND);
    read_field(decoder, BODY_LENGTH);
    if (length > bits_left(decoder))
        complain(decoder, FINDING_IE_LENGTH, SEVERITY_WARNING,
                 "The %s entry of %s claims %u bits; at most the %u that are left were due", band_name(band),
                 elements[decoder->id].name, length, bits_left(decoder));
    decoder->end = decoder->bit + MIN(length, bits_left(decoder));
    if (band == FURTHER_BANDS) {
        bands = read_further_bands(decoder);
    } else {
        summarise(decoder, "%s", band_name(band));
        if (try_val_to_str(band, fields[BAND].values)) /* the receiver skips an unknown band */
            read_capabilities(decoder);
    }
    decoder->tree = outer;
    decoder->bit = decoder->end;
    decoder->end = value_end;
    return bands;
}

static void decode_radio_access(decoder_t *decoder)
{
    if (peek_bits(decoder, 4) == FURTHER_BANDS)
        complain(decoder, FINDING_CAPABILITY_INCONSISTENT, SEVERITY_USUAL,
                 "The first entry is a list of additional access technologies; a full entry was due");
    unsigned bands = 0;
    for (bool more = true; more && bits_left(decoder) >= ENTRY_HEADER_BITS; decoder->bit++) {
        bands |= read_entry(decoder);
        more = peek_bits(decoder, 1);
    }
    decoder->untidy =
        decoder->length > decoder->coding->max_length || (bits_left(decoder) >= 8 && peek_bits(decoder, 32));
    unsigned bands_900 = bands & ((2U << HIGHEST_900_BAND) - 1);
    if (bands_900 & (bands_900 - 1))
        complain(decoder, FINDING_CAPABILITY_INCONSISTENT, SEVERITY_USUAL,
                 "More than one of GSM P, GSM E and GSM R is listed; one was due");
}

/* The IE's clause sets no least length, so one entry header will do. */
const coding_t radio_access_coding = {
    "10.5.5.12a",  2, LONGEST_RADIO_ACCESS, fields, decode_radio_access, .floating = true, .capability = true,
    .checks = true};
