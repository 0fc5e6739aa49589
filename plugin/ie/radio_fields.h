/* Rows that MS Radio Access capability and Classmark 3 share. */
#pragma once

#include "ie/decoder.h"

// clang-format off
#define DETAIL(bits, key, ...) NUMBER(bits, key, __VA_ARGS__, .quiet = true)
#define WITHDRAWN(key, name) MARK(FIELD_WITHDRAWN, 1, key, name)
#define OPTION(...) IF_PRESENT, __VA_ARGS__, ENDIF

#define PSK8_POWER(key, name) DETAIL(2, key, name, VALUES({1, "Class E1"}, {2, "Class E2"}, {3, "Class E3"}))
#define HSCSD_CLASS OPTION(DETAIL(5, "hscsd_class", "HSCSD multislot class", .lowest = 1, .highest = 18))
#define ECSD_CLASS OPTION(DETAIL(5, "ecsd_class", "ECSD multislot class", .lowest = 1, .highest = 18))
#define SWITCH_TIMES OPTION(                                                                                           \
    DETAIL(4, "switch_measure_switch", "Switch-measure-switch time", .format = format_quarter_timeslots),              \
    DETAIL(4, "switch_measure", "Switch-measure time", .format = format_quarter_timeslots))
#define DTM_CLASS(key, name)                                                                                           \
    DETAIL(2, key, name, VALUES({0, "Read as class 5"}, {1, "Class 5"}, {2, "Class 9"}, {3, "Class 11"}))
#define DTM_CLASSES OPTION(                                                                                            \
    DTM_CLASS("dtm_gprs_class", "DTM GPRS multislot class"), FLAG("single_slot_dtm", "Single slot DTM"),               \
    OPTION(DTM_CLASS("dtm_egprs_class", "DTM EGPRS multislot class")))
#define EXTENDED_DTM_CLASS(key, name)                                                                                  \
    DETAIL(2, key, name, VALUES({0, "The DTM class stands"}, {1, "Class 5 becomes 6, class 9 becomes 10"}),            \
           .otherwise = "Read as 0")
#define EXTENDED_DTM_CLASSES OPTION(                                                                                   \
    EXTENDED_DTM_CLASS("ext_dtm_gprs_class", "Extended DTM GPRS multislot class"),                                     \
    EXTENDED_DTM_CLASS("ext_dtm_egprs_class", "Extended DTM EGPRS multislot class"))
#define DTM_HIGH_CLASS(key, name)                                                                                      \
    DETAIL(3, key, name, VALUES({0, "Read as class 31 or 36"}, {1, "Class 31 or 36"}, {2, "Class 32 or 37"},           \
           {3, "Class 33 or 38"}, {4, "Class 41"}, {5, "Class 42"}, {6, "Class 43"}, {7, "Class 44"}))
#define DTM_GPRS_HIGH_CLASS DTM_HIGH_CLASS("dtm_gprs_high_class", "DTM GPRS high multislot class")
#define DTM_EGPRS_HIGH_CLASS OPTION(DTM_HIGH_CLASS("dtm_egprs_high_class", "DTM EGPRS high multislot class"))
#define HIGH_MULTISLOT OPTION(DETAIL(2, "high_multislot", "High multislot capability", .tag = TAG_HIGH_MULTISLOT))
#define GERAN_IU_MODE WITHDRAWN("geran_iu_mode", "GERAN Iu mode capabilities follow")
#define POWER_PROFILES                                                                                                 \
    DETAIL(2, "gmsk_power_profile", "GMSK multislot power profile"),                                                   \
    DETAIL(2, "psk8_power_profile", "8-PSK multislot power profile")
#define DARP DETAIL(2, "darp", "Downlink advanced receiver performance",                                               \
    VALUES({0, "Not supported"}, {1, "Phase I"}, {2, "Phase II"}, {3, "Read as phase II"}))
#define TIGHTER DETAIL(2, "tighter", "TIGHTER", VALUES({0, "Not supported"}, {1, "Speech and signalling"},             \
    {2, "Speech, signalling, GPRS and EGPRS"}, {3, "Speech, signalling, GPRS, EGPRS and EGPRS2"}))
#define UMTS_AND_CDMA                                                                                                  \
    FLAG("umts_fdd", "UMTS FDD"), FLAG("umts_tdd_384", "UMTS 3.84 Mcps TDD"), FLAG("cdma2000", "CDMA 2000")
#define RELEASE_4_ADDITIONS                                                                                            \
    FLAG("umts_tdd_128", "UMTS 1.28 Mcps TDD"), FLAG("geran_feature_package_1", "GERAN feature package 1"),            \
    EXTENDED_DTM_CLASSES
#define EUTRA FLAG("eutra_fdd", "E-UTRA FDD"), FLAG("eutra_tdd", "E-UTRA TDD")
#define SHARING_AND_RSRQ                                                                                               \
    FLAG("geran_sharing", "GERAN network sharing"), FLAG("eutra_wideband_rsrq", "E-UTRA wideband RSRQ")
#define MULTIPLE_BANDS                                                                                                 \
    FLAG("utra_mfbi", "UTRA multiple band indicators"), FLAG("eutra_mfbi", "E-UTRA multiple band indicators")
#define TSC_AND_EARFCN FLAG("ext_tsc_set", "Extended TSC set"), FLAG("ext_earfcn", "Extended EARFCN range")
// clang-format on

static inline void format_quarter_timeslots(char *label, uint32_t code)
{
    snprintf(label, ITEM_LABEL_LENGTH, "%u/4 timeslot (%u)", code + 1, code);
}
