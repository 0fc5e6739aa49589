/* Whether a Request fits the state that the MS was left in. */
#include "message/message.h"
#include "rules/evidence.h"
#include "rules/history.h"

static bool attach_is_recent(const facts_t *facts)
{
    return !facts->procedure->mapped && distance(held(facts)->state_changed, facts->event->at) <=
                                            latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3330);
}

static void attach_unanswered(const facts_t *facts)
{
    if (held(facts)->state == MS_ATTACHING && attach_is_recent(facts))
        flag_with_doubt(
            facts, !facts->procedure->history->heard_both_ways,
            "An update starts while the Attach Request in frame %u has no answer; only a registered MS may update",
            held(facts)->state_changed.frame);
}

static void attach_incomplete(const facts_t *facts)
{
    if (held(facts)->unconfirmed && held(facts)->allocated_by == ATTACH_ACCEPT && attach_is_recent(facts))
        flag(facts, "An update starts while the network waits for the Complete to its Attach Accept in frame %u",
             held(facts)->allocated.frame);
}

/* Whether every release has the MS deregister on it. */
static bool surely_deregisters(attempt_t rejected)
{
    return reject_cause_of(rejected)->certain ||
           (rejected.cause == CAUSE_NO_SERVICE_ALLOWED && is_combined(rejected.update_type));
}

static void deregistered(const facts_t *facts)
{
    const history_t *history = facts->procedure->history;
    const past_attempt_t *last = &history->last_attempt;
    moment_t since = held(facts)->state_changed;
    uint32_t identity = facts->procedure->identity;
    /* Another identity or area shows that it has registered again, out of sight. */
    if (held(facts)->state != MS_DEREGISTERED || facts->procedure->mapped ||
        (identity && history->identity && identity != history->identity))
        return;
    rai_t area = last->requests > 0 && last->last.frame >= since.frame ? last->old_rai : held(facts)->now.rai;
    bool in_doubt = area && area != sent(facts)->rai && !rai_is_deleted(sent(facts)->rai);
    label_t reason = label_copy(message_kind(held(facts)->state_changed_by)->name);
    if (held(facts)->state_changed_by == RAU_REJECT) {
        reason = label_printf("Reject #%d", last->attempt.cause);
        in_doubt |= !surely_deregisters(last->attempt) && settings.release == RELEASE_LENIENT;
    }
    flag_with_doubt(facts, in_doubt,
                    "An update comes after the %s in frame %u, which deregistered the MS; an attach was due",
                    reason.text, since.frame);
}

static bool omits_imsi_attach(const facts_t *facts, outcome_t after)
{
    const past_attempt_t *last = previous(facts);
    return last && last->outcome == after && last->after.imsi_attach_due &&
           asked(facts)->update_type <= UPDATE_COMBINED && !facts->procedure->mapped;
}

static void flag_update_type(const facts_t *facts, bool in_doubt)
{
    flag_with_doubt(facts, in_doubt,
                    "The update type is %s; after cause #%d in frame %u, \"combined with IMSI attach\" was due",
                    asked(facts)->update_type == UPDATE_COMBINED ? "\"combined\"" : "\"RA updating\"",
                    previous(facts)->attempt.cause, previous(facts)->response.frame);
}

/* Another area may run in another network mode, and so call for a plain update. */
static void type_after_ra_only(const facts_t *facts)
{
    bool plain = asked(facts)->update_type == UPDATE_RA;
    if (omits_imsi_attach(facts, OUTCOME_RA_ONLY) && !(plain && area_change(facts) == AREA_NEW))
        flag_update_type(facts, plain && area_change(facts) == AREA_UNKNOWN);
}

static void type_after_reject(const facts_t *facts)
{
    if (omits_imsi_attach(facts, OUTCOME_REJECTED) && asked(facts)->update_type == UPDATE_COMBINED)
        flag_update_type(facts, false);
}

// clang-format off
const rule_t state_rules[] = {
    RULE(RAU_DURING_ATTACH, ON_OLD_RAI, MS, "4.7.5", HISTORY, attach_unanswered),
    RULE(RAU_DURING_ATTACH, ON_OLD_RAI, MS, "4.7.3.1.6", HISTORY, attach_incomplete, AS(NOTE)),
    RULE(RAU_AFTER_DEREGISTRATION, ON_OLD_RAI, MS, "4.7.5", HISTORY, deregistered),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.2.3.2", HISTORY, type_after_ra_only),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.2.4", HISTORY, type_after_reject, AS(NOTE), SINCE(4, WARNING)),
    END_OF_RULES,
};
// clang-format on
