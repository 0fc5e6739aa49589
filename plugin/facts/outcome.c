#include "facts/outcome.h"

#include "base/settings.h"
#include "facts/departure.h"

/* How long the procedure is known to have waited after the event. */
static nanos_t waited_since(const procedure_t *procedure, const event_t *event)
{
    if (!settings.judge_timers)
        return 0;
    return (procedure->closing.stop == STOP_NONE ? clock_reached() : procedure->closing.stopped_at) - event->at.time;
}

/* A retransmission is the sender's own word that nothing came, so only the last one needs a sound capture. */
blind_spot_t procedure_blind_spot(const procedure_t *procedure)
{
    const event_t *last = procedure->response ? procedure->last_response : procedure_presented(procedure);
    unsigned sendings = procedure->response ? last->remarks->repetition.run + 1U : procedure->requests;
    bool accepted_elsewhere = sendings >= MAX_TRANSMISSIONS && procedure->cell && procedure->closing.next_request &&
                              procedure->closing.next_request->held.rai != procedure->cell;
    if (procedure->response ? has_seen(procedure, SEEN_MISSING_MESSAGE)
                            : procedure_shows_progress(procedure) && !accepted_elsewhere)
        return BLIND_SPOT_HINTED;
    if (sendings >= MAX_TRANSMISSIONS)
        return BLIND_SPOT_NONE;
    if (has_seen(procedure, SEEN_MISSING_MESSAGE))
        return BLIND_SPOT_HINTED;
    nanos_t patience = latest_expiry(stretched(procedure, procedure->response ? settings.t3350 : settings.t3330));
    blind_spot_t spot = reply_blind_spot(last, MIN(patience, at_most(MAX(waited_since(procedure, last), 0))));
    bool asked_again = !procedure->response && distance(procedure->request->at, procedure->last_request->at) >= SECOND;
    return spot == BLIND_SPOT_ONE_DIRECTION && asked_again ? BLIND_SPOT_NONE : spot;
}

bool radio_failed_unanswered(const procedure_t *procedure)
{
    moment_t failure = procedure->losses->reported;
    return procedure->requests < MAX_TRANSMISSIONS && before(procedure->last_request->at, failure) &&
           distance(procedure->request->at, failure) < earliest_expiry(settings.t3330);
}

static ending_t without_answer(const procedure_t *procedure)
{
    int64_t t3330 = stretched(procedure, settings.t3330);
    nanos_t waited = waited_since(procedure, procedure->last_request);
    /* After the fifth Request the MS gives up, so there is no late retransmission to wait for. */
    bool last_try = procedure->requests >= MAX_TRANSMISSIONS;
    bool expired = waited >= MAX(last_try ? t3330 * SECOND : latest_expiry(t3330), 1);
    if (procedure->closing.stop == STOP_RELEASE)
        expired |= waited_since(procedure, procedure->request) >= earliest_expiry(settings.t3330);
    else if (procedure->closing.stop != STOP_NONE)
        expired |= last_try || waited >= earliest_expiry(t3330);
    else if (!expired)
        return ENDING_PENDING;
    if (procedure_blind_spot(procedure))
        return ENDING_ANSWER_UNSEEN;
    /* The network ignores a Request while its own detach is under way (4.7.4.2.4 e). */
    bool answer_due = procedure->history->registration.state != MS_TOLD_TO_DETACH &&
                      procedure->closing.release != RELEASE_REFUSED && !radio_failed_unanswered(procedure);
    if (!expired || !answer_due || (!last_try && procedure_departure(procedure)))
        return ENDING_CUT_SHORT;
    bool ms_waited = last_try || (procedure->requests > 1 && procedure->closing.stop != STOP_RELEASE);
    bool sgsn_gave_up =
        security_has_failed(procedure_security(procedure, true)) || identification_has_failed(procedure);
    return !ms_waited && sgsn_gave_up ? ENDING_INSECURE : ENDING_NO_ANSWER;
}

