/* Mobile station classmark 3 (10.5.1.7). */
#include "ie/radio_fields.h"

enum {
    LEADING_SPARE,
    MULTIBAND,
    A5_7,
    A5_6,
    A5_5,
    A5_4,
    RADIO_CAPABILITY_2,
    UNUSED_CAPABILITY,
    RADIO_CAPABILITY_1,
    FIRST_OPTION
};

// clang-format off
#define POWER_CLASS(key, band) DETAIL(4, key, band " power class")

static const field_t fields[] = {
    [LEADING_SPARE] = SPARE(1),
    [MULTIBAND] = NUMBER(3, "multiband", "Multiband support",
        VALUES({0, "Single band"}, {1, "P-GSM"}, {2, "E-GSM or R-GSM"}, {4, "GSM 1800"}, {5, "P-GSM and GSM 1800"},
               {6, "E-GSM or R-GSM, and GSM 1800"})),
    [A5_7] = FLAG("a5_7", "A5/7"), FLAG("a5_6", "A5/6"), FLAG("a5_5", "A5/5"), FLAG("a5_4", "A5/4"),
    [RADIO_CAPABILITY_2] = DETAIL(4, "radio_capability_2", "Associated radio capability 2 (power class)"),
    [UNUSED_CAPABILITY] = SPARE(4),
    [RADIO_CAPABILITY_1] = DETAIL(4, "radio_capability_1", "Associated radio capability 1 (power class)"),

    [FIRST_OPTION] = OPTION(DETAIL(3, "r_gsm_power", "R-GSM power class")),
    HSCSD_CLASS,
    FLAG("ucs2", "UCS2", .quiet = true, MEANS("No preference", "Default alphabet preferred")),
    FLAG("ext_measurement", "Extended measurement"),
    SWITCH_TIMES,
    OPTION(FLAG("otd_a", "MS assisted E-OTD"), FLAG("otd_b", "MS based E-OTD"), FLAG("gps_a", "MS assisted GPS"),
           FLAG("gps_b", "MS based GPS"), FLAG("gps_c", "Conventional GPS")),
    ECSD_CLASS,
    OPTION(FLAG("psk8_uplink", "8-PSK uplink"),
           OPTION(PSK8_POWER("psk8_power_1", "8-PSK power capability 1")),
           OPTION(PSK8_POWER("psk8_power_2", "8-PSK power capability 2"))),
    OPTION(DETAIL(2, "gsm400_bands", "GSM 400 bands", VALUES({1, "GSM 480"}, {2, "GSM 450"}, {3, "GSM 450 and 480"})),
           POWER_CLASS("gsm400_power", "GSM 400")),
    OPTION(POWER_CLASS("gsm850_power", "GSM 850")),
    OPTION(POWER_CLASS("gsm1900_power", "GSM 1900")),
    UMTS_AND_CDMA,
    DTM_CLASSES,
    /* Release 4 */
    OPTION(NUMBER(4, "single_band", "Single band",
        VALUES({0, "E-GSM"}, {1, "P-GSM"}, {2, "GSM 1800"}, {3, "GSM 450"}, {4, "GSM 480"}, {5, "GSM 850"},
               {6, "GSM 1900"}, {7, "GSM 750"}, {8, "GSM 710"}, {9, "T-GSM 810"}))),
    OPTION(POWER_CLASS("gsm750_power", "GSM 750")),
    RELEASE_4_ADDITIONS,
    /* Release 5 */
    HIGH_MULTISLOT, GERAN_IU_MODE, FLAG("geran_feature_package_2", "GERAN feature package 2"), POWER_PROFILES,
    /* Release 6 */
    OPTION(DETAIL(2, "tgsm400_bands", "T-GSM 400 bands",
               VALUES({1, "T-GSM 380"}, {2, "T-GSM 410"}, {3, "T-GSM 380 and 410"})),
           POWER_CLASS("tgsm400_power", "T-GSM 400")),
    WITHDRAWN("tgsm900", "T-GSM 900 power class follows"),
    DARP, FLAG("dtm_enhancements", "DTM enhancements"),
    OPTION(DTM_GPRS_HIGH_CLASS, FLAG("offset_required", "Timing offset required",  .quiet = true),
           DTM_EGPRS_HIGH_CLASS),
    FLAG("repeated_acch", "Repeated ACCH"),
    /* Release 7 */
    OPTION(POWER_CLASS("gsm710_power", "GSM 710")),
    OPTION(POWER_CLASS("tgsm810_power", "T-GSM 810")),
    FLAG("ciphering_mode_setting", "Ciphering mode setting"), FLAG("additional_positioning", "Additional positioning"),
    /* Release 8 */
    EUTRA, FLAG("eutra_reporting", "E-UTRA measurement and reporting"),
    FLAG("priority_reselection", "Priority-based reselection"),
    /* Release 9 */
    FLAG("utra_csg_reporting", "UTRA CSG cells reporting"),
    DETAIL(2, "vamos", "VAMOS level", VALUES({0, "Not supported"}, {1, "VAMOS I"}, {2, "VAMOS II"}, {3, "VAMOS III"})),
    /* Release 10 */
    TIGHTER, FLAG("selective_ciphering", "Selective ciphering of downlink SACCH"),
    /* Release 11 */
    DETAIL(2, "srvcc_utra", "CS to PS SRVCC to UTRA",
        VALUES({0, "Not supported"}, {1, "FDD"}, {2, "1.28 Mcps TDD"}, {3, "FDD and 1.28 Mcps TDD"})),
    DETAIL(2, "srvcc_eutra", "CS to PS SRVCC to E-UTRA",
        VALUES({0, "Not supported"}, {1, "FDD"}, {2, "TDD"}, {3, "FDD and TDD"})),
    SHARING_AND_RSRQ,
    /* Release 12 */
    FLAG("er_band", "ER-GSM"), MULTIPLE_BANDS, TSC_AND_EARFCN,
    END_OF_FIELDS,
};
// clang-format on

static void decode_classmark3(decoder_t *decoder)
{
    read_field(decoder, LEADING_SPARE);
    int64_t bands = read_field(decoder, MULTIBAND);
    for (unsigned field = A5_7; field <= A5_4; field++)
        read_field(decoder, field);
    if (bands == 3 || bands == 7) /* the layout of what follows is not defined */
        return;
    if (bands > 0) {
        read_field(decoder, bands > 4 ? RADIO_CAPABILITY_2 : UNUSED_CAPABILITY);
        read_field(decoder, RADIO_CAPABILITY_1);
    }
    read_fields(decoder, FIRST_OPTION);
}

const coding_t classmark3_coding = {"10.5.1.7", 0, 32, fields, decode_classmark3, .floating = true, .capability = true};
