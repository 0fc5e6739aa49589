/* Whether a Request fits the state that the MS was left in. */
#include "message/message.h"
#include "rules/evidence.h"
#include "rules/history.h"

static bool attach_is_recent(const facts_t *facts)
{
    return !facts->procedure->opening.mapped && distance(held(facts)->state_changed, facts->event->at) <=
                                                    latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3330);
}

static bool attach_answer_may_be_unseen(const facts_t *facts)
{
    const link_t *link = facts->procedure->history->link;
    uint32_t identity = facts->procedure->opening.identity;
    return !(link ? link_has_both_ways(link) : heard_both_ways(event_subscriber(facts->event)->heard)) ||
           link_is_lossy(link, held(facts)->state_changed.time) ||
           (identity && identity != facts->procedure->history->identity);
}

static void attach_unanswered(const facts_t *facts)
{
    if (held(facts)->state == MS_ATTACHING && attach_is_recent(facts))
        flag_with_doubt(
            facts, attach_answer_may_be_unseen(facts),
            "An update starts while the Attach Request in frame %u has no answer; only a registered MS may update",
            held(facts)->state_changed.frame);
}

static void attach_incomplete(const facts_t *facts)
{
    if (held(facts)->awaits_complete && held(facts)->allocated_by == ATTACH_ACCEPT && attach_is_recent(facts))
        flag(facts, "An update starts while the network waits for the Complete to its Attach Accept in frame %u",
             held(facts)->allocated.frame);
}

/* Whether every release has the MS deregister on it. */
static bool surely_deregisters(attempt_t rejected)
{
    return reject_cause_of(rejected)->certain ||
           (rejected.cause == CAUSE_NO_SERVICE_ALLOWED && is_combined(rejected.update_type));
}

/* Until it has the Detach Accept, the MS aborts its detach for a new routing area, and on Iu for a lost connection
 * (4.7.4.1.4 f and b.3). */
static bool detach_may_be_aborted(const facts_t *facts)
{
    rai_t cell = facts->procedure->history->cell;
    bool may_have_moved = !cell || cell != facts->procedure->cell;
    return held(facts)->detach_may_abort &&
           distance(held(facts)->state_changed, facts->event->at) <=
               latest_expiry((int64_t)MAX_TRANSMISSIONS * T3321) &&
           (may_have_moved || (held(facts)->state == MS_DETACHING && procedure_access(facts->procedure) == ACCESS_IU));
}

static bool is_deregistered(const facts_t *facts)
{
    return held(facts)->state == MS_DEREGISTERED ||
           (held(facts)->state == MS_DETACHING && !detach_may_be_aborted(facts));
}

static void deregistered(const facts_t *facts)
{
    const history_t *history = facts->procedure->history;
    const past_attempt_t *last = &history->last_attempt;
    moment_t since = held(facts)->state_changed;
    uint32_t identity = facts->procedure->opening.identity;
    /* Another identity or area shows that it has registered again, out of sight. */
    if (!is_deregistered(facts) || facts->procedure->opening.mapped ||
        (identity && history->identity && identity != history->identity))
        return;
    rai_t area = last->requests > 0 && !before(last->last, since) ? last->old_rai : held(facts)->now.rai;
    bool in_doubt = area && area != sent(facts)->rai && !rai_is_deleted(sent(facts)->rai);
    unsigned message = held(facts)->state_changed_by;
    /* Nothing shows whether the MS got one of these. */
    in_doubt |= message == SERVICE_REJECT || message == AUTHENTICATION_REJECT ||
                (message == DETACH_REQUEST && detach_may_be_aborted(facts));
    label_t reason = label_copy(message_kind(message)->name);
    if (message == RAU_REJECT) {
        reason = label_printf("Reject #%d", last->attempt.cause);
        in_doubt |=
            answer_may_be_lost(facts) || (!surely_deregisters(last->attempt) && settings.release == RELEASE_LENIENT);
    }
    flag_with_doubt(facts, in_doubt,
                    "An update comes after the %s in frame %u, which deregistered the MS; an attach was due",
                    reason.text, since.frame);
}

static bool omits_imsi_attach(const facts_t *facts, outcome_t after)
{
    const past_attempt_t *last = previous(facts);
    return last && last->outcome == after && last->after.imsi_attach_due &&
           asked(facts)->update_type <= UPDATE_COMBINED && !facts->procedure->opening.mapped &&
           !has_been_elsewhere(facts);
}

static void flag_update_type(const facts_t *facts, bool in_doubt)
{
    flag_with_doubt(facts, in_doubt || answer_may_be_lost(facts),
                    "The update type is %s; after cause #%d in frame %u, \"combined with IMSI attach\" was due",
                    asked(facts)->update_type == UPDATE_COMBINED ? "\"combined\"" : "\"RA updating\"",
                    previous(facts)->attempt.cause, previous(facts)->response.frame);
}

/* Another area may run in another network mode, and so call for a plain update. */
static void type_after_ra_only(const facts_t *facts)
{
    bool plain = asked(facts)->update_type == UPDATE_RA;
    if (omits_imsi_attach(facts, OUTCOME_RA_ONLY) && !(plain && area_change(facts) == AREA_NEW))
        flag_update_type(facts, plain && (area_change(facts) == AREA_UNKNOWN || may_be_in_call(facts)));
}

static void type_after_reject(const facts_t *facts)
{
    if (omits_imsi_attach(facts, OUTCOME_REJECTED) && asked(facts)->update_type == UPDATE_COMBINED)
        flag_update_type(facts, false);
}

/* Beside a plain update, MM keeps the location or nothing does. With ISR, LTE may have done so since. */
static void type_after_plain_update(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    if (last && last->outcome == OUTCOME_ACCEPTED && last->attempt.update_type == UPDATE_RA &&
        asked(facts)->update_type == UPDATE_COMBINED && registration_stands(facts) && !has_been_elsewhere(facts) &&
        !can(facts, CAN_ISR))
        flag(facts,
             "The update type is \"combined\"; after the plain update in frame %u, \"combined with IMSI attach\" was "
             "due",
             last->last_request.frame);
}

// clang-format off
const rule_t state_rules[] = {
    RULE(RAU_DURING_ATTACH, ON_OLD_RAI, MS, "4.7.5", HISTORY, attach_unanswered),
    RULE(RAU_DURING_ATTACH, ON_OLD_RAI, MS, "4.7.3.1.6", HISTORY, attach_incomplete, AS(NOTE)),
    RULE(RAU_AFTER_DEREGISTRATION, ON_OLD_RAI, MS, "4.7.5", HISTORY, deregistered),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.2.3.2", HISTORY, type_after_ra_only),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.2.4", HISTORY, type_after_reject, AS(NOTE), SINCE(4, WARNING)),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.2.1", HISTORY, type_after_plain_update, AS(NOTE)),
    END_OF_RULES,
};
// clang-format on