static bool still_waits(const procedure_t *procedure, const event_t *since, unsigned timer)
{
    return procedure->closing.stop == STOP_NONE &&
           waited_since(procedure, since) <= latest_expiry(stretched(procedure, timer));
}

static ending_t after_missed_accept(const procedure_t *procedure)
{
    const event_t *last_request = procedure->last_request ? procedure->last_request : procedure->response;
    if (still_waits(procedure, last_request, settings.t3330) ||
        still_waits(procedure, procedure->last_response, settings.t3350))
        return ENDING_PENDING;
    bool crossed = procedure->closing.next_request &&
                   elapsed(procedure->response->at, procedure->closing.next_request->at) < SECOND;
    return crossed ? ENDING_OVERTAKEN : ENDING_INCOMPLETE;
}

static ending_t after_accept(const procedure_t *procedure)
{
    if (answer_miss(procedure))
        return after_missed_accept(procedure);
    if (!procedure_complete_is_due(procedure))
        return ENDING_FINISHED;
    const event_t *last = procedure->requests > procedure->answers ? procedure->last_request : procedure->last_response;
    if (still_waits(procedure, last, settings.t3350))
        return ENDING_PENDING;
    return procedure_blind_spot(procedure) ? ENDING_COMPLETE_UNSEEN : ENDING_NO_COMPLETE;
}

/* Whether there is cause to doubt that the Accept took effect, and no proof either way. */
static bool accept_is_in_doubt(const procedure_t *procedure, ending_t ending)
{
    if (answer_delivery(procedure) == DELIVERY_RECEIVED)
        return false;
    const losses_t *losses = procedure->losses;
    bool troubled = losses->answers >= procedure->answers ||
                    (losses->reported.frame && at_most(elapsed(procedure->last_response->at, losses->reported)) >= 0);
    bool may_have_left_for_lte = request_of(procedure)->capabilities & CAN_EPC;
    return troubled ||
           (ending != ENDING_FINISHED && (procedure->answers >= MAX_TRANSMISSIONS || losses->status_frame)) ||
           (ending == ENDING_NO_COMPLETE && (procedure->closing.release || may_have_left_for_lte));
}

/* The RAN tries the next SGSN at once. One refusal alone may be all that this operator's tap sees. */
static ending_t after_hand_back(const procedure_t *procedure)
{
    const event_t *last = procedure->routing->handed_back;
    if (procedure->closing.stop == STOP_NONE && waited_since(procedure, last) <= CROSSING)
        return ENDING_PENDING;
    nanos_t time = last->at.time;
    bool may_have_gone_on = procedure_shows_progress(procedure) || link_was_blind(last->link, time, time + CROSSING);
    bool had_left = procedure->closing.next_request && procedure->closing.next_request->moved &&
                    procedure->closing.next_request->at.time - time < SECOND;
    return is_refused_by_all(procedure) && !may_have_gone_on && !had_left ? ENDING_FINISHED : ENDING_HANDED_BACK;
}

/* Five Requests, and then the next attempt with nothing changed (4.7.5.1.5 c). */
static bool ms_has_given_up(const procedure_t *procedure)
{
    const next_request_t *next = procedure->closing.next_request;
    return procedure->requests >= MAX_TRANSMISSIONS && next && next->same_request && !next->moved &&
           next_request_has_old_values(procedure) &&
           fits_unanswered_timers(elapsed(procedure->last_request->at, next->at), next->uplink_sequence,
                                  request_of(procedure)->ec_gsm_iot);
}

/* Five Accepts, and nothing from the MS that shows it has one (4.7.5.1.6 c). */
static bool sgsn_has_given_up(const procedure_t *procedure, ending_t ending)
{
    return ending == ENDING_NO_COMPLETE && procedure->last_response->remarks->repetition.run >= MAX_TRANSMISSIONS - 1 &&
           answer_delivery(procedure) != DELIVERY_RECEIVED && !procedure_shows_progress(procedure);
}

