/* The Complete against its Accept. */
#include "rules/rule.h"

static bool complete_lacks(const complete_values_t *complete, element_id_t id)
{
    return complete->whole && !(complete->seen & IE_BIT(id));
}

/* The numbers count opposite directions, so only the NSAPIs are compared. */
static void npdu_lists(const scene_t *scene, const complete_values_t *complete)
{
    const procedure_t *procedure = scene->procedure;
    uint16_t offered = procedure->answer.npdu_nsapis;
    if (!offered)
        return;
    if (complete_lacks(complete, IE_NPDU))
        flag(scene, FINDING_NPDU_MISSING, SEVERITY_USUAL,
             "The Complete in frame %u has no Receive N-PDU Number list; one was due, because the Accept in frame %u "
             "has one (NSAPI %s)",
             complete->event->frame, procedure->response->frame, nsapi_label(offered).text);
    else if (complete->usable & IE_BIT(IE_NPDU) && complete->npdu.nsapis != offered)
        flag(scene, FINDING_NPDU_NSAPI_MISMATCH, SEVERITY_USUAL,
             "The Complete lists N-PDU numbers for NSAPI %s; those of the Accept, %s, were due",
             nsapi_label(complete->npdu.nsapis).text, nsapi_label(offered).text);
}

void rules_on_complete(const scene_t *scene, const complete_values_t *complete)
{
    const procedure_t *procedure = scene->procedure;
    const answer_values_t *answer = &procedure->answer;
    uint32_t tlli = scene->carrier->tlli;
    npdu_lists(scene, complete);
    /* An MS that does not know the IE skips it. */
    if (answer->asks_inter_rat && complete_lacks(complete, IE_INTER_RAT))
        flag(scene, FINDING_INTER_RAT_MISSING,
             since(RELEASE_6, SEVERITY_ERROR,
                   procedure->asked.common.release >= RELEASE_6 ? SEVERITY_WARNING : SEVERITY_NOTE),
             "The Complete has no Inter RAT handover information; it was due, because the Accept asked for it");
    if (!procedure_complete_is_due(procedure) && answer->common.whole && !answer->asks_eutran_inter_rat)
        flag(scene, FINDING_COMPLETE_UNEXPECTED, SEVERITY_USUAL,
             "A Complete comes although the Accept has no new identity, N-PDU list or request that calls for one");
    if (scene->event == complete->event && scene->carrier->naming == NAMED_BY_TLLI && answer->common.ptmsi &&
        tlli != answer->common.ptmsi)
        flag(scene, FINDING_TLLI_WRONG, SEVERITY_USUAL,
             "The Complete uses TLLI 0x%08x; the new local TLLI 0x%08x was due", tlli, answer->common.ptmsi)
            ->clause = "4.7.1.5.1";
}

void rules_on_stray_complete(const scene_t *scene)
{
    flag(scene, FINDING_COMPLETE_UNEXPECTED, SEVERITY_USUAL,
         "A Complete comes with no Accept before it in the capture");
}
