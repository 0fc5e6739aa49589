#include "spec/refusals.h"

#include "spec/causes.h"

#define NO_CODE UINT16_MAX

typedef struct {
    refusal_t refusal;
    const char *text;
    fitting_causes_t fitting;
} known_refusal_t;

/* By the meanings in annex G. Operators choose among these, so any of them will do. */
// clang-format off
#define NO_SUBSCRIPTION {{7, 8, 2}}
#define NO_ROAMING {{11, 12, 13, 14, 15}}
#define BREAKDOWN {{17}}
#define NO_ROUTE {{17, 11, 14, 15}}
#define NO_RULE {{0}}

/* TS 29.060 7.7.1, TS 29.274 8.4, TS 29.002 17.6.6, TS 29.272 7.4 and annex A. A row with NO_CODE is for all the rest. */
static const known_refusal_t known_refusals[] = {
    {{REFUSAL_GTPV1, 192}, "context non-existent", NO_RULE},
    {{REFUSAL_GTPV1, 194}, "IMSI not known", NO_RULE},
    {{REFUSAL_GTPV1, 206}, "P-TMSI signature mismatch", NO_RULE},
    {{REFUSAL_GTPV2, 95}, "P-TMSI signature mismatch", NO_RULE},
    {{REFUSAL_GTPV2, 96}, "IMSI not known", NO_RULE},
    {{REFUSAL_GTP_VERSION, NO_CODE}, "GTP version not supported", NO_RULE},
    {{REFUSAL_GS, 4}, "#4 IMSI unknown in VLR", NO_RULE},
    {{REFUSAL_MAP, 1}, "unknown subscriber", NO_SUBSCRIPTION},
    {{REFUSAL_MAP, 7}, "unknown equipment", NO_RULE},
    {{REFUSAL_MAP, 8}, "roaming not allowed", NO_ROAMING},
    {{REFUSAL_MAP, 34}, "system failure", BREAKDOWN},
    {{REFUSAL_MAP, 35}, "data missing", BREAKDOWN},
    {{REFUSAL_MAP, 36}, "unexpected data value", BREAKDOWN},
    {{REFUSAL_TCAP_ABORT, NO_CODE}, NULL, BREAKDOWN},
    {{REFUSAL_DIALOGUE_ABORT, NO_CODE}, NULL, BREAKDOWN},
    {{REFUSAL_TCAP_REJECT, NO_CODE}, NULL, BREAKDOWN},
    {{REFUSAL_SCCP_RETURN, NO_CODE}, NULL, NO_ROUTE},
    {{REFUSAL_DIAMETER, 3002}, NULL, NO_ROUTE},
    {{REFUSAL_DIAMETER, 3003}, NULL, NO_ROUTE},
    {{REFUSAL_DIAMETER, 5012}, NULL, BREAKDOWN},
    {{REFUSAL_DIAMETER_3GPP, 4181}, "authentication data unavailable", BREAKDOWN},
    {{REFUSAL_DIAMETER_3GPP, 5001}, "user unknown", NO_SUBSCRIPTION},
    {{REFUSAL_DIAMETER_3GPP, 5004}, "roaming not allowed", NO_ROAMING},
    {{REFUSAL_DIAMETER_3GPP, 5420}, "unknown EPS subscription", {{7, 15}}},
    {{REFUSAL_DIAMETER_3GPP, 5421}, "RAT not allowed", {{12, 13, 15}}},
    {{REFUSAL_BARRED_IMEI, NO_CODE}, "the EIR bars the IMEI", {{6}}},
    {{REFUSAL_DNS, 0}, "the name has no record", NO_RULE},
    {{REFUSAL_DNS_TRUNCATED, NO_CODE}, "the answer is truncated, and none comes over TCP", NO_RULE},
    {{REFUSAL_DNS, 2}, "server failure (SERVFAIL)", NO_RULE},
    {{REFUSAL_DNS, 3}, "no such name (NXDOMAIN)", NO_RULE},
};

/* What stands before the cause, and the field in which Wireshark has the causes' names. */
static const struct {
    const char *opening, *field;
} kinds[REFUSAL_KINDS] = {
    [REFUSAL_GTPV1] = {"", "gtp.cause"},
    [REFUSAL_GTPV2] = {"", "gtpv2.cause"},
    [REFUSAL_TCAP_ABORT] = {"TCAP Abort", "tcap.p_abortCause"},
    [REFUSAL_DIALOGUE_ABORT] = {"TCAP Abort", "tcap.dialogue_service_user"},
    [REFUSAL_TCAP_REJECT] = {"TCAP Reject", "gsm_old.invokeProblem"},
    [REFUSAL_SCCP_RETURN] = {"returned by SCCP", "sccp.return_cause"},
    [REFUSAL_DIAMETER] = {"", "diameter.Result-Code"},
    [REFUSAL_DIAMETER_3GPP] = {"", "diameter.Experimental-Result-Code"},
    [REFUSAL_DNS] = {"", "dns.flags.rcode"},
    [REFUSAL_CAMEL_RELEASE] = {"Release GPRS", NULL},
    [REFUSAL_CAMEL_ERROR] = {"CAP error", "camel.error_code_local"},
    [REFUSAL_RANAP] = {"", "ranap.radioNetwork"},
    [REFUSAL_BSSGP] = {"", "bssgp.cause"},
};
// clang-format on

