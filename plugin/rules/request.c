/* The Request in itself. */
#include "rules/evidence.h"

static void expect_ie(const facts_t *facts, bool due, const char *from_whom)
{
    if (due && lacks(facts, facts->rule->element))
        flag(facts, "The Request has no %s; Release 15 demands it %s", element_name(facts), from_whom);
}

static void due_always(const facts_t *facts)
{
    expect_ie(facts, true, "always");
}

static void due_with_s1(const facts_t *facts)
{
    expect_ie(facts, can(facts, CAN_EPC) && asked(facts)->update_type != UPDATE_PERIODIC, "from an MS with S1 mode");
}

static void due_with_srvcc(const facts_t *facts)
{
    expect_ie(facts, can(facts, CAN_SRVCC), "from an MS with SRVCC");
}

static void due_with_tmsi(const facts_t *facts)
{
    expect_ie(facts, is_combined(asked(facts)->update_type) && (!has(facts, IE_TMSI_STATUS) || asked(facts)->has_tmsi),
              "from an MS that does not deny having a TMSI");
}

static void combined_only(const facts_t *facts)
{
    unsigned type = asked(facts)->update_type;
    if (has(facts, facts->rule->element) && (type == UPDATE_RA || type == UPDATE_PERIODIC))
        flag(facts, "%s is sent, and is due only in a combined update", element_name(facts));
}

static void half_an_additional_identity(const facts_t *facts)
{
    if ((has(facts, IE_ADDITIONAL_PTMSI) && lacks(facts, IE_ADDITIONAL_RAI)) ||
        (has(facts, IE_ADDITIONAL_RAI) && lacks(facts, IE_ADDITIONAL_PTMSI)))
        flag(facts, "Only one of Additional mobile identity and Additional old RAI is sent; both or neither were due");
}

static void additional_beside_native(const facts_t *facts)
{
    if (has(facts, IE_ADDITIONAL_PTMSI) && !lacks(facts, IE_ADDITIONAL_RAI) && has(facts, IE_PTMSI_TYPE) &&
        !asked(facts)->says_mapped)
        flag(facts, "An additional identity is sent beside a native P-TMSI; it is due only beside a mapped one");
}

static void mapped_without_signature(const facts_t *facts)
{
    if (asked(facts)->says_mapped && lacks(facts, IE_SIGNATURE))
        flag(facts, "The Request has a mapped P-TMSI and no signature; one that carries the rest of the GUTI was due");
}

static bool denies_s1(const facts_t *facts)
{
    return has(facts, IE_NETWORK_CAPABILITY) && !can(facts, CAN_EPC) && lacks(facts, IE_UE_CAPABILITY);
}

/* An MS that has switched LTE off stops announcing it, yet still holds a GUTI. */
static void mapped_without_s1(const facts_t *facts)
{
    if (asked(facts)->says_mapped && denies_s1(facts))
        flag(facts, "The P-TMSI is mapped, but the MS announces no S1 mode; a native one was due");
}

static void mapped_rac(const facts_t *facts)
{
    uint32_t identity = facts->procedure->opening.identity;
    if (asked(facts)->says_mapped && !denies_s1(facts) && identity &&
        rai_rac(sent(facts)->rai) != mme_code_in(identity))
        flag(facts, "The mapped old RAI has RAC %u; the MME code in the P-TMSI, %u, was due", rai_rac(sent(facts)->rai),
             mme_code_in(identity));
}

static void extended_timer_request(const facts_t *facts)
{
    if (has(facts, IE_T3312_EXTENDED) && sent(facts)->whole &&
        (lacks(facts, IE_T3324) || !asked(facts)->extended_timer))
        flag(facts,
             "An extended T3312 is requested; a T3324 value and support for the extended timer were due with it");
}

static void nri_without_tmsi(const facts_t *facts)
{
    if (has(facts, IE_TMSI_STATUS) && !asked(facts)->has_tmsi && has(facts, IE_NRI))
        flag(facts, "The MS says that it has no TMSI and sends an NRI container, which is due only from one that has");
}

static void old_rai_deleted(const facts_t *facts)
{
    if (rai_is_deleted(sent(facts)->rai))
        flag(facts, "The old RAI %s counts as deleted; a registered MS holds a valid one",
             rai_label(sent(facts)->rai).text);
}

