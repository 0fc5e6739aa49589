/* The capability IEs whose bits have fixed places. Each row of a table is one octet or part of one. */
#include "ie/decoder.h"

// clang-format off
#define SS_SCREENING NUMBER(2, "ss_screening", "SS screening indicator", .quiet = true,                                \
    VALUES({0, "Phase 1"}, {1, "Ellipsis notation and phase 2 error handling"}), .otherwise = "For future use")
#define UCS2 FLAG("ucs2", "UCS2", .quiet = true, MEANS("No preference", "Default alphabet preferred"))

static const field_t network_capability_fields[] = {
    FLAG("gea1", "GEA/1"), FLAG("sms_cs", "SMS via dedicated channels"), FLAG("sms_ps", "SMS via GPRS"), UCS2,
    SS_SCREENING, FLAG("solsa", "SoLSA"), FLAG("r99", "Revision level", MEANS("R99 or later", "Before R99")),

    FLAG("pfc", "PFC"), FLAG("gea2", "GEA/2"), FLAG("gea3", "GEA/3"), FLAG("gea4", "GEA/4"), FLAG("gea5", "GEA/5"),
    FLAG("gea6", "GEA/6"), FLAG("gea7", "GEA/7"), FLAG("lcs_va", "LCS notification"),

    FLAG("ps_handover_utran", "PS handover to UTRAN"), FLAG("ps_handover_eutran", "PS handover to E-UTRAN"),
    FLAG("emm_combined", "EMM combined procedures"), FLAG("isr", "ISR"), FLAG("srvcc", "SRVCC"), FLAG("epc", "EPC"),
    FLAG("nf", "Notification procedure"), FLAG("geran_sharing", "GERAN network sharing"),

    FLAG("up_integrity", "User plane integrity"), FLAG("gia4", "GIA/4"), FLAG("gia5", "GIA/5"), FLAG("gia6", "GIA/6"),
    FLAG("gia7", "GIA/7"), FLAG("epco", "Extended PCO"), FLAG("restrict_ec", "Enhanced coverage restriction"),
    FLAG("dcnr", "Dual connectivity with NR"),
    END_OF_FIELDS,
};

static const field_t classmark2_fields[] = {
    SPARE(1),
    NUMBER(2, "revision", "Revision level",
           VALUES({0, "Phase 1"}, {1, "Phase 2"}, {2, "R99 or later"}, {3, "For future use"})),
    FLAG("es_ind", "Controlled early classmark sending"),
    FLAG("no_a5_1", "A5/1", MEANS("No A5/1", "A5/1 available")),
    NUMBER(3, "rf_power", "RF power capability",
           VALUES({0, "Power class 1"}, {1, "Power class 2"}, {2, "Power class 3"}, {3, "Power class 4"},
                  {4, "Power class 5"}, {7, "Power class irrelevant"})),

    SPARE(1), FLAG("pseudo_sync", "Pseudo-synchronisation"), SS_SCREENING, FLAG("sms", "Mobile terminated SMS"),
    FLAG("vbs", "VBS"), FLAG("vgcs", "VGCS"), FLAG("fc", "E-GSM or R-GSM"),

    FLAG("cm3", "Classmark 3 options"), SPARE(1), FLAG("lcs_va", "LCS notification"), UCS2, FLAG("solsa", "SoLSA"),
    FLAG("cmsp", "CM service prompt"), FLAG("a5_3", "A5/3"), FLAG("a5_2", "A5/2"),
    END_OF_FIELDS,
};