ending_t procedure_ending(const procedure_t *procedure)
{
    if (procedure->closing.stop == STOP_ABORT)
        return ENDING_ABORTED;
    if (procedure->complete)
        return ENDING_FINISHED;
    if (procedure->routing->handed_back)
        return after_hand_back(procedure);
    if (procedure->response)
        return procedure->response->type == RAU_ACCEPT ? after_accept(procedure) : ENDING_FINISHED;
    if (has_ciphered_answer(procedure) && ms_has_given_up(procedure))
        return ENDING_CIPHERED_IN_VAIN;
    return has_ciphered_answer(procedure) || !procedure->request ? ENDING_FINISHED : without_answer(procedure);
}

security_t procedure_final_security(const procedure_t *procedure)
{
    ending_t ending = procedure_ending(procedure);
    return procedure_security(procedure, ending == ENDING_NO_ANSWER || ending == ENDING_INSECURE);
}

outcome_t answer_outcome(const procedure_t *procedure, const event_t *answer)
{
    const answer_values_t *given = &answer->values->answer;
    if (answer->type == RAU_REJECT)
        return OUTCOME_REJECTED;
    bool wanted_combined =
        procedure->request ? is_combined(request_of(procedure)->update_type) : given->cause != ABSENT;
    return wanted_combined && (given->result == RESULT_RA || given->result == RESULT_ISR) ? OUTCOME_RA_ONLY
                                                                                          : OUTCOME_ACCEPTED;
}

outcome_t procedure_outcome(const procedure_t *procedure)
{
    ending_t ending = procedure_ending(procedure);
    if (ending == ENDING_ABORTED || ending == ENDING_CUT_SHORT || ending == ENDING_INSECURE ||
        ending == ENDING_OVERTAKEN)
        return OUTCOME_ABORTED;
    if (ending == ENDING_NO_ANSWER)
        return OUTCOME_NO_RESPONSE;
    if (ending == ENDING_INCOMPLETE || ending == ENDING_CIPHERED_IN_VAIN || sgsn_has_given_up(procedure, ending))
        return OUTCOME_INCOMPLETE;
    if (procedure->routing->handed_back && ending != ENDING_FINISHED)
        return OUTCOME_OPEN;
    if (is_message(procedure->response, RAU_ACCEPT) && accept_is_in_doubt(procedure, ending))
        return OUTCOME_OPEN;
    if (procedure->response)
        return answer_outcome(procedure, procedure->last_response);
    if (procedure->complete)
        return OUTCOME_ACCEPTED;
    return has_ciphered_answer(procedure) ? OUTCOME_CIPHERED : OUTCOME_OPEN;
}

attempt_t answer_attempt(const procedure_t *procedure, const answer_values_t *answer)
{
    const request_values_t *asked = request_of(procedure);
    bool same_area = procedure->cell ? procedure->cell == asked->common.rai : asked->update_type == UPDATE_PERIODIC;
    return (attempt_t){
        .update_type = asked->update_type,
        .access = procedure_access(procedure),
        .counter = procedure->opening.attempt_counter,
        .counter_sure = procedure->opening.counter_sure,
        .in_stored_area = same_area && !procedure->opening.mapped,
        .cause = answer->cause,
        .t3346 = answer->t3346,
    };
}

ms_status_t answer_ms_status(const procedure_t *procedure, const event_t *answer)
{
    const attempt_t attempt = answer_attempt(procedure, &answer->values->answer);
    outcome_t outcome = answer_outcome(procedure, answer);
    if (outcome == OUTCOME_ACCEPTED)
        return STATUS_UPDATED;
    return outcome == OUTCOME_RA_ONLY ? status_after_ra_only(&attempt) : status_after_reject(&attempt);
}

