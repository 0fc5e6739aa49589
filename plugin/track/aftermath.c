/* Where each outcome leaves the MS (4.7.5.1.4, 4.7.5.1.5, 4.7.5.2.3.2). */
#include "track/procedure.h"

#include "base/settings.h"
#include "spec/causes.h"

bool procedure_complete_is_due(const procedure_t *procedure)
{
    const answer_values_t *answer = &procedure->answer;
    return is_message(procedure->response, RAU_ACCEPT) &&
           (has_ie(&answer->common, IE_ALLOCATED_PTMSI) || answer->gives_tmsi || has_ie(&answer->common, IE_NPDU) ||
            answer->asks_inter_rat);
}

attempt_t attempt_of(const procedure_t *procedure)
{
    bool same_area = procedure->cell ? procedure->cell == procedure->asked.common.rai
                                     : procedure->asked.update_type == UPDATE_PERIODIC;
    return (attempt_t){procedure->asked.update_type,
                       procedure->access,
                       procedure->attempt_counter,
                       procedure->counter_sure,
                       same_area && !procedure->asked.mapped,
                       procedure->answer.cause,
                       procedure->answer.t3346};
}

void procedure_assess(procedure_t *procedure)
{
    ms_status_t *after = &procedure->after;
    const attempt_t attempt = attempt_of(procedure);
    switch (procedure->outcome) {
    case OUTCOME_ACCEPTED:
        *after = (ms_status_t){.state = MS_NORMAL_SERVICE, .update_status = GU1_UPDATED};
        break;
    case OUTCOME_RA_ONLY:
        *after = status_after_ra_only(&attempt);
        break;
    case OUTCOME_REJECTED:
        *after = status_after_reject(&attempt);
        break;
    case OUTCOME_NO_RESPONSE:
        *after = status_after_abnormal_case(&attempt);
        after->counter_sure &= procedure->requests >= MAX_TRANSMISSIONS;
        break;
    default: /* aborted: a release counts as a failure, but the MS may have its reasons to retry at once */
        *after = procedure->released ? status_after_abnormal_case(&attempt)
                                     : (ms_status_t){.counter = procedure->attempt_counter};
        after->wait = WAIT_NONE;
        after->counter_sure = false;
    }
}