/* TS 24.301 9.9.3.34 */
static const field_t ue_capability_fields[] = {
    FLAG("eea0", "EEA0"), FLAG("eea1", "128-EEA1"), FLAG("eea2", "128-EEA2"), FLAG("eea3", "128-EEA3"),
    FLAG("eea4", "EEA4"), FLAG("eea5", "EEA5"), FLAG("eea6", "EEA6"), FLAG("eea7", "EEA7"),

    FLAG("eia0", "EIA0"), FLAG("eia1", "128-EIA1"), FLAG("eia2", "128-EIA2"), FLAG("eia3", "128-EIA3"),
    FLAG("eia4", "EIA4"), FLAG("eia5", "EIA5"), FLAG("eia6", "EIA6"), FLAG("eps_upip", "EPS-UPIP (formerly EIA7)"),

    FLAG("uea0", "UEA0"), FLAG("uea1", "UEA1"), FLAG("uea2", "UEA2"), FLAG("uea3", "UEA3"),
    FLAG("uea4", "UEA4"), FLAG("uea5", "UEA5"), FLAG("uea6", "UEA6"), FLAG("uea7", "UEA7"),

    UCS2, FLAG("uia1", "UIA1"), FLAG("uia2", "UIA2"), FLAG("uia3", "UIA3"),
    FLAG("uia4", "UIA4"), FLAG("uia5", "UIA5"), FLAG("uia6", "UIA6"), FLAG("uia7", "UIA7"),

    FLAG("prose_dd", "ProSe direct discovery"), FLAG("prose", "ProSe"), FLAG("h245_ash", "H.245 after SRVCC"),
    FLAG("acc_csfb", "Access class control for CSFB"), FLAG("lpp", "LPP"), FLAG("lcs", "LCS notification"),
    FLAG("srvcc_1x", "1xSRVCC"), FLAG("nf", "Notification procedure"),

    FLAG("epco", "Extended PCO"), FLAG("hc_cp_ciot", "Header compression for control plane CIoT"),
    FLAG("er_wo_pdn", "Registration without PDN connection"), FLAG("s1u_data", "S1-U data"),
    FLAG("up_ciot", "User plane CIoT"), FLAG("cp_ciot", "Control plane CIoT"), FLAG("prose_relay", "ProSe relay"),
    FLAG("prose_dc", "ProSe direct communication"),

    FLAG("bearers_15", "15 bearers"), FLAG("sgc", "Service gap control"), FLAG("n1_mode", "N1 mode"),
    FLAG("dcnr", "Dual connectivity with NR"), FLAG("cp_backoff", "Control plane data back-off"),
    FLAG("restrict_ec", "Enhanced coverage restriction"), FLAG("v2x_pc5", "V2X over PC5"),
    FLAG("multiple_drb", "Multiple DRB"),

    FLAG("rpr", "Reject paging request"), FLAG("piv", "Paging indication for voice"),
    FLAG("ncr", "NAS connection release"), FLAG("v2x_nr_pc5", "V2X over NR-PC5"),
    FLAG("up_mt_edt", "User plane MT early data"), FLAG("cp_mt_edt", "Control plane MT early data"),
    FLAG("wusa", "Wake-up signal assistance"), FLAG("racs", "Radio capability signalling optimisation"),

    FLAG("mint", "Minimisation of service interruption"), FLAG("ohr_cp_ciot", "Overhead reduction for CIoT"),
    FLAG("sfso", "Store-and-forward satellite operation"), FLAG("atuc", "Access technology utilization control"),
    FLAG("rclin", "Coarse location via NAS"), FLAG("edc", "Enhanced discontinuous coverage"),
    FLAG("ptcc", "Paging timing collision control"), FLAG("pr", "Paging restriction"),
    END_OF_FIELDS,
};

static const field_t lcs_capability_fields[] = {
    FLAG("mta_e", "Multilateration by extended access burst"), FLAG("mta_r", "Multilateration by RLC data block"),
    FLAG("apc", "Additional positioning capabilities"), FLAG("otd_a", "MS assisted E-OTD"),
    FLAG("otd_b", "MS based E-OTD"), FLAG("gps_a", "MS assisted GPS"), FLAG("gps_b", "MS based GPS"),
    FLAG("gps_c", "Conventional GPS"),

    SPARE(6), FLAG("motd", "Multilateration OTD"), FLAG("mta_a", "Multilateration by access burst"),
    END_OF_FIELDS,
};
// clang-format on

/* An MS from before R99 sends one octet of network capability. */
const coding_t network_capability_coding = {"10.5.5.12", 1, 4, network_capability_fields, .capability = true};
const coding_t classmark2_coding = {"10.5.1.6", 3, 3, classmark2_fields, .capability = true};
const coding_t ue_capability_coding = {"10.5.5.26", 2, 9, ue_capability_fields, .capability = true};
const coding_t lcs_capability_coding = {"10.5.5.22", 1, 2, lcs_capability_fields, .capability = true};
