/* Where each outcome leaves the MS (4.7.5.1.4, 4.7.5.1.5, 4.7.5.2.3.2). */
#include "track/procedure.h"

#include "base/settings.h"
#include "rules/causes.h"

bool procedure_complete_is_due(const procedure_t *procedure)
{
    const answer_values_t *answer = &procedure->answer;
    return is_message(procedure->response, RAU_ACCEPT) &&
           (has_ie(&answer->common, IE_ALLOCATED_PTMSI) || answer->gives_tmsi || has_ie(&answer->common, IE_NPDU) ||
            answer->asks_inter_rat);
}

static aftermath_t counted(const procedure_t *procedure, bool jumps_to_limit)
{
    unsigned counter = jumps_to_limit ? MAX_ATTEMPTS : MIN(procedure->attempt_counter + 1U, MAX_ATTEMPTS);
    return (aftermath_t){
        .counter = (uint8_t)counter,
        .counter_sure = procedure->counter_sure,
        .wait = counter < MAX_ATTEMPTS ? WAIT_T3311 : WAIT_T3302,
    };
}

static aftermath_t after_abnormal_case(const procedure_t *procedure, bool jumps_to_limit)
{
    aftermath_t after = counted(procedure, jumps_to_limit);
    bool same_area = procedure->cell ? procedure->cell == procedure->asked.common.rai
                                     : procedure->asked.update_type == UPDATE_PERIODIC;
    bool still_updated = same_area && after.counter < MAX_ATTEMPTS && !procedure->asked.mapped;
    after.state = still_updated ? MS_NORMAL_SERVICE : MS_ATTEMPTING_TO_UPDATE;
    after.update_status = still_updated ? GU1_UPDATED : GU2_NOT_UPDATED;
    return after;
}

static aftermath_t after_ra_only(const procedure_t *procedure)
{
    int cause = procedure->answer.cause;
    if (ra_only_cause(cause)->final)
        return (aftermath_t){.state = MS_NORMAL_SERVICE, .update_status = GU1_UPDATED};
    aftermath_t after = counted(procedure, cause == CAUSE_CONGESTION && settings.release == RELEASE_15);
    after.state = MS_ATTEMPTING_TO_UPDATE_MM;
    after.update_status = GU1_UPDATED;
    /* R99 takes any other cause as a failure of both parts, and retries as it pleases. */
    after.imsi_attach_due = ra_only_cause(cause)->cause != ABSENT || settings.release == RELEASE_15;
    return after;
}

static aftermath_t after_reject(const procedure_t *procedure)
{
    const reject_cause_t *cause = reject_cause_of(procedure);
    if (cause->state == MS_STATE_UNKNOWN) {
        /* The jump is only a "should". */
        bool jumps = cause->protocol_error && settings.release == RELEASE_15;
        aftermath_t after = after_abnormal_case(procedure, jumps);
        after.counter_sure &= !jumps;
        return after;
    }
    return (aftermath_t){
        .state = cause->state,
        .update_status = cause->update_status,
        .wait = cause->cause == CAUSE_CONGESTION ? WAIT_T3346 : WAIT_NONE,
        .imsi_attach_due = cause->state == MS_LIMITED_SERVICE && cause->cause != CAUSE_NOT_IN_CSG &&
                           is_combined(procedure->asked.update_type),
    };
}

void procedure_assess(procedure_t *procedure)
{
    aftermath_t *after = &procedure->after;
    switch (procedure->outcome) {
    case OUTCOME_ACCEPTED:
        *after = (aftermath_t){.state = MS_NORMAL_SERVICE, .update_status = GU1_UPDATED};
        break;
    case OUTCOME_RA_ONLY:
        *after = after_ra_only(procedure);
        break;
    case OUTCOME_REJECTED:
        *after = after_reject(procedure);
        break;
    case OUTCOME_NO_RESPONSE:
        *after = after_abnormal_case(procedure, false);
        after->counter_sure &= procedure->requests >= MAX_TRANSMISSIONS;
        break;
    default: /* aborted: a release counts as a failure, but the MS may have its reasons to retry at once */
        *after = procedure->released ? after_abnormal_case(procedure, false)
                                     : (aftermath_t){.counter = procedure->attempt_counter};
        after->wait = WAIT_NONE;
        after->counter_sure = false;
    }
}
