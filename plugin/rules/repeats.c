/* Retransmissions, and the LLC fault that causes some. */
#include "message/message.h"
#include "rules/evidence.h"

static const repetition_t *repetition(const facts_t *facts)
{
    return &facts->event->remarks->repetition;
}

static void answer_dropped(const facts_t *facts)
{
    const event_t *dropped = repetition(facts)->answer;
    if (dropped && facts->procedure->sequence_restarted)
        flag(facts,
             "The MS asks again: it dropped the %s in frame %u because the SGSN restarted N(U). A rising N(U) or an "
             "XID reset was due",
             message_kind(dropped->type)->short_name, dropped->at.frame);
}

static void answer_missed(const facts_t *facts)
{
    const event_t *missed = repetition(facts)->answer;
    if (missed && !facts->procedure->sequence_restarted)
        flag(facts, "The MS repeats its Request, so the %s in frame %u did not reach it in time",
             message_kind(missed->type)->short_name, missed->at.frame);
}

static void before_t3330(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    moment_t last = repetition(facts)->previous->at;
    nanos_t gap = facts->event->at.stamp - last.stamp;
    /* A change of cell or a lost connection lets the MS send at once, and only Gb shows that there was neither. */
    bool same_cell =
        procedure->cell && procedure->access == ACCESS_GB && repetition(facts)->cell_id == procedure->cell_id;
    if (!repetition(facts)->after_ciphered_answer && clock_is_steady(last, facts->event->at) &&
        gap < earliest_expiry(settings.t3330))
        flag_with_doubt(facts, !same_cell, "The Request is sent again %s after frame %u; T3330 (%s) was due",
                        duration_label(gap).text, last.frame, duration_label(settings.t3330 * SECOND).text);
}

static void sixth_request(const facts_t *facts)
{
    if (!repetition(facts)->after_ciphered_answer && repetition(facts)->run == MAX_TRANSMISSIONS + 1 &&
        settings.judge_timers)
        flag(facts, "The Request is sent a sixth time in a row; after five, a pause of T3330 and T3311 was due");
}

static void second_ptmsi(const facts_t *facts)
{
    uint32_t first = answer_of(facts->procedure)->common.ptmsi;
    uint32_t second = sent(facts)->ptmsi;
    if (first && second && first != second)
        flag(facts,
             "This Accept gives P-TMSI 0x%08x, and the one in frame %u gave 0x%08x; one P-TMSI for one update was due",
             second, facts->procedure->response->at.frame, first);
}

/* An Accept that answers a repeated Request does not count (4.7.5.1.6 d.1). */
static void sixth_accept(const facts_t *facts)
{
    if (facts->event->type == RAU_ACCEPT && repetition(facts)->run == MAX_TRANSMISSIONS)
        flag(facts, "The Accept is sent a sixth time; after five, the network was due to give up");
}

static void sequence_restarts(const facts_t *facts)
{
    if (facts->event->remarks->restarts_sequence && facts->procedure->sequence_restarted)
        flag(facts,
             "N(U) is 0 again after %d and no XID reset is captured; an MS that got none drops this frame as a "
             "duplicate",
             facts->event->remarks->sequence_before);
}

// clang-format off
const rule_t repeat_rules[] = {
    RULE(LLC_SEQUENCE_RESTARTED, ON_PART(REPEATED_REQUEST), NETWORK, "TS 44.064 8.4.2", PAIR, answer_dropped),
    RULE(ANSWER_NOT_RECEIVED, ON_PART(REPEATED_REQUEST), MS, "4.7.5.1.6 d.1", PAIR, answer_missed),
    RULE(RETRY_EARLY, ON_PART(REPEATED_REQUEST), MS, "4.7.5.1.5 c", PAIR, before_t3330),
    RULE(TOO_MANY_RETRANSMISSIONS, ON_PART(REPEATED_REQUEST), MS, "4.7.5.1.5 c", PAIR, sixth_request),
    RULE(PTMSI_CONFLICT, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.6 d", PAIR, second_ptmsi),
    RULE(TOO_MANY_RETRANSMISSIONS, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.6 c", PAIR, sixth_accept),
    RULE(LLC_SEQUENCE_RESTARTED, ON_ANY, NETWORK, "TS 44.064 8.4.2", NOTHING, sequence_restarts, AS(NOTE)),
    END_OF_RULES,
};
// clang-format on
