/* Whether a Request was due yet: T3312, T3311, T3302 and T3346. */
#include "ie/timers.h"
#include "rules/evidence.h"
#include "rules/history.h"

/* An offloaded MS has both reasons to update, its short T3312 and another RAI, and may name either. */
static bool is_periodic(const facts_t *facts)
{
    return asked(facts)->update_type == UPDATE_PERIODIC && !is(facts, TRAIT_AFTER_OFFLOAD);
}

static void before_t3312(const facts_t *facts)
{
    const registration_t *registration = held(facts);
    int32_t t3312 = registration->timers.t3312;
    bool retries = previous(facts) && previous(facts)->outcome != OUTCOME_ACCEPTED;
    if (!is_periodic(facts) || !registration_stands(facts) || t3312 == ABSENT || retries || has_been_elsewhere(facts) ||
        (registration->unconfirmed && registration->awaits_complete))
        return;
    nanos_t passed = elapsed(registration->allocated, facts->event->at);
    /* On Gb, T3312 starts when the READY timer ends (4.7.2.2). */
    bool on_gb = facts->procedure->history->access == ACCESS_GB;
    int64_t ready = on_gb && !registration->standby_forced ? MAX(registration->timers.ready, 0) : 0;
    if (t3312 <= 0)
        flag_with_doubt(facts, answer_may_be_lost(facts),
                        "A periodic update comes although T3312 is deactivated; none was due");
    else if (can_be_timed(registration->allocated, facts->event->at) && passed < earliest_expiry(t3312 + ready))
        flag_with_doubt(facts, at_most(passed) >= earliest_expiry(t3312) || answer_may_be_lost(facts),
                        "A periodic update comes %s after frame %u; T3312 (%s)%s was due", duration_label(passed).text,
                        registration->allocated.frame, timer_label(t3312).text, ready ? " after the READY timer" : "");
}

/* Each frame of the MS starts the READY timer, and so T3312, again (4.7.2.1.1, 4.7.2.2). */
static void before_t3312_since_activity(const facts_t *facts)
{
    const registration_t *registration = held(facts);
    const moment_t active = procedure_last_contact(facts->procedure);
    nanos_t period = earliest_expiry(registration->timers.t3312);
    nanos_t passed = elapsed(active, facts->event->at);
    if (is_periodic(facts) && registration_stands(facts) && registration->timers.t3312 > 0 && facts->event->in_llc &&
        !(previous(facts) && previous(facts)->outcome != OUTCOME_ACCEPTED) && can_be_timed(active, facts->event->at) &&
        at_least(elapsed(registration->allocated, facts->event->at)) >= period && passed > CROSSING &&
        at_most(passed) < period)
        flag_with_doubt(facts, true,
                        "A periodic update comes %s after the MS's frame %u; T3312 (%s) was due to start again then",
                        duration_label(passed).text, active.frame, timer_label(registration->timers.t3312).text);
}

/* The PLMN may differ in a shared network. */
static void periodic_in_new_area(const facts_t *facts)
{
    rai_t cell = facts->procedure->cell;
    if (is_periodic(facts) && cell && !facts->procedure->opening.mapped && !rai_codes_equal(sent(facts)->rai, cell))
        flag(facts,
             "A periodic update comes from %s with old RAI %s; in a new routing area a normal or combined one was due",
             rai_label(cell).text, rai_label(sent(facts)->rai).text);
}

/* The radio's blocks name no cell, but the Accept names its area. */
static void periodic_in_accepted_area(const facts_t *facts)
{
    rai_t old = asked(facts)->common.rai;
    rai_t given = sent(facts)->rai;
    const int64_t timers[] = {held(facts)->timers.t3312, answer(facts)->t3312};
    /* An offload gives an area that no cell has, with a T3312 that is short for this once. */
    bool may_be_offload = timers[0] != timers[1] && (t3312_hurries_ms(timers[0]) || t3312_hurries_ms(timers[1]));
    if (is_periodic(facts) && is_from_radio(facts->event) && old && given && !rai_codes_equal(old, given) &&
        !rai_is_deleted(given) && !facts->procedure->opening.mapped && !may_be_offload)
        flag(facts,
             "A periodic update with old RAI %s is accepted in %s; in a new routing area a normal or combined one was "
             "due",
             rai_label(old).text, rai_label(given).text);
}

static void periodic_without_timer(const facts_t *facts)
{
    if (!is_periodic(facts))
        return;
    if (facts->procedure->emergency)
        flag(facts, "A periodic update comes from an MS attached for emergency bearers; a local detach was due");
    else if (facts->event->integrity == INTEGRITY_ON &&
             !(previous(facts) && outcome_is_failure(previous(facts)->outcome)))
        flag(facts, "A periodic update comes in PMM-CONNECTED, where T3312 does not run");
}