ms_status_t procedure_ms_status(const procedure_t *procedure)
{
    const attempt_t attempt = answer_attempt(procedure, answer_of(procedure));
    ms_status_t status = {0};
    switch (procedure_ending(procedure)) {
    case ENDING_ABORTED:
        return (ms_status_t){.state = procedure_was_left(procedure) ? MS_STATE_UNKNOWN : MS_DEREGISTERED};
    case ENDING_OVERTAKEN:
    case ENDING_HANDED_BACK:
        return status;
    case ENDING_NO_ANSWER:
        status = status_after_abnormal_case(&attempt);
        status.counter_sure &= procedure->requests >= MAX_TRANSMISSIONS;
        return status;
    case ENDING_INSECURE:
    case ENDING_CUT_SHORT: /* a release counts as a failure, but the MS may have its reasons to retry at once */
        status = procedure->closing.release ? status_after_abnormal_case(&attempt)
                                            : (ms_status_t){.counter = attempt.counter};
        status.wait = WAIT_NONE;
        status.counter_sure = false;
        return status;
    default:
        if (answer_miss(procedure)) /* the MS is not where the answer would have left it */
            return (ms_status_t){.counter = attempt.counter};
        return procedure->response ? answer_ms_status(procedure, procedure->last_response) : status;
    }
}

static moment_t moment_of(const event_t *event)
{
    return event ? event->at : (moment_t){0};
}

/* An MS that missed the answer goes by the value before it. */
static int32_t t3302_afterwards(const procedure_t *procedure)
{
    int32_t earlier = procedure->history->registration.timers.t3302;
    return answer_delivery(procedure) == DELIVERY_RECEIVED ? procedure->timers.t3302
                                                           : MIN(procedure->timers.t3302, earlier);
}

past_attempt_t procedure_as_past(const procedure_t *procedure)
{
    const request_values_t *asked = request_of(procedure);
    const past_attempt_t *earlier = previous_attempt(procedure->history);
    return (past_attempt_t){
        .attempt = answer_attempt(procedure, answer_of(procedure)),
        .after = procedure_ms_status(procedure),
        .last_request = moment_of(procedure->last_request),
        .response = moment_of(procedure->losses->answers + 1 == procedure->answers ? procedure->last_response
                                                                                   : procedure->response),
        .last = procedure->last->at,
        .released_at = procedure->closing.released_at,
        .cell = procedure->cell,
        .old_rai = asked->common.rai,
        .triggers = asked->triggers,
        .requests_in_run = (uint16_t)MIN(procedure->requests + (procedure->opening.attempt_counter
                                                                    ? procedure->history->last_attempt.requests_in_run
                                                                    : 0),
                                         UINT16_MAX),
        .t3302 = t3302_afterwards(procedure),
        .requests = procedure->requests,
        .outcome = (uint8_t)procedure_outcome(procedure),
        .delivery = (uint8_t)answer_delivery(procedure),
        .low_priority = asked->low_priority,
        .released = procedure->closing.release != RELEASE_NONE,
        .whole = asked->common.whole,
        .secured = procedure->response && procedure->response->integrity == INTEGRITY_ON,
        .ec_gsm_iot = asked->ec_gsm_iot,
        .follows_failure = earlier && outcome_is_failure(earlier->outcome),
        .superseded = procedure->closing.superseded,
    };
}

bool procedure_response_time(const procedure_t *procedure, nanos_t *nanos)
{
    if (!procedure->request || !procedure->response)
        return false;
    *nanos = elapsed(procedure->request->at, procedure->response->at);
    return *nanos >= 0;
}

uint16_t procedure_dropped_nsapis(const procedure_t *procedure)
{
    const common_values_t *asked = &request_of(procedure)->common;
    const common_values_t *given = &answer_of(procedure)->common;
    return has_ie(asked, IE_PDP_STATUS) && has_ie(given, IE_PDP_STATUS) ? asked->pdp_status & ~given->pdp_status : 0;
}

int procedure_pending_npdus(const procedure_t *procedure, unsigned nsapi)
{
    const transferred_t *contexts = &procedure->legs->contexts;
    if (!(contexts->known >> nsapi & 1) || !procedure->complete || !procedure->response)
        return ABSENT;
    const npdu_list_t *received = event_npdus(procedure->complete);
    return received->nsapis >> nsapi & 1 ? (uint8_t)(contexts->send[nsapi] - received->numbers[nsapi]) : ABSENT;
}