refusal_t refusal_make(refusal_kind_t kind, int64_t code)
{
    return (refusal_t){(uint16_t)kind, (uint16_t)(code < 0 ? NO_CODE : MIN(code, NO_CODE))};
}

static const known_refusal_t *look_up(refusal_t refusal)
{
    FOR_EACH (known_refusal_t, known, known_refusals)
        if (known->refusal.kind == refusal.kind &&
            (known->refusal.code == refusal.code || known->refusal.code == NO_CODE))
            return known;
    return NULL;
}

static const char *name_in_field(const char *field, unsigned code)
{
    const header_field_info *info = field ? proto_registrar_get_byname(field) : NULL;
    if (!info || !info->strings || info->display & (BASE_RANGE_STRING | BASE_VAL64_STRING | BASE_UNIT_STRING))
        return NULL;
    return info->display & BASE_EXT_STRING ? try_val_to_str_ext(code, (value_string_ext *)info->strings)
                                           : try_val_to_str(code, info->strings);
}

/* The causes of RANAP share one range of numbers, which Wireshark names in parts. */
static const char *name_of(refusal_t refusal)
{
    static const char *const ranap_parts[] = {"ranap.transmissionNetwork", "ranap.nAS", "ranap.protocol", "ranap.misc",
                                              "ranap.radioNetworkExtension"};
    const char *name = name_in_field(kinds[refusal.kind].field, refusal.code);
    for (size_t i = 0; refusal.kind == REFUSAL_RANAP && !name && i < G_N_ELEMENTS(ranap_parts); i++)
        name = name_in_field(ranap_parts[i], refusal.code);
    return name;
}

/* "resourceLimitation", "user-inactivity" and "DIAMETER_TOO_BUSY" become plain words. */
static sentence_t in_words(const char *name)
{
    sentence_t words = {""};
    size_t end = 0;
    for (const char *at = name; *at && end + 2 < sizeof words.text; at++) {
        if (at > name && g_ascii_isupper(at[0]) && g_ascii_islower(at[-1]))
            words.text[end++] = ' ';
        words.text[end++] = (char)(strchr("-_", *at) ? ' ' : g_ascii_tolower(*at));
    }
    return words;
}

sentence_t refusal_text(refusal_t refusal)
{
    const known_refusal_t *known = look_up(refusal);
    const char *opening = kinds[refusal.kind].opening ? kinds[refusal.kind].opening : "";
    const char *name = name_of(refusal);
    if (known && known->text)
        return sentence_printf("%s", known->text);
    if (refusal.code == NO_CODE)
        return sentence_printf("%s", opening[0] ? opening : "no cause");
    if ((refusal.kind == REFUSAL_GS || refusal.kind == REFUSAL_GSUP) && cause_is_assigned(refusal.code))
        return sentence_printf("%s", cause_label(refusal.code).text);
    return sentence_printf("%s%s%s", opening, opening[0] ? ", " : "",
                           name ? in_words(name).text : label_printf("cause %u", refusal.code).text);
}

/* TS 29.060 7.7.1 and TS 29.274 8.4: a wrong format or IE, or else no resources. An SGSN gives "system failure"
 * whatever has failed. */
objection_t refusal_objection(refusal_t refusal)
{
    static const struct row {
        uint16_t v1, v2;
        objection_t objection;
    } rows[] = {{193, 65, OBJECTS_TO_MESSAGE},  {201, 69, OBJECTS_TO_MESSAGE}, {202, 70, OBJECTS_TO_MESSAGE},
                {203, 103, OBJECTS_TO_MESSAGE}, {214, 67, OBJECTS_TO_MESSAGE}, {199, 73, OBJECTS_TO_ITSELF},
                {212, 73, OBJECTS_TO_ITSELF}};
    /* Of Diameter: wrong bits in the header or an AVP, and an AVP that is invalid, missing, contradictory or not
     * allowed. */
    static const int of_diameter[] = {3008, 3009, 5004, 5005, 5007, 5008, 5009, 5013, 5014, 5015, 5016};
    FOR_EACH (int, code, of_diameter)
        if (refusal.kind == REFUSAL_DIAMETER && refusal.code == *code)
            return OBJECTS_TO_MESSAGE;
    FOR_EACH (struct row, row, rows)
        if ((refusal.kind == REFUSAL_GTPV1 && refusal.code == row->v1) ||
            (refusal.kind == REFUSAL_GTPV2 && refusal.code == row->v2))
            return row->objection;
    return OBJECTS_TO_NOTHING;
}

fitting_causes_t refusal_gmm_causes(refusal_t refusal)
{
    const known_refusal_t *known = look_up(refusal);
    if (refusal.kind == REFUSAL_GSUP && refusal.code <= UINT8_MAX) /* its cause is a GMM cause already */
        return (fitting_causes_t){{(uint8_t)refusal.code}};
    return known ? known->fitting : (fitting_causes_t)NO_RULE;
}
