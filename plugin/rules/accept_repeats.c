/* When the SGSN sends its Accept again, and when it must not. */
#include "message/message.h"
#include "rules/evidence.h"

static void flag_accept_again(const facts_t *facts, bool discarded)
{
    const event_t *last = repetition(facts)->previous;
    if (facts->event->type == RAU_ACCEPT && answer_is_discarded(facts->procedure, last) == discarded)
        flag(facts, "The Accept is sent again %s after frame %u%s",
             duration_label(elapsed(last->at, facts->event->at)).text, last->at.frame,
             discarded ? ", which the MS had to discard" : "");
}

static void accept_again(const facts_t *facts)
{
    flag_accept_again(facts, false);
}

static void void_accept_again(const facts_t *facts)
{
    flag_accept_again(facts, true);
}

/* Whether a Request comes so soon after it that it may have prompted it. */
static bool coincides_with_request(const event_t *answer)
{
    const event_t *event = answer->next_in_procedure;
    while (event && event->part != PART_REPEATED_REQUEST && event->part != PART_REPEATED_ANSWER)
        event = event->next_in_procedure;
    return is_message(event, RAU_REQUEST) && may_coincide(event->at, answer->at);
}

/* An SGSN that has given up starts anew with the next Request, and may allocate anew. */
static void second_ptmsi(const facts_t *facts)
{
    const event_t *last = repetition(facts)->previous;
    uint32_t first = last->values->common.ptmsi;
    uint32_t second = sent(facts)->ptmsi;
    if (first && second && first != second && !repetition(facts)->after_failure)
        flag(facts,
             "This Accept gives P-TMSI 0x%08x, and the one in frame %u gave 0x%08x; one P-TMSI for one update was due",
             second, last->at.frame, first);
}

/* An Accept that answers a repeated Request does not count (4.7.5.1.6 d.1). */
static void sixth_accept(const facts_t *facts)
{
    const event_t *event = facts->event;
    nanos_t first = facts->procedure->response->at.time;
    bool request_may_be_lost =
        event->at.time - first < earliest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3350) &&
        (link_is_lossy(event->link, first) || link_was_blind(event->link, first, event->at.time));
    if (event->type == RAU_ACCEPT && repetition(facts)->run == MAX_TRANSMISSIONS &&
        repetition(facts)->previous->remarks->repetition.run < MAX_TRANSMISSIONS && !coincides_with_request(event))
        flag_with_doubt(facts, request_may_be_lost || (facts->procedure->requests != 1 && reply_blind_spot(event, 0)),
                        "The Accept is sent a sixth time; after five, the network was due to give up");
}

/* Of the answers before this one, the last has had no Request and no failure to prompt another. */
static bool is_unprompted(const facts_t *facts)
{
    const repetition_t *again = repetition(facts);
    return facts->event->type == RAU_ACCEPT && again->run > again->previous->remarks->repetition.run &&
           facts->procedure->requests == 1;
}

/* Whether the SGSN must have had that uplink message when it sent the one in hand. */
static bool follows(const facts_t *facts, const event_t *uplink)
{
    return uplink && elapsed(uplink->at, facts->event->at) > SECOND;
}

static bool follows_complete(const facts_t *facts)
{
    return follows(facts, facts->procedure->complete);
}

static void before_t3350(const facts_t *facts)
{
    moment_t last = repetition(facts)->previous->at;
    nanos_t gap = elapsed(last, facts->event->at);
    /* On Gb the SGSN sends it after the MS to a new cell at once. */
    bool same_cell = facts->event->bvci == repetition(facts)->previous->bvci;
    if (is_unprompted(facts) && same_cell && can_be_timed(last, facts->event->at) &&
        gap < earliest_expiry(settings.t3350) && !follows_complete(facts))
        flag(facts, "The Accept is sent again %s after frame %u; T3350 (%s) was due", duration_label(gap).text,
             last.frame, duration_label(settings.t3350 * SECOND).text);
}

static void after_complete(const facts_t *facts)
{
    if (facts->event->type == RAU_ACCEPT && follows_complete(facts))
        flag(facts, "The Accept is sent again %s after the Complete in frame %u, which was due to stop T3350",
             duration_label(elapsed(facts->procedure->complete->at, facts->event->at)).text,
             facts->procedure->complete->at.frame);
}

static void reject_after_complete(const facts_t *facts)
{
    const event_t *complete = facts->procedure ? facts->procedure->complete : NULL;
    if (complete && is_message(facts->event, RAU_REJECT) && before(complete->at, facts->event->at))
        flag(facts, "A Reject comes %s after the Complete in frame %u, which has ended the update",
             duration_label(elapsed(complete->at, facts->event->at)).text, complete->at.frame);
}

static void after_power_off(const facts_t *facts)
{
    const event_t *event = facts->event;
    if (!facts->procedure || facts->procedure->closing.stop != STOP_ABORT ||
        !(is_message(event, RAU_ACCEPT) || is_message(event, RAU_REJECT)))
        return;
    const event_t *detach = procedure_abort(facts->procedure);
    if (is_message(detach, DETACH_REQUEST) && detach->direction == UPLINK && follows(facts, detach))
        flag(facts, "The %s comes %s after the power-off detach in frame %u; the network was due to abort the update",
             message_kind(event->type)->short_name, duration_label(elapsed(detach->at, event->at)).text,
             detach->at.frame);
}

// clang-format off
const rule_t accept_repeat_rules[] = {
    RULE(ACCEPT_REPEATED, ON_PART(REPEATED_ANSWER), RADIO, "4.7.5.1.6 c", COURSE, accept_again),
    RULE(ACCEPT_REPEATED, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.6 c", COURSE, void_accept_again),
    RULE(PTMSI_CONFLICT, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.6 d", COURSE, second_ptmsi),
    RULE(TOO_MANY_RETRANSMISSIONS, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.6 c", COURSE, sixth_accept),
    RULE(ACCEPT_REPEATED_EARLY, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.6 c", COURSE, before_t3350),
    RULE(ANSWER_UNWANTED, ON_PART(REPEATED_ANSWER), NETWORK, "4.7.5.1.3", COURSE, after_complete),
    RULE(ANSWER_UNWANTED, ON_PART(NONE), NETWORK, "4.7.5.1.6 e", OCTETS, after_power_off),
    RULE(ANSWER_UNWANTED, ON_PART(NONE), NETWORK, "4.7.5.1.3", OCTETS, reject_after_complete, AS(WARNING)),
    END_OF_RULES,
};
// clang-format on