static void gsm_key_for_integrity(const facts_t *facts)
{
    if (procedure_access(facts->procedure) == ACCESS_GB && can(facts, CAN_GIA) && held(facts)->gsm_authenticated &&
        !facts->procedure->opening.mapped && asked(facts)->cksn != CKSN_NO_KEY)
        flag(facts,
             "The MS supports integrity protection and offers key %d from a GSM authentication; \"no key\" was due",
             asked(facts)->cksn);
}

static void tlli_kind(const facts_t *facts)
{
    const event_t *event = facts->event;
    rai_t old = sent(facts)->rai;
    rai_t cell = facts->procedure->cell;
    if (event->has_tlli && !tlli_has_ptmsi(event->tlli))
        flag(facts, "The Request uses TLLI 0x%08x; one made from the P-TMSI was due", event->tlli);
    else if (event->has_tlli && tlli_is_local(event->tlli) && old && cell && !rai_codes_equal(old, cell) &&
             !is(facts, TRAIT_AFTER_HANDOVER) && !is(facts, TRAIT_AFTER_OFFLOAD))
        flag(facts,
             "The Request uses a local TLLI in a new routing area; a foreign one was due, unless after a PS handover");
}

/* Old equipment omits these rightly. Only a sender that shows itself new enough earns a Note. */
#define LATER_IE(id, release) .element = IE_##id, SINCE(release, ERROR), .lenience = LENIENT_IF_SENDER_SHOWS_IT

// clang-format off
const rule_t request_rules[] = {
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.6", OCTETS, due_always, LATER_IE(NETWORK_CAPABILITY, 4)),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.7", OCTETS, due_always, LATER_IE(PDP_STATUS, 4)),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.17", OCTETS, due_always, LATER_IE(PTMSI_TYPE, 10)),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.12", OCTETS, due_with_s1, LATER_IE(UE_CAPABILITY, 8)),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.13", OCTETS, due_with_srvcc, LATER_IE(CLASSMARK2, 8)),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.15", OCTETS, due_with_srvcc, LATER_IE(CODECS, 8)),
    RULE(IE_EXPECTED, ON_REQUEST, MS, "9.4.14.22", OCTETS, due_with_tmsi, LATER_IE(NRI, 11)),
    RULE(IE_POINTLESS, ON_REQUEST, MS, "9.4.14.4", OCTETS, combined_only, .element = IE_TMSI_STATUS),
    RULE(IE_POINTLESS, ON_REQUEST, MS, "9.4.14.20", OCTETS, combined_only, .element = IE_OLD_LAI),
    RULE(IE_POINTLESS, ON_REQUEST, MS, "9.4.14.21", OCTETS, combined_only, .element = IE_ADDITIONAL_UPDATE_TYPE),
    RULE(ADDITIONAL_IDENTITY_WRONG, ON_REQUEST, MS, "9.4.14.10", OCTETS, half_an_additional_identity, SINCE(8, ERROR)),
    RULE(ADDITIONAL_IDENTITY_WRONG, ON_REQUEST, MS, "9.4.14.10", OCTETS, additional_beside_native, AS(NOTE), SINCE(8, NOTE)),
    RULE(SIGNATURE_MISSING, ON_REQUEST, MS, "9.4.14.1", OCTETS, mapped_without_signature, AS(ERROR)),
    RULE(MAPPED_IDENTITY_ODD, ON_REQUEST, MS, "4.7.5.1.1", OCTETS, mapped_without_s1),
    RULE(MAPPED_IDENTITY_ODD, ON_REQUEST, MS, "TS 23.003 2.8.2.1", OCTETS, mapped_rac),
    RULE(T3312_REQUEST_UNFOUNDED, ON_REQUEST, MS, "9.4.14.24", OCTETS, extended_timer_request, SINCE(15, WARNING)),
    RULE(TMSI_STATUS_CONTRADICTED, ON_REQUEST, MS, "9.4.14.22", OCTETS, nri_without_tmsi),
    RULE(OLD_RAI_DELETED, ON_OLD_RAI, MS, "10.5.5.15", OCTETS, old_rai_deleted),
    RULE(CKSN_UNEXPECTED, ON_REQUEST, MS, "4.7.5.1.1", HISTORY, gsm_key_for_integrity, SINCE(15, WARNING)),
    RULE(TLLI_WRONG, ON_REQUEST, MS, "4.7.1.4.1", OCTETS, tlli_kind),
    END_OF_RULES,
};
// clang-format on
