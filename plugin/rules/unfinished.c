/* An Accept that never took effect, and one whose Complete did not come. */
#include "rules/evidence.h"

static label_t accepts(const procedure_t *procedure)
{
    return procedure->answers == 1 ? label_copy("The Accept") : label_printf("The %u Accepts", procedure->answers);
}

static void flag_discard(const facts_t *facts, discard_t discard, const char *why)
{
    if (answer_discard(facts->procedure) == discard)
        flag(facts, "%s had no effect: %s", accepts(facts->procedure).text, why);
}

static void unprotected(const facts_t *facts)
{
    flag_discard(facts, DISCARD_UNPROTECTED, "the MS must discard one that has no integrity protection");
}

static void reserved_result(const facts_t *facts)
{
    flag_discard(facts, DISCARD_RESERVED_RESULT, "the MS must ignore one whose update result is reserved");
}

static void wrong_replay(const facts_t *facts)
{
    flag_discard(facts, DISCARD_WRONG_REPLAY, "the MS must ignore one that replays other capabilities than its own");
}

static void stale_sequence(const facts_t *facts)
{
    flag_discard(facts, DISCARD_STALE_SEQUENCE, "the MS must drop a frame whose N(U) it has just had");
}

static void unciphered(const facts_t *facts)
{
    flag_discard(facts, DISCARD_UNCIPHERED, "the MS must discard one in plain while ciphering is on");
}

static void misaddressed(const facts_t *facts)
{
    flag_discard(facts, DISCARD_WRONG_TLLI, "the MS does not yet know the TLLI that it is sent to");
    flag_discard(facts, DISCARD_WRONG_CELL, "it is sent to another cell than the MS's");
}

static void reset_ignored(const facts_t *facts)
{
    flag_discard(facts, DISCARD_RESET_IGNORED, "the MS has not followed the LLC reset, and takes it for a duplicate");
}

static void refused_by_status(const facts_t *facts)
{
    const losses_t *losses = facts->procedure->losses;
    if (losses->status_frame)
        flag_discard(
            facts, DISCARD_BY_STATUS,
            label_printf("the MS answers GMM STATUS #%u in frame %u", losses->status_cause, losses->status_frame).text);
}

static void not_sent_again(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    if (!answer_discard(procedure) && repeat_is_left_unanswered(procedure))
        flag(facts,
             "The MS missed the Accept and asked again, last in frame %u; the SGSN was due to send it again, and did "
             "not",
             procedure->last_request->at.frame);
}

static label_t proof_of_loss(const procedure_t *procedure)
{
    switch (answer_miss(procedure)) {
    case MISS_OLD_VALUES:
        return label_printf("the next Request, in frame %u, still has the old values",
                            procedure->closing.next_request->at.frame);
    case MISS_RETRY:
        return label_printf("the MS tries again in frame %u, as after no answer",
                            procedure->closing.next_request->at.frame);
    case MISS_REPORTED:
        return label_printf("the BSS reports the loss in frame %u", procedure->losses->reported.frame);
    default:
        return label_printf("the MS keeps asking, last in frame %u", procedure->last_request->at.frame);
    }
}

static void lost_on_the_radio(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    if (!answer_discard(procedure) && !repeat_is_left_unanswered(procedure))
        flag(facts, "%s did not reach the MS: %s", accepts(procedure).text, proof_of_loss(procedure).text);
}

static void ciphered_in_vain(const facts_t *facts)
{
    flag(facts, "The SGSN's ciphered frames had no effect: the MS sends five Requests, and starts again in frame %u",
         facts->procedure->closing.next_request->at.frame);
}

static const char *why_complete_is_due(const answer_values_t *accept)
{
    if (has_ie(&accept->common, IE_ALLOCATED_PTMSI) || accept->gives_tmsi)
        return "a new identity";
    return has_ie(&accept->common, IE_NPDU) ? "N-PDU numbers" : "a request for inter-RAT information";
}

static void flag_no_complete(const facts_t *facts, bool in_doubt, const char *remark)
{
    const procedure_t *procedure = facts->procedure;
    flag_with_doubt(facts, in_doubt, "No Complete after %u Accept%s%s; one was due because of %s%s", procedure->answers,
                    procedure->answers == 1 ? "" : "s", procedure->closing.release ? " and before the release" : "",
                    why_complete_is_due(answer_of(procedure)), remark);
}

/* The MS is heard using the Accept, the SGSN goes on repeating it, and nothing shows a loss in the uplink. */
static bool ms_withholds(const procedure_t *procedure)
{
    bool sent_nothing_else =
        procedure->closing.next_request && procedure->closing.next_request->uplink_sequence == SEQUENCE_UNBROKEN;
    /* An MS that left for LTE just then never got the repeats. */
    bool may_have_left = request_of(procedure)->capabilities & CAN_EPC && !has_seen(procedure, SEEN_MS_AFTER_REPEAT);
    return !may_have_left && procedure->receipt.frame && before(procedure->receipt, procedure->last_response->at) &&
           !has_seen(procedure, SEEN_UPLINK_SKIP) && !procedure->losses->reported.frame &&
           (procedure->answers >= MAX_TRANSMISSIONS || sent_nothing_else);
}

