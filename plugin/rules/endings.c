/* An update that ends early, or without its answer. */
#include "facts/departure.h"
#include "message/message.h"
#include "rules/evidence.h"

static void flag_abort(const facts_t *facts, bool holds, const char *reason)
{
    if (holds)
        flag(facts, "The update is aborted: %s", reason);
}

static bool detaches(const facts_t *facts, direction_t direction)
{
    return is_message(facts->event, DETACH_REQUEST) && (facts->event->direction == UPLINK) == (direction == UPLINK);
}

static void ms_detaches(const facts_t *facts)
{
    flag_abort(facts, detaches(facts, UPLINK), "the MS detaches");
}

static void ms_switches_off(const facts_t *facts)
{
    flag_abort(facts, is_notice(facts->event, NOTICE_IMSI_DETACH),
               "the MS detaches its IMSI, as when it is switched off");
}

static void ms_leaves(const facts_t *facts)
{
    flag_abort(facts, procedure_was_left(facts->procedure),
               is_notice(facts->event, NOTICE_CONTEXT_FETCHED)
                   ? "the MS has gone to another node, which asks this SGSN for its context"
                   : "the MS has gone to LTE");
}

static void network_detaches(const facts_t *facts)
{
    flag_abort(facts, detaches(facts, DOWNLINK), "the network detaches the MS");
}

static void authentication_rejected(const facts_t *facts)
{
    flag_abort(facts, is_message(facts->event, AUTHENTICATION_REJECT), "the network rejects the authentication");
}

static bool is_cut_by_radio(const procedure_t *procedure)
{
    return procedure->closing.stop == STOP_RELEASE ? procedure->closing.release == RELEASE_BY_RADIO
                                                   : radio_failed_unanswered(procedure);
}

static void released_unanswered(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    flag_abort(facts, procedure->closing.stop == STOP_RELEASE && procedure->closing.release != RELEASE_BY_RADIO,
               procedure->closing.release == RELEASE_REFUSED
                   ? "the SGSN refused the signalling connection"
                   : "the signalling connection was released before an answer");
}

static void radio_lost_unanswered(const facts_t *facts)
{
    flag_abort(facts, is_cut_by_radio(facts->procedure), "the radio connection was lost before an answer");
}

static bool crosses_detach(const facts_t *facts)
{
    return held(facts)->state == MS_TOLD_TO_DETACH && facts->procedure->closing.stop != STOP_RELEASE;
}

static void ignored_for_detach(const facts_t *facts)
{
    flag_abort(facts, crosses_detach(facts), "the network ignores it, as its own detach is under way");
}

static void ms_goes_on(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const event_t *departure = procedure_departure(procedure);
    const char *reason = procedure->closing.next_request && procedure->closing.next_request->moved
                             ? "the MS has entered another routing area"
                             : "the MS has started another procedure";
    flag_abort(facts, procedure->closing.stop != STOP_RELEASE && !crosses_detach(facts) && !is_cut_by_radio(procedure),
               is_notice(departure, NOTICE_SUSPEND) ? "the MS is suspended for a call"
               : departure                          ? "the MS has registered with another node"
                                                    : reason);
}

static bool challenge_is_unanswered(const facts_t *facts)
{
    return procedure_final_security(facts->procedure).fault == SECURITY_UNANSWERED;
}

static void security_ends_it(const facts_t *facts)
{
    flag_abort(facts, !identification_has_failed(facts->procedure) && !challenge_is_unanswered(facts),
               "security has failed");
}

static void silence_ends_it(const facts_t *facts)
{
    flag_abort(facts, !identification_has_failed(facts->procedure) && challenge_is_unanswered(facts),
               "the MS does not respond to the authentication");
}

static void identification_ends_it(const facts_t *facts)
{
    flag_abort(facts, identification_has_failed(facts->procedure), "five Identity Requests have had no reply");
}

static void request_instead_of_complete(const facts_t *facts)
{
    flag_abort(facts, true, "another Request crosses the Accept");
}