/* An MS from before R99 does not know the T3302 IE. */
static int64_t t3302_due(const facts_t *facts)
{
    int64_t given = previous(facts)->t3302;
    if (given == ABSENT)
        return settings.t3302;
    return can(facts, CAN_R99) ? given : MIN(given, settings.t3302);
}

/* 4.2.5.1.4 */
static bool is_told_to_try_new_cell(const facts_t *facts, const past_attempt_t *last)
{
    return last->attempt.cause >= CAUSE_FIRST_NEW_CELL && last->attempt.cause <= CAUSE_LAST_NEW_CELL &&
           is_in_new_cell(facts);
}

/* The earliest that the MS's wait can have begun. An MS that missed the answer waits from its own Request. */
static nanos_t wait_began(const past_attempt_t *last)
{
    if (!last->response.frame)
        return last->last_request.time;
    nanos_t asked_at =
        last->requests > 0 ? MIN(last->last_request.time, last->response.time) : at_least(last->response.time);
    return last->delivery == DELIVERY_RECEIVED ? MAX(asked_at, at_least(last->response.time)) : asked_at;
}

/* It had a local TLLI in this area, so a foreign one shows a visit to another (4.7.1.4.1). */
static bool is_back_from_another_area(const facts_t *facts, const past_attempt_t *last)
{
    return last->outcome == OUTCOME_RA_ONLY && last->delivery == DELIVERY_RECEIVED && facts->event->has_tlli &&
           tlli_is_foreign(facts->event->tlli) && sent(facts)->rai == facts->procedure->cell;
}

static void check_retry(const facts_t *facts, const past_attempt_t *last)
{
    bool unanswered = !last->response.frame;
    moment_t start = unanswered ? last->last_request : last->response;
    bool long_wait = last->after.wait == WAIT_T3302;
    if ((!long_wait && last->after.wait != WAIT_T3311) || has_reason_to_ask(facts) || has_been_elsewhere(facts) ||
        is_told_to_try_new_cell(facts, last) || !can_be_timed(start, facts->event->at) ||
        (unanswered && last->requests < MAX_TRANSMISSIONS))
        return;
    int64_t wait = long_wait ? t3302_due(facts) : (int64_t)settings.t3311;
    int64_t expiry = unanswered ? settings.t3330 : 0;
    nanos_t waited = facts->event->at.time - wait_began(last);
    bool wait_unsure = long_wait && (!facts->procedure->opening.counter_sure || last->t3302 == ABSENT) &&
                       waited >= earliest_expiry(settings.t3311);
    /* A failure of the lower layers ends the wait for T3330, and a new cell after one ends T3311 (4.2.5.1.4). */
    bool cut_short = (unanswered && last->released) || facts->procedure->history->signs & SIGN_RADIO_FAILED ||
                     is_in_new_cell(facts) || is_back_from_another_area(facts, last) || may_restart_at_once(facts);
    bool request_unknown = last->requests == 0 || !last->whole || !sent(facts)->whole;
    if (waited < earliest_expiry(expiry + wait))
        flag_with_doubt(facts, wait_unsure || cut_short || request_unknown || area_change(facts) == AREA_UNKNOWN,
                        "A new attempt starts %s after failure %u in frame %u; %s%s (%s) was due",
                        duration_label(elapsed(start, facts->event->at)).text, last->after.counter, start.frame,
                        unanswered ? "T3330 and then " : "", long_wait ? "T3302" : "T3311",
                        duration_label(wait * SECOND).text);
}

static void retry_after_failure(const facts_t *facts)
{
    if (previous(facts) && previous(facts)->outcome != OUTCOME_RA_ONLY)
        check_retry(facts, previous(facts));
}

static void retry_after_ra_only(const facts_t *facts)
{
    if (previous(facts) && previous(facts)->outcome == OUTCOME_RA_ONLY && !is_periodic(facts) && !may_be_in_call(facts))
        check_retry(facts, previous(facts));
}

