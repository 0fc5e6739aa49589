/* The IEs of half an octet or one. */
#include "ie/decoder.h"

#define CODING(in_clause, from_bit, ...)                                                                               \
    {                                                                                                                  \
        .clause = (in_clause), .min_length = 1, .max_length = 1, .first_bit = (from_bit),                              \
        .fields = (const field_t[]){__VA_ARGS__, END_OF_FIELDS},                                                       \
    }
#define LOW_HALF(clause, ...) CODING(clause, 4, __VA_ARGS__)
#define HIGH_HALF(clause, ...) CODING(clause, 0, __VA_ARGS__)
#define OCTET(clause, ...) CODING(clause, 0, __VA_ARGS__)

// clang-format off
const coding_t update_type_coding = LOW_HALF("10.5.5.18",
    FLAG("follow_on_request", "Follow-on request pending", .quiet = true),
    NUMBER(3, NULL, VALUES({0, "RA updating"}, {1, "Combined RA/LA updating"},
                           {2, "Combined RA/LA updating with IMSI attach"}, {3, "Periodic updating"})));

const coding_t update_result_coding = HIGH_HALF("10.5.5.17",
    FLAG("no_follow_on", "Follow-on", .quiet = true, MEANS("No follow-on proceed", "Follow-on proceed")),
    NUMBER(3, NULL, VALUES({0, "RA updated"}, {1, "Combined RA/LA updated"}, {4, "RA updated and ISR activated"},
                           {5, "Combined RA/LA updated and ISR activated"})));

const coding_t cksn_coding = HIGH_HALF("10.5.1.2",
    SPARE(1),
    NUMBER(3, NULL, VALUES({0, "Key 0"}, {1, "Key 1"}, {2, "Key 2"}, {3, "Key 3"}, {4, "Key 4"}, {5, "Key 5"},
                           {6, "Key 6"}, {7, "No key is available"})));

const coding_t force_to_standby_coding = LOW_HALF("10.5.5.7",
    SPARE(1),
    NUMBER(3, NULL, VALUES({0, "Not indicated"}, {1, "Indicated"}), .otherwise = "Read as not indicated"));

const coding_t spare_half_coding = HIGH_HALF("10.5.1.8", NUMBER(4, NULL));

const coding_t tmsi_status_coding = LOW_HALF("10.5.5.4",
    SPARE(3), FLAG(NULL, MEANS("Valid TMSI available", "No valid TMSI available")));

const coding_t ptmsi_type_coding = LOW_HALF("10.5.5.29",
    SPARE(3), FLAG(NULL, MEANS("Mapped P-TMSI", "Native P-TMSI")));

const coding_t device_properties_coding = LOW_HALF("10.5.7.8",
    SPARE(3), FLAG("low_priority", "NAS signalling priority", MEANS("Low priority", "Normal priority")));

const coding_t ms_features_coding = LOW_HALF("10.5.1.15",
    SPARE(3), FLAG("extended_periodic_timer", "Extended periodic timer"));

const coding_t additional_update_type_coding = LOW_HALF("10.5.5.0",
    NUMBER(2, "ciot", "Preferred CIoT network behaviour", .quiet = true,
           VALUES({0, "No additional information"}, {1, "Control plane"}, {2, "User plane"})),
    FLAG("keep_connection", "Signalling active", .quiet = true,
         MEANS("Keep the connection afterwards", "The connection is not needed afterwards")),
    FLAG("sms_only", "Additional update type value", MEANS("SMS only", "No additional information")));

const coding_t network_features_coding = LOW_HALF("10.5.5.23",
    FLAG("lcs_molr", "LCS-MOLR via the PS domain"),
    FLAG("mbms", "MBMS"),
    FLAG("ims_voice", "IMS voice over PS in Iu mode"),
    FLAG("emergency_bearers", "Emergency bearer services in Iu mode"));

const coding_t requested_information_coding = LOW_HALF("10.5.5.25",
    FLAG("irat", "I-RAT", MEANS("Inter RAT container requested", "Inter RAT container not requested")),
    FLAG("irat2", "I-RAT2", .quiet = true,
         MEANS("E-UTRAN container requested (withdrawn)", "E-UTRAN container not requested")),
    SPARE(2));

const coding_t user_plane_integrity_coding = LOW_HALF("10.5.5.34",
    SPARE(3), FLAG(NULL, MEANS("Enabled", "Disabled")));

const coding_t non_3gpp_policies_coding = LOW_HALF("10.5.5.37",
    SPARE(3),
    FLAG("emergency_numbers", "N3EN",
         MEANS("Non-3GPP emergency numbers permitted", "Non-3GPP emergency numbers not permitted")));

const coding_t voice_domain_coding = OCTET("10.5.5.28",
    SPARE(5),
    FLAG("data_centric", "UE's usage setting", MEANS("Data centric", "Voice centric")),
    NUMBER(2, "preference", "Voice domain preference for E-UTRAN",
           VALUES({0, "CS voice only"}, {1, "IMS PS voice only"}, {2, "CS voice first, then IMS PS voice"},
                  {3, "IMS PS voice first, then CS voice"})));

const coding_t additional_features_coding = OCTET("10.5.5.23A",
    SPARE(5),
    FLAG("epco", "Extended PCO"),
    FLAG("restrict_ec", "Enhanced coverage", MEANS("Enhanced coverage restricted", "Enhanced coverage not restricted")),
    FLAG("no_gprs_sms", "GPRS-SMS", MEANS("SMS via GPRS not supported", "SMS via GPRS supported")));
// clang-format on

static void decode_cell_notification(decoder_t *decoder)
{
    summarise(decoder, "Supported");
}

const coding_t cell_notification_coding = {
    .clause = "10.5.5.21",
    .fields = (const field_t[]){END_OF_FIELDS},
    .decode = decode_cell_notification,
};