static void unseen(const facts_t *facts)
{
    static const char *const reasons[] = {
        [BLIND_SPOT_HINTED] = "other frames suggest that the capture lost or hides it",
        [BLIND_SPOT_LOSS] = "the capture loses frames on this link",
        [BLIND_SPOT_PAUSE] = "the capture of this link has a gap here",
        [BLIND_SPOT_SNAP_LENGTH] = "the snap length hides messages on this link here",
        [BLIND_SPOT_ONE_DIRECTION] = "the capture holds only one direction here",
    };
    flag(facts, "No %s is seen, but %s", facts->procedure->response ? "Complete" : "answer",
         reasons[procedure_blind_spot(facts->procedure)]);
}

static void flag_open_question(const facts_t *facts, unsigned type)
{
    const event_t *question = procedure_open_question(facts->procedure);
    if (is_message(question, type))
        flag(facts, "No answer: the SGSN waits for the reply to its %s in frame %u, and none came",
             message_kind(type)->name, question->at.frame);
}

static void authentication_stalls(const facts_t *facts)
{
    flag_open_question(facts, AUTHENTICATION_REQUEST);
}

static void identification_stalls(const facts_t *facts)
{
    flag_open_question(facts, IDENTITY_REQUEST);
}

static void no_answer(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    const security_t security = procedure_security(procedure, false);
    if (procedure_open_question(procedure))
        return;
    if (security_has_failed(security))
        flag(facts, "No answer after security has failed in frame %u", security.event->at.frame);
    else
        flag(facts, "No answer to %u Request%s; an Accept or a Reject was due within T3330 (%s)", procedure->requests,
             procedure->requests == 1 ? "" : "s", duration_label(stretched(procedure, settings.t3330) * SECOND).text);
}

// clang-format off
const rule_t ending_rules[] = {
    RULE(ABORTED, ON_PART(ABORT), MS, "4.7.5.1.5 k", NOTHING, ms_detaches),
    RULE(ABORTED, ON_PART(ABORT), MS, "4.7.5.1.5 k", NOTHING, ms_switches_off),
    RULE(ABORTED, ON_PART(ABORT), MS, "4.7.5.1.5 e", NOTHING, ms_leaves),
    RULE(ABORTED, ON_PART(ABORT), SENDER, "4.7.5.1.5 g", NOTHING, network_detaches),
    RULE(ABORTED, ON_PART(ABORT), NETWORK, "4.7.7.5", NOTHING, authentication_rejected),
    RULE(ABORTED, ON_ENDING(CUT_SHORT), NETWORK, "4.7.5.1.5", NOTHING, released_unanswered),
    RULE(ABORTED, ON_ENDING(CUT_SHORT), RADIO, "4.7.5.1.5 b", NOTHING, radio_lost_unanswered),
    RULE(ABORTED, ON_ENDING(CUT_SHORT), NETWORK, "4.7.4.2.4 e", NOTHING, ignored_for_detach),
    RULE(ABORTED, ON_ENDING(CUT_SHORT), MS, "4.7.5.1.5", NOTHING, ms_goes_on),
    RULE(ABORTED, ON_ENDING(INSECURE), NETWORK, "4.7.7.6", NOTHING, security_ends_it),
    RULE(ABORTED, ON_ENDING(INSECURE), RADIO, "4.7.7.6 b", NOTHING, silence_ends_it),
    RULE(ABORTED, ON_ENDING(INSECURE), RADIO, "4.7.8.4 b", NOTHING, identification_ends_it),
    RULE(ABORTED, ON_ENDING(OVERTAKEN), MS, "4.7.5.1.6 d.1", NOTHING, request_instead_of_complete),
    RULE(ANSWER_NOT_CAPTURED, ON_ENDING(ANSWER_UNSEEN) | ON_ENDING(COMPLETE_UNSEEN), CAPTURE, "", NOTHING, unseen),
    RULE(NO_RESPONSE, ON_ENDING(NO_ANSWER), NETWORK, "4.7.5.1.5 c", COURSE, no_answer),
    RULE(NO_RESPONSE, ON_ENDING(NO_ANSWER), RADIO, "4.7.7.6 b", COURSE, authentication_stalls),
    RULE(NO_RESPONSE, ON_ENDING(NO_ANSWER), RADIO, "4.7.8.4 b", COURSE, identification_stalls),
    END_OF_RULES,
};
// clang-format on
