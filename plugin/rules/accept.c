/* The Accept against the Request and the cell. */
#include "rules/rule.h"
#include "spec/causes.h"
#include "track/places.h"

#define VOID_PTMSI 0xFFFFFFFF /* TS 23.003 2.4 */

static const request_values_t *asked(const scene_t *scene)
{
    return &scene->procedure->asked;
}

static const answer_values_t *answer(const scene_t *scene)
{
    return &scene->values->answer;
}

static void result_and_cause(const scene_t *scene)
{
    bool combined_result = has_result(answer(scene), RESULT_COMBINED);
    unsigned type = asked(scene)->update_type;
    if (scene->procedure->outcome == OUTCOME_RA_ONLY && lacks(scene, IE_CAUSE))
        flag(scene, FINDING_CAUSE_MISSING, SEVERITY_USUAL,
             "A combined update is accepted for the RA only, with no GMM cause; one was due");
    if (type == UPDATE_RA && combined_result)
        flag(scene, FINDING_RESULT_UNEXPECTED, SEVERITY_USUAL,
             "The result is combined, and the MS asked for RA updating alone; \"RA updated\" was due");
    if (type == UPDATE_RA && has(scene, IE_MS_IDENTITY))
        flag(scene, FINDING_IE_POINTLESS, SEVERITY_USUAL, "MS identity is sent, and is due only with a combined result")
            ->clause = "9.4.15.3";
    if (has(scene, IE_CAUSE) && (combined_result || type == UPDATE_RA))
        flag(scene, FINDING_IE_POINTLESS, SEVERITY_USUAL,
             "A GMM cause is sent, and is due only when a combined update succeeds for GPRS alone")
            ->clause = "9.4.15.6";
}

static void unrequested_features(const scene_t *scene)
{
    static const element_id_t granted_on_request[] = {IE_T3324, IE_EDRX};
    if (!request_is_known(scene))
        return;
    FOR_EACH (element_id_t, id, granted_on_request)
        if (has(scene, *id) && !asked_has(scene, *id))
            flag(scene, FINDING_FEATURE_UNREQUESTED, SEVERITY_USUAL,
                 "The Accept has %s; that is due only if the Request has it too", elements[*id].name);
    if (answer(scene)->cause == CAUSE_SMS_VIA_GPRS && !asked(scene)->sms_only)
        flag(scene, FINDING_FEATURE_UNREQUESTED, SEVERITY_USUAL,
             "The Accept has cause #28; that is due only if the MS asks for \"SMS only\"")
            ->clause = "4.7.5.2.3.2";
}

static void unsupported_features(const scene_t *scene)
{
    uint32_t capabilities = asked(scene)->capabilities;
    if (answer(scene)->asks_eutran_inter_rat)
        flag(scene, FINDING_RESERVED_VALUE, since(RELEASE_15, SEVERITY_ERROR, SEVERITY_NOTE),
             "I-RAT2 is set, which Release 15 has withdrawn; 0 was due")
            ->clause = "10.5.5.25";
    if (!request_is_known(scene))
        return;
    /* The SGSN may know of the support from an earlier message. */
    if (has(scene, IE_T3312_EXTENDED) && !asked(scene)->extended_timer)
        flag(scene, FINDING_FEATURE_UNSUPPORTED, since(RELEASE_10, SEVERITY_ERROR, SEVERITY_NOTE),
             "The Accept has an extended T3312; that is due only to an MS that announces support")
            ->clause = "4.7.2.2";
    if (!asked_has(scene, IE_NETWORK_CAPABILITY))
        return;
    if (has_result(answer(scene), RESULT_ISR) && !(capabilities & CAN_ISR))
        flag(scene, FINDING_FEATURE_UNSUPPORTED, SEVERITY_USUAL,
             "ISR is activated for an MS that does not announce it");
    if (answer(scene)->asks_inter_rat && !(capabilities & CAN_PS_HANDOVER_UTRAN))
        flag(scene, FINDING_FEATURE_UNSUPPORTED, SEVERITY_USUAL,
             "Inter-RAT information is requested from an MS that announces no PS handover to UTRAN");
    if (capabilities & CAN_USER_PLANE_INTEGRITY && scene->procedure->access == ACCESS_GB &&
        scene->values->common.whole && !scene->values->user_plane_integrity)
        flag(scene, FINDING_INTEGRITY_NOT_ENABLED, since(RELEASE_15, SEVERITY_WARNING, SEVERITY_NOTE),
             "The MS announces user plane integrity and the Accept does not enable it");
}

static void isr(const scene_t *scene)
{
    if (!has_result(answer(scene), RESULT_ISR))
        return;
    if (scene->values->t3324 >= 0)
        flag(scene, FINDING_ISR_FORBIDDEN, SEVERITY_USUAL, "ISR is activated beside a running T3324; no ISR was due");
    else if (scene->ms->emergency)
        flag(scene, FINDING_ISR_FORBIDDEN, SEVERITY_WARNING,
             "ISR is activated for an MS attached for emergency bearers; no ISR was due");
    else if (is_combined(asked(scene)->update_type) && asked(scene)->capabilities & CAN_EMM_COMBINED &&
             answer(scene)->cause != CAUSE_SMS_VIA_GPRS)
        flag(scene, FINDING_ISR_FORBIDDEN, SEVERITY_NOTE,
             "ISR is activated in a combined update of an MS with EMM combined procedures; with CS fallback, no ISR "
             "was due")
            ->clause = "4.7.5.2.3";
}

