#include "rules/next_step.h"

#include "base/settings.h"
#include "facts/outcome.h"
#include "rules/verdict.h"

/* Where releases differ and the user names none, no one wait can be demanded. */
static sentence_t retry_text(const procedure_t *procedure, ms_status_t after, bool rejected, bool limit_is_later_rule)
{
    const char *how = after.imsi_attach_due ? " with IMSI attach" : "";
    label_t count = label_printf("failure %s%u of %u", procedure->opening.counter_sure ? "" : "up to ", after.counter,
                                 MAX_ATTEMPTS);
    sentence_t text;
    if (limit_is_later_rule && settings.release == RELEASE_LENIENT && after.wait == WAIT_T3311)
        snprintf(text.text, sizeof text.text, "A Release 15 MS %s wait for T3302; an R99 one retries after T3311%s",
                 rejected ? "should" : "must", how);
    else if (limit_is_later_rule && settings.release == RELEASE_15)
        snprintf(text.text, sizeof text.text, "The MS %s wait for T3302 and then retry%s", rejected ? "should" : "must",
                 how);
    else if (after.wait == WAIT_T3302 && !procedure->opening.counter_sure)
        snprintf(text.text, sizeof text.text, "If it got every answer, the MS must retry after T3302%s (%s)", how,
                 count.text);
    else if (after.wait == WAIT_T3311 && after.state == MS_NORMAL_SERVICE &&
             request_of(procedure)->update_type == UPDATE_PERIODIC)
        snprintf(text.text, sizeof text.text, "The MS retries after T3311, unless other traffic comes first (%s)",
                 count.text);
    else
        snprintf(text.text, sizeof text.text, "The MS must retry after %s%s (%s)",
                 after.wait == WAIT_T3302 ? "T3302" : "T3311", how, count.text);
    return text;
}

sentence_t step_after_answer(const procedure_t *procedure, const event_t *answer)
{
    const answer_values_t *given = &answer->values->answer;
    const reject_cause_t *reject =
        answer->type == RAU_REJECT ? reject_cause_of(answer_attempt(procedure, given)) : NULL;
    const char *action = reject ? reject->action : ra_only_cause(given->cause)->action;
    if (action)
        return sentence_printf("%s", action);
    return retry_text(procedure, answer_ms_status(procedure, answer), reject != NULL,
                      reject ? reject->protocol_error : ra_only_cause(given->cause)->cause == CAUSE_CONGESTION);
}

static sentence_t step_after_accept(const procedure_t *procedure)
{
    int32_t t3312 = procedure->timers.t3312;
    if (t3312 <= 0)
        return sentence_printf("The MS is in normal service");
    return sentence_printf(
        "The MS is in normal service, and updates again after %s idle (T3312), or in a new routing area",
        duration_label(t3312 * SECOND).text);
}

sentence_t verdict_on_next_step(const procedure_t *procedure)
{
    outcome_t outcome = procedure_outcome(procedure);
    const ms_status_t after = procedure_ms_status(procedure);
    if (outcome == OUTCOME_ACCEPTED)
        return step_after_accept(procedure);
    if (outcome == OUTCOME_OPEN || outcome == OUTCOME_CIPHERED)
        return sentence_printf("The capture does not show how the attempt ends");
    if (procedure->response && answer_miss(procedure))
        return sentence_printf("The MS has not had the answer. It keeps its old values, and asks again");
    if (outcome == OUTCOME_REJECTED || outcome == OUTCOME_RA_ONLY)
        return step_after_answer(procedure, procedure->last_response);
    if (after.state == MS_DEREGISTERED)
        return sentence_printf(is_message(procedure_abort(procedure), AUTHENTICATION_REJECT)
                                   ? "The MS takes its SIM for invalid until it is switched off, or T3247 lifts that"
                                   : "The MS is deregistered, and must attach before it can update again");
    if (after.wait != WAIT_NONE)
        return retry_text(procedure, after, false, false);
    return sentence_printf(procedure->closing.release
                               ? "The MS has lost its connection, and may retry after T3311 or at once"
                               : "The MS has given up this attempt, and goes on with what ended it");
}
