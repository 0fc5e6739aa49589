/* The Accept against the Request and the cell. */
#include "ie/timers.h"
#include "rules/evidence.h"

static bool gives(const facts_t *facts, unsigned result)
{
    return has_result(answer(facts), result);
}

static void ra_only_without_cause(const facts_t *facts)
{
    if (answer_outcome(facts->procedure, facts->event) == OUTCOME_RA_ONLY && lacks(facts, IE_CAUSE))
        flag(facts, "A combined update is accepted for the RA only, with no GMM cause; one was due");
}

static void combined_unasked(const facts_t *facts)
{
    if (asked(facts)->update_type == UPDATE_RA && gives(facts, RESULT_COMBINED))
        flag(facts, "The result is combined, and the MS asked for RA updating alone; \"RA updated\" was due");
}

static void needless_identity(const facts_t *facts)
{
    if (asked(facts)->update_type == UPDATE_RA && has(facts, IE_MS_IDENTITY))
        flag(facts, "MS identity is sent, and is due only with a combined result");
}

static void needless_cause(const facts_t *facts)
{
    if (has(facts, IE_CAUSE) && (gives(facts, RESULT_COMBINED) || asked(facts)->update_type == UPDATE_RA))
        flag(facts, "A GMM cause is sent, and is due only when a combined update succeeds for GPRS alone");
}

static void ie_unasked(const facts_t *facts)
{
    if (request_is_known(facts) && has(facts, facts->rule->element) && !asked_has(facts, facts->rule->element))
        flag(facts, "The Accept has %s; that is due only if the Request has it too", element_name(facts));
}

static void sms_only_unasked(const facts_t *facts)
{
    if (request_is_known(facts) && answer(facts)->cause == CAUSE_SMS_VIA_GPRS && !asked(facts)->sms_only)
        flag(facts, "The Accept has cause #28; that is due only if the MS asks for \"SMS only\"");
}

static void eutran_inter_rat(const facts_t *facts)
{
    if (answer(facts)->asks_eutran_inter_rat)
        flag(facts, "I-RAT2 is set, which Release 15 has withdrawn; 0 was due");
}

/* The SGSN may know of the support from an earlier message. */
static void extended_timer_unsupported(const facts_t *facts)
{
    if (request_is_known(facts) && has(facts, IE_T3312_EXTENDED) && !asked(facts)->extended_timer)
        flag(facts, "The Accept has an extended T3312; that is due only to an MS that announces support");
}

static bool capability_is_known(const facts_t *facts)
{
    return request_is_known(facts) && asked_has(facts, IE_NETWORK_CAPABILITY);
}

static void isr_unsupported(const facts_t *facts)
{
    if (capability_is_known(facts) && gives(facts, RESULT_ISR) && !can(facts, CAN_ISR))
        flag(facts, "ISR is activated for an MS that does not announce it");
}

static void inter_rat_unsupported(const facts_t *facts)
{
    if (capability_is_known(facts) && answer(facts)->asks_inter_rat && !can(facts, CAN_PS_HANDOVER_UTRAN))
        flag(facts, "Inter-RAT information is requested from an MS that announces no PS handover to UTRAN");
}

static void integrity_stays_off(const facts_t *facts)
{
    if (capability_is_known(facts) && can(facts, CAN_USER_PLANE_INTEGRITY) &&
        procedure_access(facts->procedure) == ACCESS_GB && sent(facts)->whole && !answer(facts)->user_plane_integrity)
        flag(facts, "The MS announces user plane integrity and the Accept does not enable it");
}

static void isr_with_psm(const facts_t *facts)
{
    if (gives(facts, RESULT_ISR) && answer(facts)->t3324 >= 0)
        flag(facts, "ISR is activated beside a running T3324; no ISR was due");
}

static void isr_in_emergency(const facts_t *facts)
{
    if (gives(facts, RESULT_ISR) && answer(facts)->t3324 < 0 && facts->procedure->emergency)
        flag(facts, "ISR is activated for an MS attached for emergency bearers; no ISR was due");
}

static void isr_with_fallback(const facts_t *facts)
{
    if (gives(facts, RESULT_ISR) && answer(facts)->t3324 < 0 && !facts->procedure->emergency &&
        is_combined(asked(facts)->update_type) && can(facts, CAN_EMM_COMBINED) &&
        answer(facts)->cause != CAUSE_SMS_VIA_GPRS)
        flag(facts, "ISR is activated in a combined update of an MS with EMM combined procedures; with CS fallback, no "
                    "ISR was due");
}

static void replay_differs(const facts_t *facts)
{
    element_id_t differs = wrongly_replayed(&asked(facts)->common, sent(facts));
    if (differs != IE_COUNT)
        flag(facts, "%s differs from the Request's; the same octets were due, and the MS ignores this Accept",
             elements[differs].name);
}

static void no_context_status(const facts_t *facts)
{
    if (lacks(facts, IE_PDP_STATUS))
        flag(facts, "The Accept has no PDP context status; Release 15 demands it always");
}

static void pdp_context_revived(const facts_t *facts)
{
    uint16_t revived = sent(facts)->pdp_status & (uint16_t)~asked(facts)->common.pdp_status;
    if (revived && asked_has(facts, IE_PDP_STATUS))
        flag(facts, "The Accept shows NSAPI %s active, and the Request inactive; the network was due to drop it",
             nsapi_label(revived).text);
}

