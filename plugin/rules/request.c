/* The Request in itself. */
#include "rules/rule.h"

static const request_values_t *asked(const scene_t *scene)
{
    return &scene->values->request;
}

static bool can(const scene_t *scene, uint32_t capability)
{
    return asked(scene)->capabilities & capability;
}

/* The MME code stands in both the RAC and the P-TMSI (TS 23.003 2.8.2.1). */
static bool rac_fits_guti(const scene_t *scene)
{
    return rai_rac(scene->values->common.rai) == (scene->identity >> 16 & 0xFF);
}

bool request_is_mapped(const scene_t *scene)
{
    if (has(scene, IE_PTMSI_TYPE))
        return asked(scene)->mapped;
    /* By convention an MME group has the top bit set, and a real LAC does not. */
    bool may_use_lte = can(scene, CAN_EPC) || has(scene, IE_UE_CAPABILITY) || !scene->values->common.whole;
    rai_t rai = scene->values->common.rai;
    bool looks_mapped =
        rai_lac(rai) & 0x8000 && rai != scene->ms->now.rai && (!scene->identity || rac_fits_guti(scene));
    return has(scene, IE_ADDITIONAL_PTMSI) || (may_use_lte && looks_mapped);
}

static bool always(const scene_t *scene G_GNUC_UNUSED)
{
    return true;
}

static bool supports_s1_and_moves(const scene_t *scene)
{
    return can(scene, CAN_EPC) && asked(scene)->update_type != UPDATE_PERIODIC;
}

static bool supports_srvcc(const scene_t *scene)
{
    return can(scene, CAN_SRVCC);
}

static bool combined_with_tmsi(const scene_t *scene)
{
    return is_combined(asked(scene)->update_type) && (!has(scene, IE_TMSI_STATUS) || scene->values->has_tmsi);
}

typedef struct {
    element_id_t element;
    release_t release;
    bool (*is_due)(const scene_t *scene);
    const char *when, *clause;
} duty_t;

static const duty_t duties[] = {
    {IE_NETWORK_CAPABILITY, 4, always, "always", "9.4.14.6"},
    {IE_PDP_STATUS, 4, always, "always", "9.4.14.7"},
    {IE_PTMSI_TYPE, RELEASE_10, always, "always", "9.4.14.17"},
    {IE_UE_CAPABILITY, RELEASE_8, supports_s1_and_moves, "from an MS with S1 mode", "9.4.14.12"},
    {IE_CLASSMARK2, RELEASE_8, supports_srvcc, "from an MS with SRVCC", "9.4.14.13"},
    {IE_CODECS, RELEASE_8, supports_srvcc, "from an MS with SRVCC", "9.4.14.15"},
    {IE_NRI, RELEASE_11, combined_with_tmsi, "from an MS that does not deny having a TMSI", "9.4.14.22"},
};

/* Old equipment omits these rightly. Only a sender that shows itself new enough earns a Note. */
static void expected_ies(const scene_t *scene)
{
    FOR_EACH (duty_t, duty, duties) {
        severity_t lenient = scene->values->common.release >= duty->release ? SEVERITY_NOTE : SEVERITY_NONE;
        if (lacks(scene, duty->element) && duty->is_due(scene))
            flag(scene, FINDING_IE_EXPECTED, since(duty->release, SEVERITY_ERROR, lenient),
                 "The Request has no %s; Release 15 demands it %s", elements[duty->element].name, duty->when)
                ->clause = duty->clause;
    }
}

static void combined_only_ies(const scene_t *scene)
{
    static const struct combined_only {
        element_id_t element;
        const char *clause;
    } combined_only[] = {
        {IE_TMSI_STATUS, "9.4.14.4"}, {IE_OLD_LAI, "9.4.14.20"}, {IE_ADDITIONAL_UPDATE_TYPE, "9.4.14.21"}};
    unsigned type = asked(scene)->update_type;
    FOR_EACH (struct combined_only, entry, combined_only)
        if (has(scene, entry->element) && (type == UPDATE_RA || type == UPDATE_PERIODIC))
            flag(scene, FINDING_IE_POINTLESS, SEVERITY_USUAL, "%s is sent, and is due only in a combined update",
                 elements[entry->element].name)
                ->clause = entry->clause;
}

