/* What differs between Gb and Iu. */
#include "rules/rule.h"
#include "spec/causes.h"

typedef struct {
    gmm_type_t message;
    element_id_t element;
    access_t stray_on;
    const char *clause;
} placement_t;

static const placement_t placements[] = {
    {RAU_REQUEST, IE_PTMSI, ACCESS_GB, "9.4.14.5"},
    {RAU_ACCEPT, IE_CELL_NOTIFICATION, ACCESS_IU, "9.4.15.8"},
    {RAU_ACCEPT, IE_NPDU, ACCESS_IU, "9.4.15.4"},
    {RAU_ACCEPT, IE_USER_PLANE_INTEGRITY, ACCESS_IU, "4.7.5.1.3"},
    {RAU_ACCEPT, IE_REPLAYED_NETWORK_CAPABILITY, ACCESS_IU, "4.7.1.2a"},
    {RAU_ACCEPT, IE_REPLAYED_RADIO_ACCESS, ACCESS_IU, "4.7.1.2a"},
};

static bool on(const scene_t *scene, access_t access, gmm_type_t type)
{
    return scene->carrier->access == access && scene->event->type == type;
}

static void stray_ies(const scene_t *scene)
{
    FOR_EACH (placement_t, placement, placements)
        if (on(scene, placement->stray_on, placement->message) && has(scene, placement->element))
            flag(scene, FINDING_IE_WRONG_ACCESS, SEVERITY_USUAL, "%s is sent on %s, where it has no use",
                 elements[placement->element].name, placement->stray_on == ACCESS_GB ? "Gb" : "Iu")
                ->clause = placement->clause;
    if (on(scene, ACCESS_GB, RAU_REQUEST) && scene->values->request.follow_on)
        flag(scene, FINDING_IE_WRONG_ACCESS, SEVERITY_USUAL, "The follow-on request is set on Gb, where it has no use")
            ->clause = "10.5.5.18";
    if (on(scene, ACCESS_GB, RAU_REJECT) && scene->values->answer.cause == CAUSE_NOT_IN_CSG)
        flag(scene, FINDING_IE_WRONG_ACCESS, SEVERITY_USUAL, "Cause #25 is sent on Gb, which has no closed cells")
            ->clause = "4.7.5.1.4";
}

static void required_ies(const scene_t *scene)
{
    if (on(scene, ACCESS_IU, RAU_REQUEST) && lacks(scene, IE_PTMSI))
        flag(scene, FINDING_PTMSI_MISSING, SEVERITY_USUAL, "The Request has no P-TMSI IE; on Iu one was due");
    if (on(scene, ACCESS_GB, RAU_ACCEPT) && lacks(scene, IE_CELL_NOTIFICATION))
        flag(scene, FINDING_IE_EXPECTED, since(4, SEVERITY_WARNING, SEVERITY_NONE),
             "The Accept has no Cell Notification; Release 15 demands it on Gb")
            ->clause = "9.4.15.8";
}

static void force_to_standby(const scene_t *scene)
{
    if (scene->carrier->access == ACCESS_IU && scene->values->answer.force_to_standby)
        flag(scene, FINDING_STANDBY_ON_IU, since(4, SEVERITY_ERROR, SEVERITY_WARNING),
             "Force to standby is indicated on Iu; \"not indicated\" was due");
}

static void integrity(const scene_t *scene)
{
    const procedure_t *procedure = scene->procedure;
    const common_values_t *given = &scene->values->common;
    if (scene->integrity != INTEGRITY_OFF || scene->event->direction != DOWNLINK || scene->ms->emergency)
        return;
    severity_t severity = since(RELEASE_8, SEVERITY_WARNING, SEVERITY_NOTE);
    bool changes_nothing = procedure->asked.update_type == UPDATE_PERIODIC &&
                           given->rai == procedure->asked.common.rai &&
                           (!given->ptmsi || given->ptmsi == procedure->asked.common.ptmsi) && !has(scene, IE_EDRX);
    if ((scene->event->type == RAU_ACCEPT && !changes_nothing) || scene->values->answer.cause == CAUSE_NOT_IN_CSG)
        flag(scene, FINDING_UNPROTECTED, severity,
             "No Security Mode Command comes before this answer; one was due, or the MS discards it");
    else if (has(scene, IE_T3302))
        flag(scene, FINDING_UNPROTECTED, severity,
             "T3302 is sent before any Security Mode Command; the MS uses the default")
            ->clause = scene->event->type == RAU_ACCEPT ? "9.4.15.7" : "9.4.17.1";
}

/* A probe that deciphers may set or clear the E bit as it likes, so only a frame that the plugin deciphered counts. */
static void ciphering(const scene_t *scene)
{
    const cipher_t *cipher = scene->ms->cipher;
    if (scene->event->type != RAU_ACCEPT && scene->carrier->deciphered)
        flag(scene, FINDING_CIPHERING_WRONG, SEVERITY_WARNING, "The %s is ciphered; it was due in plain",
             message_kind(scene->event->type)->short_name);
    else if (on(scene, ACCESS_GB, RAU_ACCEPT) && !scene->carrier->cipher_bit && scene->carrier->sequence != ABSENT &&
             cipher && cipher->algorithm > 0)
        flag(scene, FINDING_CIPHERING_WRONG, SEVERITY_USUAL,
             "The Accept is in plain although GEA%d is in use, unless the probe has cleared the E bit",
             cipher->algorithm);
}

void check_access(const scene_t *scene)
{
    static const rule_t rules[] = {stray_ies, required_ies, force_to_standby, integrity, ciphering};
    FOR_EACH (rule_t, rule, rules)
        (*rule)(scene);
}
