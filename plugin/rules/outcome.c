/* Says how an update failed, and what the MS must do now. */
#include "rules/rule.h"
#include "spec/causes.h"
#include "track/core.h"
#include "track/events.h"

static label_t retry_text(const procedure_t *procedure)
{
    const ms_status_t *after = &procedure->after;
    return label_printf("The MS must retry after %s%s (failure %u of 5)", after->wait == WAIT_T3302 ? "T3302" : "T3311",
                        after->imsi_attach_due ? " with IMSI attach" : "", after->counter);
}

static label_t cause_text(int cause)
{
    return cause == ABSENT ? label_copy("no cause") : cause_label((unsigned)cause);
}

void explain_outcome(const scene_t *scene)
{
    const procedure_t *procedure = scene->procedure;
    int cause = procedure->answer.cause;
    if (procedure->outcome == OUTCOME_REJECTED) {
        const reject_cause_t *entry = reject_cause_of(attempt_of(procedure));
        finding_t *finding =
            event_note(scene->event, FINDING_REJECTED, SEVERITY_USUAL, "Rejected, %s: %s. %s", cause_text(cause).text,
                       entry->meaning, entry->action ? entry->action : retry_text(procedure).text);
        if (!entry->action)
            finding->clause = "4.7.5.1.5 d";
        else if (is_combined(procedure->asked.update_type))
            finding->clause = "4.7.5.2.4";
    } else if (procedure->outcome == OUTCOME_RA_ONLY) {
        const ra_only_cause_t *entry = ra_only_cause(cause);
        bool as_asked = cause == CAUSE_SMS_VIA_GPRS && procedure->asked.sms_only;
        event_note(scene->event, FINDING_RA_ONLY, as_asked ? SEVERITY_NOTE : SEVERITY_USUAL,
                   "Accepted for GPRS only, %s: %s. %s", cause_text(cause).text, entry->meaning,
                   entry->action ? entry->action : retry_text(procedure).text);
    }
}

void explain_core_failure(const procedure_t *procedure, event_t *event)
{
    node_t leg = failed_leg(procedure);
    if (leg != NODE_MS)
        event_note(event, FINDING_CORE_FAILURE, SEVERITY_USUAL, "The update failed behind the SGSN: %s",
                   leg_failure_text(procedure, leg).text)
            ->clause = leg == NODE_VLR ? "TS 23.060 6.9.1.3.2" : "TS 23.060 6.9.1.2.2";
}

void rules_on_no_response(procedure_t *procedure)
{
    event_note(procedure->last_request, FINDING_NO_RESPONSE, MIN(SEVERITY_WARNING, procedure->ceiling),
               "No answer to %u Request%s; an Accept or a Reject was due within T3330 (%s)", procedure->requests,
               procedure->requests == 1 ? "" : "s", duration_label(stretched(procedure, settings.t3330) * SECOND).text);
    explain_core_failure(procedure, procedure->last_request);
}

void rules_on_no_complete(procedure_t *procedure)
{
    const answer_values_t *answer = &procedure->answer;
    const char *reason = "a request for inter-RAT information";
    if (has_ie(&answer->common, IE_ALLOCATED_PTMSI) || answer->gives_tmsi)
        reason = "a new identity";
    else if (has_ie(&answer->common, IE_NPDU))
        reason = "N-PDU numbers";
    /* A release before T3350 is a failure of the lower layers (4.7.5.1.6 a). */
    severity_t severity = procedure->released ? SEVERITY_NOTE : MIN(SEVERITY_WARNING, procedure->ceiling);
    event_note(procedure->last_response, FINDING_COMPLETE_MISSING, severity,
               "No Complete after %u Accept%s%s; one was due because of %s", procedure->answers,
               procedure->answers == 1 ? "" : "s", procedure->released ? " and before the release" : "", reason);
}

void rules_excuse_no_complete(procedure_t *procedure)
{
    event_t *accept = procedure->last_response;
    if (!finding_listed(accept->findings, FINDING_COMPLETE_MISSING))
        return;
    finding_withdraw(&accept->findings, FINDING_COMPLETE_MISSING);
    event_note(accept, FINDING_COMPLETE_MISSING, SEVERITY_NOTE,
               "No Complete is seen and one was due, but both sides go on as if it came; the capture probably lost it")
        ->side = SIDE_CAPTURE;
}