static void additional_identity(const scene_t *scene)
{
    bool identity = has(scene, IE_ADDITIONAL_PTMSI);
    bool area = has(scene, IE_ADDITIONAL_RAI);
    severity_t severity = since(RELEASE_8, SEVERITY_ERROR, SEVERITY_WARNING);
    if ((identity && lacks(scene, IE_ADDITIONAL_RAI)) || (area && lacks(scene, IE_ADDITIONAL_PTMSI)))
        flag(scene, FINDING_ADDITIONAL_IDENTITY_WRONG, severity,
             "Only one of Additional mobile identity and Additional old RAI is sent; both or neither were due");
    else if (identity && has(scene, IE_PTMSI_TYPE) && !asked(scene)->mapped)
        flag(scene, FINDING_ADDITIONAL_IDENTITY_WRONG, MIN(severity, SEVERITY_NOTE),
             "An additional identity is sent beside a native P-TMSI; it is due only beside a mapped one");
}

static void mapped_identity(const scene_t *scene)
{
    if (!asked(scene)->mapped)
        return;
    if (lacks(scene, IE_SIGNATURE))
        flag(scene, FINDING_SIGNATURE_MISSING, SEVERITY_ERROR,
             "The Request has a mapped P-TMSI and no signature; one that carries the rest of the GUTI was due");
    /* An MS that has switched LTE off stops announcing it, yet still holds a GUTI. */
    if (has(scene, IE_NETWORK_CAPABILITY) && !can(scene, CAN_EPC) && lacks(scene, IE_UE_CAPABILITY))
        flag(scene, FINDING_MAPPED_IDENTITY_ODD, SEVERITY_USUAL,
             "The P-TMSI is mapped, but the MS announces no S1 mode; a native one was due");
    else if (scene->identity && !rac_fits_guti(scene))
        flag(scene, FINDING_MAPPED_IDENTITY_ODD, SEVERITY_USUAL,
             "The mapped old RAI has RAC %u; the MME code in the P-TMSI, %u, was due",
             rai_rac(scene->values->common.rai), scene->identity >> 16 & 0xFF)
            ->clause = "TS 23.003 2.8.2.1";
}

static void extended_timer_request(const scene_t *scene)
{
    if (has(scene, IE_T3312_EXTENDED) && scene->values->common.whole &&
        (lacks(scene, IE_T3324) || !asked(scene)->extended_timer))
        flag(scene, FINDING_T3312_REQUEST_UNFOUNDED, since(RELEASE_15, SEVERITY_WARNING, SEVERITY_NOTE),
             "An extended T3312 is requested; a T3324 value and support for the extended timer were due with it");
}

static void tmsi_status(const scene_t *scene)
{
    if (has(scene, IE_TMSI_STATUS) && !scene->values->has_tmsi && has(scene, IE_NRI))
        flag(scene, FINDING_TMSI_STATUS_CONTRADICTED, SEVERITY_USUAL,
             "The MS says that it has no TMSI and sends an NRI container, which is due only from one that has");
}

static void old_rai(const scene_t *scene)
{
    rai_t rai = scene->values->common.rai;
    if (rai && rai_is_deleted(rai))
        flag(scene, FINDING_OLD_RAI_DELETED, SEVERITY_USUAL,
             "The old RAI %s counts as deleted; a registered MS holds a valid one", rai_label(rai).text);
}

static void key_for_integrity(const scene_t *scene)
{
    if (scene->procedure->access == ACCESS_GB && can(scene, CAN_GIA) && scene->ms->gsm_authenticated &&
        !scene->procedure->asked.mapped && scene->values->cksn != CKSN_NO_KEY)
        flag(scene, FINDING_CKSN_UNEXPECTED, since(RELEASE_15, SEVERITY_WARNING, SEVERITY_NOTE),
             "The MS supports integrity protection and offers key %d from a GSM authentication; \"no key\" was due",
             scene->values->cksn);
}

static void tlli_kind(const scene_t *scene)
{
    const carrier_t *carrier = scene->carrier;
    rai_t rai = scene->values->common.rai;
    if (carrier->naming != NAMED_BY_TLLI)
        return;
    if (!tlli_has_ptmsi(carrier->tlli))
        flag(scene, FINDING_TLLI_WRONG, SEVERITY_USUAL,
             "The Request uses TLLI 0x%08x; one made from the P-TMSI was due", carrier->tlli);
    else if (tlli_is_local(carrier->tlli) && rai && carrier->cell && (uint32_t)(rai ^ carrier->cell) & 0xFFFFFF)
        flag(scene, FINDING_TLLI_WRONG, SEVERITY_USUAL,
             "The Request uses a local TLLI in a new routing area; a foreign one was due, unless after a PS handover");
}

void check_request_contents(const scene_t *scene)
{
    static const rule_t rules[] = {expected_ies,    combined_only_ies,      additional_identity,
                                   mapped_identity, extended_timer_request, tmsi_status,
                                   old_rai,         key_for_integrity,      tlli_kind};
    FOR_EACH (rule_t, rule, rules)
        (*rule)(scene);
}