static void before_t3346(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    if (!last || last->after.wait != WAIT_T3346 || !can_be_timed(last->response, facts->event->at))
        return;
    rai_t cell = facts->procedure->cell;
    nanos_t passed = elapsed(last->response, facts->event->at);
    /* An unprotected Reject makes the MS draw its own value, so the shorter of the two is what can be demanded. */
    int32_t wait = MIN(last->attempt.t3346, SHORTEST_RANDOM_T3346);
    /* The exceptions of 4.7.5.1.5 j that a capture can show. */
    bool drops_low_priority = last->low_priority && !asked(facts)->low_priority;
    if (drops_low_priority || facts->procedure->history->signs & SIGN_PAGED || has_been_elsewhere(facts) ||
        facts->event->at.time - wait_began(last) >= earliest_expiry(wait) ||
        (cell && last->cell && rai_plmn(cell) != rai_plmn(last->cell)))
        return;
    /* An MS from before Release 10 knows only T3311. One that was paged sets the follow-on request, and
     * paging in LTE is not captured. */
    bool knows_t3346 = sent(facts)->release >= RELEASE_10 || settings.release == RELEASE_15;
    bool early_for_any = passed < earliest_expiry(settings.t3311) && area_change(facts) == AREA_SAME;
    bool excused = asked(facts)->follow_on || facts->procedure->emergency || facts->event->integrity == INTEGRITY_ON ||
                   answer_may_be_lost(facts) || last->requests == 0 || facts->procedure->opening.mapped;
    flag_with_doubt(facts, excused || !(knows_t3346 || early_for_any),
                    "A new attempt starts %s after the congestion Reject in frame %u; at least %s of T3346 was due%s",
                    duration_label(passed).text, last->response.frame, timer_label(wait).text,
                    knows_t3346 ? ", unless the MS is of access class 11 to 15"
                                : ", if the MS is of Release 10 or later");
}

static void before_t3346_of_other_procedure(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const deviation_t *backoff = deviation_among(procedure->deviations, DEVIATION_BACKOFF);
    int32_t wait = backoff ? MIN((int32_t)backoff->due, SHORTEST_RANDOM_T3346) : 0;
    nanos_t passed = backoff ? elapsed(backoff->since, facts->event->at) : 0;
    rai_t cell = procedure->history->cell;
    if (!backoff || !can_be_timed(backoff->since, facts->event->at) || at_most(passed) >= earliest_expiry(wait) ||
        procedure->history->signs & SIGN_PAGED || has_been_elsewhere(facts) ||
        (cell && procedure->cell && rai_plmn(cell) != rai_plmn(procedure->cell)))
        return;
    bool excused = asked(facts)->follow_on || procedure->emergency || facts->event->integrity == INTEGRITY_ON ||
                   procedure->opening.mapped || procedure->history->signs & SIGN_RADIO_FAILED || passed <= CROSSING;
    flag_with_doubt(facts, excused || !(sent(facts)->release >= RELEASE_10 || settings.release == RELEASE_15),
                    "An update starts %s after the congestion Reject of another procedure in frame %u; at least %s of "
                    "T3346 was due",
                    duration_label(passed).text, backoff->since.frame, timer_label(wait).text);
}

/* Only an MS in its stored routing area updates for paging. One that was called updates in order to resume. */
static void paged_without_follow_on(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    bool paged = (facts->procedure->history->signs & (SIGN_PAGED | SIGN_SUSPENDED)) == SIGN_PAGED;
    if (paged && last && last->after.wait == WAIT_T3346 && !asked(facts)->follow_on &&
        sent(facts)->rai == facts->procedure->cell && !answer_may_be_lost(facts) &&
        can_be_timed(last->response, facts->event->at) &&
        facts->event->at.time - wait_began(last) < earliest_expiry(MIN(last->attempt.t3346, SHORTEST_RANDOM_T3346)))
        flag(facts, "The MS updates after paging, while T3346 from frame %u runs; the follow-on request was due",
             last->response.frame);
}

// clang-format off
const rule_t timer_rules[] = {
    RULE(PERIODIC_EARLY, ON_OLD_RAI, MS, "4.7.2.2", HISTORY, before_t3312),
    RULE(PERIODIC_EARLY, ON_OLD_RAI, MS, "4.7.2.2", HISTORY, before_t3312_since_activity),
    RULE(UPDATE_TYPE_WRONG, ON_OLD_RAI, MS, "4.7.5.1", OCTETS, periodic_in_new_area),
    RULE(UPDATE_TYPE_WRONG, ON_ACCEPT, MS, "4.7.5.1", PAIR, periodic_in_accepted_area),
    RULE(PERIODIC_NOT_DUE, ON_OLD_RAI, MS, "4.7.2.2", HISTORY, periodic_without_timer),
    RULE(RETRY_EARLY, ON_OLD_RAI, MS, "4.7.5.1.5", HISTORY, retry_after_failure),
    RULE(RETRY_EARLY, ON_OLD_RAI, MS, "4.7.5.2.3.2", HISTORY, retry_after_ra_only),
    RULE(BACKOFF_IGNORED, ON_OLD_RAI, MS, "4.7.5.1.5 j", HISTORY, before_t3346),
    RULE(BACKOFF_IGNORED, ON_OLD_RAI, MS, "4.7.5.1.5 j", HISTORY, before_t3346_of_other_procedure),
    RULE(FOLLOW_ON_MISSING, ON_OLD_RAI, MS, "4.7.5.1", HISTORY, paged_without_follow_on, SINCE(10, NOTE), .lenience = LENIENT_IF_SENDER_SHOWS_IT),
    END_OF_RULES,
};
// clang-format on