static void mbms_context_revived(const facts_t *facts)
{
    if (request_is_known(facts) && sent(facts)->mbms_status & ~asked(facts)->common.mbms_status)
        flag(facts,
             "The Accept shows an MBMS context active that the Request does not; the network was due to drop it");
}

static void t3312_varies(const facts_t *facts)
{
    int32_t earlier = facts->procedure->setting.area_t3312;
    if (!has(facts, IE_T3312_EXTENDED) && earlier != ABSENT && earlier != answer(facts)->t3312)
        flag(facts, "T3312 is %s, and was %s in the last Accept for %s; one value was due",
             timer_label(answer(facts)->t3312).text, timer_label(earlier).text, rai_label(sent(facts)->rai).text);
}

static void rai_deleted(const facts_t *facts)
{
    if (sent(facts)->rai && rai_is_deleted(sent(facts)->rai))
        flag(facts, "The Accept's RAI %s counts as deleted; a valid one was due", rai_label(sent(facts)->rai).text);
}

static void rai_of_another_cell(const facts_t *facts)
{
    rai_t given = sent(facts)->rai;
    rai_t cell = facts->procedure->request ? facts->procedure->cell : 0;
    if (!given || !cell || given == cell || rai_is_deleted(given) || is(facts, TRAIT_OFFLOADED))
        return;
    bool digit_count = rai_codes_equal(given, cell) && plmns_alike(rai_plmn(given), rai_plmn(cell));
    bool other_plmn = rai_codes_equal(given, cell) && !digit_count;
    const char *remark =
        digit_count ? "The MNC's digit count differs, so the MS will update again" : "The MS will update again";
    flag_with_doubt(facts, other_plmn, "The Accept's RAI is %s; the serving cell's, %s, was due. %s",
                    rai_label(given).text, rai_label(cell).text,
                    other_plmn ? "Only a shared network may differ in the PLMN" : remark);
}

static void void_identity(const facts_t *facts)
{
    if (answer(facts)->gives_void_identity)
        flag(facts, "The Accept allocates 0xffffffff, which means \"no identity\" on the SIM; another value was due");
}

// clang-format off
const rule_t accept_rules[] = {
    RULE(CAUSE_MISSING, ON_ACCEPT, NETWORK, "9.4.15.6", PAIR, ra_only_without_cause),
    RULE(RESULT_UNEXPECTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, combined_unasked),
    RULE(IE_POINTLESS, ON_ACCEPT, NETWORK, "9.4.15.3", PAIR, needless_identity),
    RULE(IE_POINTLESS, ON_ACCEPT, NETWORK, "9.4.15.6", PAIR, needless_cause),
    RULE(FEATURE_UNREQUESTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, ie_unasked, .element = IE_T3324),
    RULE(FEATURE_UNREQUESTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, ie_unasked, .element = IE_EDRX),
    RULE(FEATURE_UNREQUESTED, ON_ACCEPT, NETWORK, "4.7.5.2.3.2", PAIR, sms_only_unasked),
    RULE(RESERVED_VALUE, ON_ACCEPT, NETWORK, "10.5.5.25", OCTETS, eutran_inter_rat, AS(NOTE), SINCE(15, ERROR)),
    RULE(FEATURE_UNSUPPORTED, ON_ACCEPT, NETWORK, "4.7.2.2", PAIR, extended_timer_unsupported, SINCE(10, ERROR)),
    RULE(FEATURE_UNSUPPORTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, isr_unsupported),
    RULE(FEATURE_UNSUPPORTED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, inter_rat_unsupported),
    RULE(INTEGRITY_NOT_ENABLED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, integrity_stays_off, SINCE(15, WARNING)),
    RULE(ISR_FORBIDDEN, ON_ACCEPT, NETWORK, "4.7.5.1.3", OCTETS, isr_with_psm),
    RULE(ISR_FORBIDDEN, ON_ACCEPT, NETWORK, "4.7.5.1.3", HISTORY, isr_in_emergency, AS(WARNING)),
    RULE(ISR_FORBIDDEN, ON_ACCEPT, NETWORK, "4.7.5.2.3", PAIR, isr_with_fallback, AS(NOTE)),
    RULE(REPLAY_MISMATCH, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, replay_differs),
    RULE(IE_EXPECTED, ON_ACCEPT, NETWORK, "9.4.15.10", OCTETS, no_context_status, SINCE(4, ERROR), .lenience = LENIENT_IF_SENDER_SHOWS_IT),
    RULE(CONTEXT_REVIVED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, pdp_context_revived),
    RULE(CONTEXT_REVIVED, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, mbms_context_revived),
    RULE(T3312_VARIES, ON_ACCEPT, NETWORK, "4.7.2.2", OCTETS, t3312_varies),
    RULE(IDENTITY_INVALID, ON_ACCEPT, NETWORK, "10.5.5.15", OCTETS, rai_deleted),
    RULE(RAI_MISMATCH, ON_ACCEPT, NETWORK, "4.7.5.1.3", PAIR, rai_of_another_cell),
    RULE(IDENTITY_INVALID, ON_ACCEPT, NETWORK, "TS 23.003 2.4", OCTETS, void_identity),
    END_OF_RULES,
};
// clang-format on
