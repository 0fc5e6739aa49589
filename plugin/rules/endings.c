/* An update that ends without its answer or its Complete. */
#include "rules/evidence.h"

static void flag_abort(const facts_t *facts, bool holds, const char *reason)
{
    if (holds)
        flag(facts, "The update is aborted: %s", reason);
}

static bool detaches(const facts_t *facts, direction_t direction)
{
    return facts->event->type == DETACH_REQUEST && (facts->event->direction == UPLINK) == (direction == UPLINK);
}

static void ms_detaches(const facts_t *facts)
{
    flag_abort(facts, detaches(facts, UPLINK), "the MS detaches");
}

static void network_detaches(const facts_t *facts)
{
    flag_abort(facts, detaches(facts, DOWNLINK), "the network detaches the MS");
}

static void authentication_rejected(const facts_t *facts)
{
    flag_abort(facts, facts->event->type == AUTHENTICATION_REJECT, "the network rejects the authentication");
}

static void released_unanswered(const facts_t *facts)
{
    flag_abort(facts, facts->procedure->stop == STOP_RELEASE,
               "the signalling connection was released before an answer");
}

static void ms_goes_on(const facts_t *facts)
{
    flag_abort(facts, facts->procedure->stop != STOP_RELEASE,
               facts->procedure->moved ? "the MS has entered another routing area"
                                       : "the MS has started another procedure");
}

static void request_instead_of_complete(const facts_t *facts)
{
    flag_abort(facts, true, "another Request comes instead of the Complete");
}

static void unseen(const facts_t *facts)
{
    static const char *const reasons[] = {
        [BLIND_SPOT_LOSS] = "other frames suggest that the capture lost or hides it",
        [BLIND_SPOT_SNAP_LENGTH] = "the snap length hides messages in this capture",
        [BLIND_SPOT_ONE_DIRECTION] = "the capture holds only one direction here",
    };
    flag(facts, "No %s is seen, but %s", facts->procedure->response ? "Complete" : "answer",
         reasons[procedure_blind_spot(facts->procedure)]);
}

static void no_answer(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    flag(facts, "No answer to %u Request%s; an Accept or a Reject was due within T3330 (%s)", procedure->requests,
         procedure->requests == 1 ? "" : "s", duration_label(stretched(procedure, settings.t3330) * SECOND).text);
}

/* The MS has gone on with what the Accept gave, and the network never repeated it. */
static bool both_go_on(const procedure_t *procedure)
{
    return procedure->progressed && procedure->answers == 1;
}

static const char *why_complete_is_due(const answer_values_t *accept)
{
    if (has_ie(&accept->common, IE_ALLOCATED_PTMSI) || accept->gives_tmsi)
        return "a new identity";
    return has_ie(&accept->common, IE_NPDU) ? "N-PDU numbers" : "a request for inter-RAT information";
}

/* A release before T3350 is a failure of the lower layers (4.7.5.1.6 a). */
static void no_complete(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    bool released = procedure->stop == STOP_RELEASE;
    if (!both_go_on(procedure))
        flag_with_doubt(facts, released, "No Complete after %u Accept%s%s; one was due because of %s",
                        procedure->answers, procedure->answers == 1 ? "" : "s",
                        released ? " and before the release" : "", why_complete_is_due(answer_of(procedure)));
}

static void complete_lost_by_capture(const facts_t *facts)
{
    if (both_go_on(facts->procedure))
        flag(facts,
             "No Complete is seen and one was due, but both sides go on as if it came; the capture probably lost it");
}

// clang-format off
const rule_t ending_rules[] = {
    RULE(ABORTED, ON_PART(ABORT), MS, "4.7.5.1.5 k", NOTHING, ms_detaches),
    RULE(ABORTED, ON_PART(ABORT), SENDER, "4.7.5.1.5 g", NOTHING, network_detaches),
    RULE(ABORTED, ON_PART(ABORT), NETWORK, "4.7.7.5", NOTHING, authentication_rejected),
    RULE(ABORTED, ON_ENDING(CUT_SHORT), NETWORK, "4.7.5.1.5", NOTHING, released_unanswered),
    RULE(ABORTED, ON_ENDING(CUT_SHORT), MS, "4.7.5.1.5", NOTHING, ms_goes_on),
    RULE(ABORTED, ON_ENDING(OVERTAKEN), MS, "4.7.5.1.6 d.1", NOTHING, request_instead_of_complete),
    RULE(ANSWER_NOT_CAPTURED, ON_ENDING(ANSWER_UNSEEN) | ON_ENDING(COMPLETE_UNSEEN), CAPTURE, "", NOTHING, unseen),
    RULE(NO_RESPONSE, ON_ENDING(NO_ANSWER), NETWORK, "4.7.5.1.5 c", SILENCE, no_answer),
    RULE(COMPLETE_MISSING, ON_ENDING(NO_COMPLETE), MS, "4.7.5.1.3", SILENCE, no_complete),
    RULE(COMPLETE_MISSING, ON_ENDING(NO_COMPLETE), CAPTURE, "4.7.5.1.3", NOTHING, complete_lost_by_capture, AS(NOTE)),
    END_OF_RULES,
};
// clang-format on
