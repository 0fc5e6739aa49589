/* Says why an update was refused, and what the MS must do now. */
#include "rules/evidence.h"

/* Where releases differ and the user names none, no one wait can be demanded. */
static sentence_t retry_text(const facts_t *facts, bool limit_is_later_rule)
{
    const ms_status_t after = answer_ms_status(facts->procedure, facts->event);
    bool rejected = facts->event->type == RAU_REJECT;
    const char *how = after.imsi_attach_due ? " with IMSI attach" : "";
    label_t count =
        label_printf("failure %s%u of %u", facts->procedure->counter_sure ? "" : "up to ", after.counter, MAX_ATTEMPTS);
    sentence_t text;
    if (limit_is_later_rule && settings.release == RELEASE_LENIENT && after.wait == WAIT_T3311)
        snprintf(text.text, sizeof text.text, "A Release 15 MS %s wait for T3302; an R99 one retries after T3311%s",
                 rejected ? "should" : "must", how);
    else if (limit_is_later_rule && settings.release == RELEASE_15)
        snprintf(text.text, sizeof text.text, "The MS %s wait for T3302 and then retry%s", rejected ? "should" : "must",
                 how);
    else if (after.wait == WAIT_T3302 && !facts->procedure->counter_sure)
        snprintf(text.text, sizeof text.text, "If it got every answer, the MS must retry after T3302%s (%s)", how,
                 count.text);
    else if (after.wait == WAIT_T3311 && after.state == MS_NORMAL_SERVICE &&
             asked(facts)->update_type == UPDATE_PERIODIC)
        snprintf(text.text, sizeof text.text, "The MS retries after T3311, unless other traffic comes first (%s)",
                 count.text);
    else
        snprintf(text.text, sizeof text.text, "The MS must retry after %s%s (%s)",
                 after.wait == WAIT_T3302 ? "T3302" : "T3311", how, count.text);
    return text;
}

static label_t cause_text(const facts_t *facts)
{
    return answer(facts)->cause == ABSENT ? label_copy("no cause") : cause_label((unsigned)answer(facts)->cause);
}

static const reject_cause_t *cause_of(const facts_t *facts)
{
    return reject_cause_of(answer_attempt(facts->procedure, answer(facts)));
}

static void flag_reject(const facts_t *facts)
{
    const reject_cause_t *cause = cause_of(facts);
    flag(facts, "Rejected, %s: %s. %s", cause_text(facts).text, cause->meaning,
         cause->action ? cause->action : retry_text(facts, cause->protocol_error).text);
}

static void normal_reject(const facts_t *facts)
{
    if (cause_of(facts)->action && !is_combined(asked(facts)->update_type))
        flag_reject(facts);
}

static void combined_reject(const facts_t *facts)
{
    if (cause_of(facts)->action && is_combined(asked(facts)->update_type))
        flag_reject(facts);
}

static void abnormal_reject(const facts_t *facts)
{
    if (!cause_of(facts)->action)
        flag_reject(facts);
}

static void ra_only(const facts_t *facts)
{
    if (answer_outcome(facts->procedure, facts->event) != OUTCOME_RA_ONLY)
        return;
    const ra_only_cause_t *cause = ra_only_cause(answer(facts)->cause);
    bool as_asked = answer(facts)->cause == CAUSE_SMS_VIA_GPRS && asked(facts)->sms_only;
    flag_with_doubt(facts, as_asked, "Accepted for GPRS only, %s: %s. %s", cause_text(facts).text, cause->meaning,
                    cause->action ? cause->action : retry_text(facts, cause->cause == CAUSE_CONGESTION).text);
}

// clang-format off
const rule_t cause_rules[] = {
    RULE(REJECTED, ON_REJECT, NETWORK, "4.7.5.1.4", NOTHING, normal_reject),
    RULE(REJECTED, ON_REJECT, NETWORK, "4.7.5.2.4", NOTHING, combined_reject),
    RULE(REJECTED, ON_REJECT, NETWORK, "4.7.5.1.5 d", NOTHING, abnormal_reject),
    RULE(RA_ONLY, ON_ACCEPT, NETWORK, "4.7.5.2.3.2", NOTHING, ra_only),
    END_OF_RULES,
};
// clang-format on
