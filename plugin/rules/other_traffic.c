/* The MS's other traffic, during the update and after it. */
#include "rules/evidence.h"

/* Where no answer is captured, the MS may have had one by then. */
static void data_in_update(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    if (!is_notice(facts->event, NOTICE_DATA_IN_UPDATE) || is(facts, TRAIT_AFTER_HANDOVER))
        return;
    /* What the MS had queued may pass the Request on its way. */
    bool was_queued = elapsed(procedure->request->at, facts->event->at) < SECOND;
    bool unanswered = procedure->response ? before(facts->event->at, procedure->response->at)
                                          : procedure_ending(procedure) == ENDING_NO_ANSWER &&
                                                before(facts->event->at, procedure->last_request->at);
    if (unanswered && !was_queued && !procedure->losses->reported.frame)
        flag(facts, "The MS sends user data while its Request in frame %u has no answer; it was due to suspend that",
             procedure->request->at.frame);
}

/* An MS that is still updated in its old area goes back to normal service (4.7.5.1.5). */
static void data_after_reject(const facts_t *facts)
{
    const event_t *reject = facts->procedure->last_response;
    if (is_notice(facts->event, NOTICE_DATA_AFTER_REJECT) &&
        answer_ms_status(facts->procedure, reject).state != MS_NORMAL_SERVICE)
        flag(facts, "The MS sends user data %s after the Reject in frame %u; it was due to stop",
             duration_label(elapsed(reject->at, facts->event->at)).text, reject->at.frame);
}

/* An MS that has missed the Reject asks again on T3330, unless it is switched off and on before. */
static void attach_as_before(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    if (!is_notice(facts->event, NOTICE_ATTACH_AS_BEFORE))
        return;
    const answer_values_t *reject = answer_of(procedure);
    bool is_prompt = elapsed(procedure->last_request->at, facts->event->at) < earliest_expiry(settings.t3330);
    flag_with_doubt(facts, !is_prompt || procedure->losses->reported.frame || !reject_cause(reject->cause)->certain,
                    "The MS attaches with the P-TMSI that Reject #%d in frame %u has had it delete; its IMSI was due",
                    reject->cause, procedure->last_response->at.frame);
}

static void attach_while_barred(const facts_t *facts)
{
    const event_t *reject = facts->procedure->last_response;
    if (is_notice(facts->event, NOTICE_ATTACH_WHILE_BARRED))
        flag(facts,
             "The MS attaches %s after Reject #%d in frame %u has barred it; only a power cycle or the user's choice "
             "lifts that",
             duration_label(elapsed(reject->at, facts->event->at)).text, answer_of(facts->procedure)->cause,
             reject->at.frame);
}

static void old_tlli(const facts_t *facts)
{
    if (is_notice(facts->event, NOTICE_OLD_TLLI))
        flag(facts, "The MS uses its old P-TMSI after its Complete in frame %u; the new one was due",
             facts->procedure->complete->at.frame);
}

static void no_null_frame(const facts_t *facts)
{
    if (is_notice(facts->event, NOTICE_EMPTY_FRAME))
        flag(facts,
             "The MS updates its cell with an empty UI frame; after Cell Notification, an LLC NULL frame was due");
}

static void paged_in_ready(const facts_t *facts)
{
    if (is_notice(facts->event, NOTICE_PAGING))
        flag(facts,
             "The SGSN pages the MS although its READY timer still runs; paging is due only once that has expired");
}

static void not_paged(const facts_t *facts)
{
    if (is_notice(facts->event, NOTICE_UNPAGED_FRAME))
        flag(facts, "The SGSN sends a frame to an MS whose READY timer has expired; paging was due first");
}

static void cell_update_in_standby(const facts_t *facts)
{
    if (is_notice(facts->event, NOTICE_IDLE_CELL_UPDATE))
        flag(facts, "The MS updates its cell although its READY timer has expired; only a new routing area calls for "
                    "an update then");
}

static void deactivation(const facts_t *facts)
{
    if (facts->event->kind == EVENT_SESSION)
        flag(facts,
             "The SGSN deactivates a PDP context that the Request in frame %u shows inactive; it was due to drop that "
             "without signalling",
             facts->procedure->request->at.frame);
}

// clang-format off
const rule_t other_traffic_rules[] = {
    RULE(DATA_NOT_SUSPENDED, ON_PART(OTHER_TRAFFIC), MS, "4.7.5", COURSE, data_in_update),
    RULE(DATA_NOT_SUSPENDED, ON_PART(OTHER_TRAFFIC), MS, "4.7.5.1.4", COURSE, data_after_reject),
    RULE(IDENTITY_KEPT, ON_PART(OTHER_TRAFFIC), MS, "4.7.5.1.4", PAIR, attach_as_before),
    RULE(ATTACH_WHILE_BARRED, ON_PART(OTHER_TRAFFIC), MS, "4.7.5.1.4", PAIR, attach_while_barred),
    RULE(PTMSI_MISMATCH, ON_PART(OTHER_TRAFFIC), MS, "4.7.1.5.1", COURSE, old_tlli),
    RULE(NULL_FRAME_MISSING, ON_NOTICE, MS, "4.7.5.1.3", NOTHING, no_null_frame),
    RULE(PAGING_WHILE_READY, ON_NOTICE, NETWORK, "4.7.2.1.1", NOTHING, paged_in_ready),
    RULE(READY_TIMER_EXPIRED, ON_NOTICE, NETWORK, "4.7.2.1.1", NOTHING, not_paged),
    RULE(READY_TIMER_EXPIRED, ON_NOTICE, MS, "4.7.2.1.1", NOTHING, cell_update_in_standby),
    RULE(DEACTIVATION_SIGNALLED, ON_PART(OTHER_TRAFFIC), NETWORK, "4.7.5.1.3", COURSE, deactivation),
    END_OF_RULES,
};
// clang-format on