static void replayed_capabilities(const scene_t *scene)
{
    const common_values_t *sent = &asked(scene)->common;
    const common_values_t *replayed = &scene->values->common;
    const char *differs = NULL;
    if (has(scene, IE_REPLAYED_NETWORK_CAPABILITY) && asked_has(scene, IE_NETWORK_CAPABILITY) &&
        replayed->network_capability_digest != sent->network_capability_digest)
        differs = elements[IE_REPLAYED_NETWORK_CAPABILITY].name;
    if (has(scene, IE_REPLAYED_RADIO_ACCESS) && asked_has(scene, IE_RADIO_ACCESS) &&
        replayed->radio_access_digest != sent->radio_access_digest)
        differs = elements[IE_REPLAYED_RADIO_ACCESS].name;
    if (differs)
        flag(scene, FINDING_REPLAY_MISMATCH, SEVERITY_USUAL,
             "%s differs from the Request's; the same octets were due, and the MS ignores this Accept", differs);
}

static void context_status(const scene_t *scene)
{
    const common_values_t *sent = &asked(scene)->common;
    const common_values_t *given = &scene->values->common;
    uint16_t revived = given->pdp_status & (uint16_t)~sent->pdp_status;
    if (lacks(scene, IE_PDP_STATUS))
        flag(scene, FINDING_IE_EXPECTED, since(4, SEVERITY_ERROR, given->release >= 4 ? SEVERITY_NOTE : SEVERITY_NONE),
             "The Accept has no PDP context status; Release 15 demands it always")
            ->clause = "9.4.15.10";
    if (revived && asked_has(scene, IE_PDP_STATUS))
        flag(scene, FINDING_CONTEXT_REVIVED, SEVERITY_USUAL,
             "The Accept shows NSAPI %s active, and the Request inactive; the network was due to drop it",
             nsapi_label(revived).text);
    if (request_is_known(scene) && given->mbms_status & ~sent->mbms_status)
        flag(scene, FINDING_CONTEXT_REVIVED, SEVERITY_USUAL,
             "The Accept shows an MBMS context active that the Request does not; the network was due to drop it");
}

static void periodic_timer(const scene_t *scene)
{
    rai_t rai = scene->values->common.rai;
    int32_t given = scene->values->t3312;
    if (!rai || has(scene, IE_T3312_EXTENDED))
        return;
    int32_t before = area_swap_t3312(rai, given);
    if (before != ABSENT && before != given)
        flag(scene, FINDING_T3312_VARIES, SEVERITY_USUAL,
             "T3312 is %s, and was %s in the last Accept for %s; one value was due", timer_label(given).text,
             timer_label(before).text, rai_label(rai).text);
}

static void routing_area(const scene_t *scene)
{
    rai_t given = scene->values->common.rai;
    rai_t cell = scene->procedure->request ? scene->procedure->cell : 0;
    if (given && rai_is_deleted(given)) {
        flag(scene, FINDING_IDENTITY_INVALID, SEVERITY_USUAL,
             "The Accept's RAI %s counts as deleted; a valid one was due", rai_label(given).text);
        return;
    }
    if (!given || !cell || given == cell)
        return;
    bool same_codes = rai_lac(given) == rai_lac(cell) && rai_rac(given) == rai_rac(cell);
    bool digit_count = same_codes && plmns_alike(rai_plmn(given), rai_plmn(cell));
    const char *remark =
        digit_count ? " The MNC's digit count differs, so the MS will update again" : " The MS will update again";
    if (same_codes && !digit_count)
        remark = " Only a shared network may differ in the PLMN";
    flag(scene, FINDING_RAI_MISMATCH, same_codes && !digit_count ? SEVERITY_NOTE : SEVERITY_USUAL,
         "The Accept's RAI is %s; the serving cell's, %s, was due.%s", rai_label(given).text, rai_label(cell).text,
         remark);
}

static void void_identity(const scene_t *scene)
{
    if ((has(scene, IE_ALLOCATED_PTMSI) && scene->values->ptmsi == VOID_PTMSI) ||
        (answer(scene)->gives_tmsi && scene->values->tmsi == VOID_PTMSI))
        flag(scene, FINDING_IDENTITY_INVALID, SEVERITY_USUAL,
             "The Accept allocates 0xffffffff, which means \"no identity\" on the SIM; another value was due")
            ->clause = "TS 23.003 2.4";
}

void check_accept(const scene_t *scene)
{
    static const rule_t rules[] = {result_and_cause,      unrequested_features, unsupported_features, isr,
                                   replayed_capabilities, context_status,       periodic_timer,       routing_area,
                                   void_identity};
    FOR_EACH (rule_t, rule, rules)
        (*rule)(scene);
}
