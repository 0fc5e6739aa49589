#include "facts/outcome.h"

#include "base/settings.h"
#include "facts/capture.h"

/* How long the procedure is known to have waited after the event. */
static nanos_t waited_since(const procedure_t *procedure, const event_t *event)
{
    if (!settings.judge_timers)
        return 0;
    return (procedure->stop == STOP_NONE ? clock_latest_since(event->at.frame) : procedure->stopped_at) -
           event->at.stamp;
}

bool procedure_is_heard_both_ways(const procedure_t *procedure)
{
    return heard_both_ways(subscriber_root(procedure->subscriber)->heard) ||
           (procedure->link && heard_both_ways(procedure->link->heard));
}

blind_spot_t procedure_blind_spot(const procedure_t *procedure)
{
    if (procedure->maybe_lost)
        return BLIND_SPOT_LOSS;
    /* A retransmission is the sender's own word that nothing came. */
    if (procedure->response ? procedure->answers > MAX(procedure->requests, 1)
                            : distance(procedure->request->at, procedure->last_request->at) >= SECOND)
        return BLIND_SPOT_NONE;
    if (capture_so_far()->first_snapped)
        return BLIND_SPOT_SNAP_LENGTH;
    if (!procedure_is_heard_both_ways(procedure))
        return BLIND_SPOT_ONE_DIRECTION;
    return BLIND_SPOT_NONE;
}

static ending_t without_answer(const procedure_t *procedure)
{
    int64_t t3330 = stretched(procedure, settings.t3330);
    nanos_t waited = waited_since(procedure, procedure->last_request);
    /* After the fifth Request the MS gives up, so there is no late retransmission to wait for. */
    bool last_try = procedure->requests >= MAX_TRANSMISSIONS;
    bool expired = waited >= MAX(last_try ? t3330 * SECOND : latest_expiry(t3330), 1);
    if (procedure->stop == STOP_RELEASE)
        expired |= waited_since(procedure, procedure->request) >= earliest_expiry(settings.t3330);
    else if (procedure->stop != STOP_NONE)
        expired |= last_try || waited >= earliest_expiry(t3330);
    else if (!expired)
        return ENDING_PENDING;
    if (procedure_blind_spot(procedure))
        return ENDING_ANSWER_UNSEEN;
    return expired ? ENDING_NO_ANSWER : ENDING_CUT_SHORT;
}

static ending_t without_complete(const procedure_t *procedure)
{
    const event_t *last = procedure->requests > procedure->answers ? procedure->last_request : procedure->last_response;
    bool expired = waited_since(procedure, last) > latest_expiry(stretched(procedure, settings.t3350));
    if (!expired && procedure->stop == STOP_NONE)
        return ENDING_PENDING;
    if (!expired && procedure->stop == STOP_NEXT_REQUEST && !procedure->progressed)
        return ENDING_OVERTAKEN;
    return procedure_blind_spot(procedure) ? ENDING_COMPLETE_UNSEEN : ENDING_NO_COMPLETE;
}

ending_t procedure_ending(const procedure_t *procedure)
{
    if (procedure->stop == STOP_ABORT)
        return ENDING_ABORTED;
    if (procedure->complete)
        return ENDING_FINISHED;
    if (procedure->response)
        return procedure_complete_is_due(procedure) ? without_complete(procedure) : ENDING_FINISHED;
    return procedure->ciphered || !procedure->request ? ENDING_FINISHED : without_answer(procedure);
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
    if (ending == ENDING_ABORTED || ending == ENDING_CUT_SHORT || ending == ENDING_OVERTAKEN)
        return OUTCOME_ABORTED;
    if (ending == ENDING_NO_ANSWER)
        return OUTCOME_NO_RESPONSE;
    if (procedure->response)
        return answer_outcome(procedure, procedure->response);
    if (procedure->complete)
        return OUTCOME_ACCEPTED;
    return procedure->ciphered ? OUTCOME_CIPHERED : OUTCOME_OPEN;
}

attempt_t answer_attempt(const procedure_t *procedure, const answer_values_t *answer)
{
    const request_values_t *asked = request_of(procedure);
    bool same_area = procedure->cell ? procedure->cell == asked->common.rai : asked->update_type == UPDATE_PERIODIC;
    return (attempt_t){
        .update_type = asked->update_type,
        .access = procedure->access,
        .counter = procedure->attempt_counter,
        .counter_sure = procedure->counter_sure,
        .in_stored_area = same_area && !procedure->mapped,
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
        return (ms_status_t){.state = MS_DEREGISTERED};
    case ENDING_OVERTAKEN:
        return status;
    case ENDING_NO_ANSWER:
        status = status_after_abnormal_case(&attempt);
        status.counter_sure &= procedure->requests >= MAX_TRANSMISSIONS;
        return status;
    case ENDING_CUT_SHORT: /* a release counts as a failure, but the MS may have its reasons to retry at once */
        status = procedure->released ? status_after_abnormal_case(&attempt) : (ms_status_t){.counter = attempt.counter};
        status.wait = WAIT_NONE;
        status.counter_sure = false;
        return status;
    default:
        return procedure->response ? answer_ms_status(procedure, procedure->response) : status;
    }
}

static moment_t moment_of(const event_t *event)
{
    return event ? event->at : (moment_t){0};
}

past_attempt_t procedure_as_past(const procedure_t *procedure)
{
    const request_values_t *asked = request_of(procedure);
    return (past_attempt_t){
        .attempt = answer_attempt(procedure, answer_of(procedure)),
        .after = procedure_ms_status(procedure),
        .last_request = moment_of(procedure->last_request),
        .response = moment_of(procedure->response),
        .last = procedure->last->at,
        .cell = procedure->cell,
        .old_rai = asked->common.rai,
        .signature = asked->common.signature,
        .t3302 = procedure->timers.t3302,
        .requests = procedure->requests,
        .outcome = (uint8_t)procedure_outcome(procedure),
        .completed = procedure->complete != NULL,
        .ec_gsm_iot = asked->ec_gsm_iot,
        .superseded = procedure->superseded,
    };
}

bool procedure_complete_is_due(const procedure_t *procedure)
{
    const answer_values_t *answer = answer_of(procedure);
    return is_message(procedure->response, RAU_ACCEPT) &&
           (has_ie(&answer->common, IE_ALLOCATED_PTMSI) || answer->gives_tmsi || has_ie(&answer->common, IE_NPDU) ||
            answer->asks_inter_rat);
}

node_t procedure_failed_leg(const procedure_t *procedure)
{
    outcome_t outcome = procedure->legs == &no_legs ? OUTCOME_OPEN : procedure_outcome(procedure);
    if (!outcome_is_failure(outcome) || outcome == OUTCOME_ABORTED)
        return NODE_MS;
    return legs_failure(procedure->legs, outcome == OUTCOME_RA_ONLY);
}

bool procedure_response_time(const procedure_t *procedure, nanos_t *nanos)
{
    if (!procedure->request || !procedure->response)
        return false;
    *nanos = procedure->response->at.stamp - procedure->request->at.stamp;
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
    const npdu_list_t *received = &procedure->complete->values->complete.npdu;
    return received->nsapis >> nsapi & 1 ? (uint8_t)(contexts->send[nsapi] - received->numbers[nsapi]) : ABSENT;
}
