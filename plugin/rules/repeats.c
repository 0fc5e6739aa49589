/* The MS's retransmissions, and the LLC fault that causes some. */
#include "message/message.h"
#include "rules/evidence.h"

/* It did not merely cross the answer. */
static bool follows_answer(const facts_t *facts)
{
    return elapsed(repetition(facts)->answer->at, facts->event->at) > CROSSING;
}

static void answer_dropped(const facts_t *facts)
{
    const event_t *dropped = repetition(facts)->answer;
    if (dropped && answer_discard(facts->procedure) == DISCARD_STALE_SEQUENCE && follows_answer(facts))
        flag(facts,
             "The MS asks again: it dropped the %s in frame %u because the SGSN restarted N(U). A rising N(U) or an "
             "XID reset was due",
             message_kind(dropped->type)->short_name, dropped->at.frame);
}

static void answer_missed(const facts_t *facts)
{
    const event_t *missed = repetition(facts)->answer;
    if (missed && !answer_is_discarded(facts->procedure, missed) && follows_answer(facts))
        flag(facts, "The MS repeats its Request, so the %s in frame %u did not reach it in time",
             message_kind(missed->type)->short_name, missed->at.frame);
}

static void before_t3330(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    moment_t last = repetition(facts)->previous->at;
    nanos_t gap = elapsed(last, facts->event->at);
    /* A change of cell or a lost connection lets the MS send at once, and only Gb shows that there was neither. */
    bool same_cell =
        procedure->cell && procedure_access(procedure) == ACCESS_GB && repetition(facts)->cell_id == procedure->cell_id;
    if (!repetition(facts)->after_ciphered_answer && can_be_timed(last, facts->event->at) &&
        gap < earliest_expiry(settings.t3330))
        flag_with_doubt(facts,
                        !same_cell || repetition(facts)->after_failure ||
                            facts->event->values->request.follow_on != asked(facts)->follow_on,
                        "The Request is sent again %s after frame %u; T3330 (%s) was due", duration_label(gap).text,
                        last.frame, duration_label(settings.t3330 * SECOND).text);
}

static void sixth_request(const facts_t *facts)
{
    if (!repetition(facts)->after_ciphered_answer && repetition(facts)->run == MAX_TRANSMISSIONS + 1 &&
        settings.judge_timers)
        flag(facts, "The Request is sent a sixth time in a row; after five, a pause of T3330 and T3311 was due");
}

static bool is_first_answer(const facts_t *facts)
{
    const event_t *event = facts->procedure->first;
    while (event->part != PART_ANSWER && event != facts->event)
        event = event->next_in_procedure;
    return event == facts->event;
}

static void late_answer(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const char *name = message_kind(facts->event->type)->short_name;
    if (!procedure->request || facts->event != procedure->response || !is_first_answer(facts) ||
        !can_be_timed(procedure->request->at, facts->event->at))
        return;
    nanos_t delay = elapsed(procedure->request->at, facts->event->at);
    if (procedure->closing.next_request && before(procedure->closing.next_request->at, facts->event->at))
        flag(facts, "The %s answers the Request in frame %u, after the MS has asked anew in frame %u", name,
             procedure->request->at.frame, procedure->closing.next_request->at.frame);
    else if (delay > stretched(procedure, settings.t3330) * SECOND)
        flag(facts, "The %s comes %s after the first Request; one within T3330 would have spared a retransmission",
             name, duration_label(delay).text);
}

static void sequence_restarts(const facts_t *facts)
{
    if (facts->event->remarks->restarts_sequence && has_seen(facts->procedure, SEEN_SEQUENCE_RESTART))
        flag(facts,
             "N(U) is 0 again after %d and no XID reset is captured; an MS that got none drops this frame as a "
             "duplicate",
             facts->event->remarks->sequence_before);
}

static void ms_restarts(const facts_t *facts)
{
    if (ms_restarts_sequence(facts->procedure))
        flag_with_doubt(facts,
                        facts->event->link && link_is_lossy(facts->event->link, facts->event->at.time) &&
                            facts->procedure->requests < 3,
                        "The MS starts its N(U) again at 0 and no XID reset is captured, so the SGSN drops the Request "
                        "as a duplicate");
}

static void reset_ignored(const facts_t *facts)
{
    if (has_seen(facts->procedure, SEEN_RESET_IGNORED) && facts->event == facts->procedure->last_request)
        flag(facts, "The MS counts its N(U) on after the SGSN's LLC reset; 0 was due, unless it has missed the reset");
}

// clang-format off
const rule_t repeat_rules[] = {
    RULE(LLC_SEQUENCE_RESTARTED, ON_PART(REPEATED_REQUEST), NETWORK, "TS 44.064 8.4.2", COURSE, answer_dropped),
    RULE(ANSWER_NOT_RECEIVED, ON_PART(REPEATED_REQUEST), RADIO, "4.7.5.1.6 d.1", COURSE, answer_missed),
    RULE(RETRY_EARLY, ON_PART(REPEATED_REQUEST), MS, "4.7.5.1.5 c", COURSE, before_t3330),
    RULE(TOO_MANY_RETRANSMISSIONS, ON_PART(REPEATED_REQUEST), MS, "4.7.5.1.5 c", COURSE, sixth_request),
    RULE(LLC_SEQUENCE_RESTARTED, ON_REQUEST, MS, "TS 44.064 8.4.2", COURSE, ms_restarts),
    RULE(LLC_RESET_IGNORED, ON_PART(REPEATED_REQUEST), MS, "TS 44.064 8.4.2", COURSE, reset_ignored),
    RULE(ANSWER_LATE, ON_ANSWER, NETWORK, "4.7.5.1.5 c", COURSE, late_answer),
    RULE(LLC_SEQUENCE_RESTARTED, ON_ANY, NETWORK, "TS 44.064 8.4.2", NOTHING, sequence_restarts, AS(NOTE)),
    END_OF_RULES,
};
// clang-format on