/* The SGSN was still repeating its Accept of the attempt before, so this may be its last. */
static bool sgsn_may_have_run_out(const procedure_t *procedure)
{
    const past_attempt_t *last = &procedure->history->last_attempt;
    return last->outcome == OUTCOME_INCOMPLETE && last->old_rai == request_of(procedure)->common.rai &&
           last->cell == procedure->cell &&
           distance(last->last, procedure->response->at) <= latest_expiry(settings.t3350);
}

/* The MS has gone on with what the Accept gave, and the SGSN has stopped repeating it with no other cause to. */
static bool both_go_on(const procedure_t *procedure)
{
    return (answer_delivery(procedure) == DELIVERY_RECEIVED || procedure_shows_progress(procedure)) &&
           procedure->answers < MAX_TRANSMISSIONS && !procedure->losses->reported.frame &&
           !sgsn_may_have_run_out(procedure) && !ms_withholds(procedure);
}

static void withheld_by_ms(const facts_t *facts)
{
    if (ms_withholds(facts->procedure))
        flag_no_complete(facts, false,
                         label_printf(". The MS uses the Accept in frame %u", facts->procedure->receipt.frame).text);
}

/* A failure of the lower layers, or the next procedure, ends the wait early (4.7.5.1.6 a). */
static void complete_lost_on_the_radio(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    bool cut_short =
        procedure->closing.release || procedure->losses->reported.frame ||
        (procedure->closing.concluded &&
         procedure->closing.stopped_at - procedure->last_response->at.time <= latest_expiry(settings.t3350));
    if (!ms_withholds(procedure) && !both_go_on(procedure))
        flag_no_complete(facts, cut_short && procedure->answers < MAX_TRANSMISSIONS,
                         answer_delivery(procedure) == DELIVERY_RECEIVED ? ". The Accept did reach the MS"
                                                                         : ". Either message may be the lost one");
}

static void complete_lost_by_capture(const facts_t *facts)
{
    if (both_go_on(facts->procedure))
        flag(facts,
             "No Complete is seen and one was due, but both sides go on as if it came; the capture probably lost it");
}

/* Only a new identity starts T3350 (4.7.5.1.3, 11.2.2). */
static void not_repeated(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const answer_values_t *accept = answer_of(procedure);
    nanos_t last = procedure->last_response->at.time;
    nanos_t t3350 = latest_expiry(stretched(procedure, settings.t3350));
    bool had_time = procedure->closing.stop == STOP_NONE || at_least(procedure->closing.stopped_at - last) > t3350;
    if ((accept->common.ptmsi || accept->gives_tmsi) && procedure->answers < MAX_TRANSMISSIONS && had_time &&
        !both_go_on(procedure) && !procedure->losses->reported.frame && !sgsn_may_have_run_out(procedure) &&
        !link_is_lossy(procedure->response->link, last))
        flag(facts, "No Complete is seen, and the SGSN stops after %u Accept%s; five were due, one each T3350 (%s)",
             procedure->answers, procedure->answers == 1 ? "" : "s", duration_label(settings.t3350 * SECOND).text);
}

// clang-format off
const rule_t unfinished_rules[] = {
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "4.1.1.1.1", COURSE, unprotected),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "8.5", COURSE, reserved_result),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "4.7.5.1.3", COURSE, wrong_replay),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "TS 44.064 8.4.2", COURSE, stale_sequence),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "4.7.1.2", COURSE, unciphered),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "4.7.1.4.1", COURSE, misaddressed),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), RADIO, "TS 44.064 8.4.2", COURSE, reset_ignored),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "8.5", COURSE, refused_by_status),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), NETWORK, "4.7.5.1.6 d.1", COURSE, not_sent_again),
    RULE(INCOMPLETE, ON_ENDING(INCOMPLETE), RADIO, "4.7.5.1.5", COURSE, lost_on_the_radio),
    RULE(INCOMPLETE, ON_ENDING(CIPHERED_IN_VAIN), RADIO, "4.7.5.1.5 c", COURSE, ciphered_in_vain),
    RULE(COMPLETE_MISSING, ON_ENDING(NO_COMPLETE), MS, "4.7.5.1.3", COURSE, withheld_by_ms),
    RULE(COMPLETE_MISSING, ON_ENDING(NO_COMPLETE), RADIO, "4.7.5.1.6 c", COURSE, complete_lost_on_the_radio),
    RULE(COMPLETE_MISSING, ON_ENDING(NO_COMPLETE), CAPTURE, "4.7.5.1.3", NOTHING, complete_lost_by_capture, AS(NOTE)),
    RULE(ACCEPT_NOT_REPEATED, ON_ENDING(NO_COMPLETE), NETWORK, "4.7.5.1.6 c", COURSE, not_repeated),
    END_OF_RULES,
};
// clang-format on
