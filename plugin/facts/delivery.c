#include "facts/delivery.h"

#include "base/settings.h"

bool procedure_complete_is_due(const procedure_t *procedure)
{
    const answer_values_t *answer = answer_of(procedure);
    return is_message(procedure->response, RAU_ACCEPT) &&
           (has_ie(&answer->common, IE_ALLOCATED_PTMSI) || answer->gives_tmsi || has_ie(&answer->common, IE_NPDU) ||
            answer->asks_inter_rat);
}

blind_spot_t reply_blind_spot(const event_t *event, nanos_t within)
{
    const link_t *link = event->link;
    nanos_t from = at_least(event->at.time);
    nanos_t to = event->at.time + within;
    if (!heard_both_ways(event_subscriber(event)->heard) && !(link && link_has_both_ways(link)))
        return BLIND_SPOT_ONE_DIRECTION;
    if (link_has_flaw(link, FLAW_SNAP, !event->way, from, to))
        return BLIND_SPOT_SNAP_LENGTH;
    if (link_has_flaw(link, FLAW_PAUSE, !event->way, from, to))
        return BLIND_SPOT_PAUSE;
    /* SCTP shows each loss. On Gb one shows only in the same MS's next frame, so any loss nearby must do. */
    bool lost =
        event->in_llc ? link_is_lossy(link, event->at.time) : link_has_flaw(link, FLAW_LOSS, !event->way, from, to);
    return lost ? BLIND_SPOT_LOSS : BLIND_SPOT_NONE;
}

/* It comes on T3330, or T3311 after a failure of the lower layers (4.7.5.1.5 b and c). The radio may lose some. */
bool fits_unanswered_timers(nanos_t passed, sequence_t uplink_sequence, bool ec_gsm_iot)
{
    int64_t t3330 = timer_for_coverage(settings.t3330, ec_gsm_iot);
    int64_t sendings = uplink_sequence == SEQUENCE_UNBROKEN ? 1 : MAX_TRANSMISSIONS;
    return passed >= earliest_expiry(MIN(settings.t3330, settings.t3311)) - SECOND &&
           passed <= latest_expiry(sendings * t3330 + settings.t3311);
}

bool answer_needs_protection(const procedure_t *procedure, const event_t *answer)
{
    const request_values_t *asked = request_of(procedure);
    const common_values_t *given = &answer->values->common;
    bool changes_nothing = asked->update_type == UPDATE_PERIODIC && given->rai == asked->common.rai &&
                           (!given->ptmsi || given->ptmsi == procedure->opening.identity) && !has_ie(given, IE_EDRX);
    if (answer->type == RAU_REJECT)
        return answer->values->answer.cause == CAUSE_NOT_IN_CSG;
    return procedure->request && !changes_nothing;
}

/* Whether the capture may lack a frame that went that way between the Request and the answer. */
static bool may_lack_security(const procedure_t *procedure, const link_t *link, unsigned way)
{
    nanos_t from = at_least(procedure->first->at.time);
    nanos_t to = at_most(procedure->response->at.time);
    return link_was_blind(link, from, to) || link_has_flaw(link, FLAW_LOSS, way, from, to);
}

bool security_command_may_be_unseen(const procedure_t *procedure)
{
    return may_lack_security(procedure, procedure->response->link, procedure->response->way);
}

/* On a connection that works, the MS takes no notice of what came on it. */
static bool asks_on_regardless(const procedure_t *procedure, const event_t *answer)
{
    return procedure->requests > 1 &&
           (procedure->last_request->path == procedure->request->path ||
            (is_rerouted(procedure) && procedure->last_request->path == answer->path)) &&
           elapsed(answer->at, procedure->last_request->at) > CROSSING;
}

/* The capture would have to lose the Security Mode Command, and its Complete unless the radio failed. */
static bool is_surely_unprotected(const procedure_t *procedure, const event_t *answer)
{
    if (answer->integrity != INTEGRITY_OFF || procedure->emergency || !answer_needs_protection(procedure, answer))
        return false;
    if (!security_command_may_be_unseen(procedure) ||
        (procedure->answers > 1 && asks_on_regardless(procedure, procedure->response)))
        return true;
    return !procedure->closing.release && !may_lack_security(procedure, answer->link, !answer->way);
}

bool is_dropped_as_unprotected(const procedure_t *procedure, const event_t *answer)
{
    return is_surely_unprotected(procedure, answer) &&
           (asks_on_regardless(procedure, answer) || answer_miss(procedure));
}

/* The MS listens on the TLLI of its Request until it has the Accept (4.7.1.4.1). */
static bool has_unknown_tlli(const procedure_t *procedure, const event_t *answer)
{
    return answer->has_tlli && procedure->request->has_tlli && !answer->names_old_tlli && !is_from_radio(answer) &&
           answer->values->common.ptmsi == tlli_key(answer->tlli) &&
           tlli_key(answer->tlli) != tlli_key(procedure->request->tlli);
}

/* Only a repeated Request shows that the MS has stayed in its cell. */
static bool goes_to_other_cell(const procedure_t *procedure, const event_t *answer)
{
    const event_t *request = procedure->request;
    return answer->has_tlli && request->has_tlli &&
           elapsed(procedure->response->at, procedure->last_request->at) > CROSSING &&
           procedure->last_request->bvci == request->bvci && answer->bvci != request->bvci && answer->bvci &&
           request->bvci;
}

/* An SGSN that the MS has just come to may go on in plain (4.7.1.2). */
static bool is_unciphered(const procedure_t *procedure, const event_t *answer)
{
    return answer->in_llc && !answer->cipher_bit && procedure->setting.gea > 0 &&
           procedure->scope == SCOPE_INTRA_SGSN && answer->link && answer->link->has_cipher_bits;
}

static discard_t defect_of_each_accept(const procedure_t *procedure)
{
    static const struct defect {
        discard_t discard;
        bool (*has)(const procedure_t *procedure, const event_t *answer);
    } defects[] = {{DISCARD_WRONG_TLLI, has_unknown_tlli},
                   {DISCARD_WRONG_CELL, goes_to_other_cell},
                   {DISCARD_UNCIPHERED, is_unciphered}};
    FOR_EACH (struct defect, defect, defects)
        if (procedure->request && is_message(procedure->response, RAU_ACCEPT) && !procedure->complete &&
            defect->has(procedure, procedure->response) && defect->has(procedure, procedure->last_response))
            return defect->discard;
    return DISCARD_NONE;
}

discard_t answer_discard(const procedure_t *procedure)
{
    const answer_values_t *answer = answer_of(procedure);
    if (answer->result != ABSENT && answer->result & RESULT_RESERVED)
        return DISCARD_RESERVED_RESULT;
    if (wrongly_replayed(&request_of(procedure)->common, &answer->common) != IE_COUNT)
        return DISCARD_WRONG_REPLAY;
    if (procedure->losses->status_frame)
        return DISCARD_BY_STATUS;
    if (has_seen(procedure, SEEN_SEQUENCE_RESTART) &&
        !link_is_lossy(procedure->response->link, procedure->response->at.time))
        return DISCARD_STALE_SEQUENCE;
    if (has_seen(procedure, SEEN_RESET_IGNORED))
        return DISCARD_RESET_IGNORED;
    return is_surely_unprotected(procedure, procedure->last_response) ? DISCARD_UNPROTECTED
                                                                      : defect_of_each_accept(procedure);
}

/* Whether `held` has something that the Accept gave and that the MS did not have before. */
static bool has_something_new(const procedure_t *procedure, allocation_t held)
{
    const common_values_t *given = &answer_of(procedure)->common;
    const allocation_t was = held_at_request(procedure);
    return (given->ptmsi && given->ptmsi != was.ptmsi && held.ptmsi == given->ptmsi) ||
           (was.rai && given->rai != was.rai && held.rai == given->rai) ||
           (given->whole && given->signature != was.signature && held.signature == given->signature &&
            was.signature != SIGNATURE_UNKNOWN);
}

bool accept_changes_values(const procedure_t *procedure)
{
    const common_values_t *given = &answer_of(procedure)->common;
    return is_message(procedure->response, RAU_ACCEPT) &&
           has_something_new(procedure, (allocation_t){given->rai, given->ptmsi, given->signature});
}

bool next_request_has_old_values(const procedure_t *procedure)
{
    const allocation_t was = held_at_request(procedure);
    const allocation_t held = procedure->closing.next_request->held;
    return procedure->request && held.rai == was.rai && held.ptmsi == was.ptmsi &&
           (held.signature == was.signature || was.signature == SIGNATURE_UNKNOWN);
}

bool procedure_shows_progress(const procedure_t *procedure)
{
    return procedure->closing.next_request && !procedure->closing.next_request->mapped &&
           !next_request_has_old_values(procedure);
}

/* An MS that is back from LTE names the P-TMSI and RAI that it had when it left (4.7.5.1.1). */
static delivery_t delivery_by_native_identity(const procedure_t *procedure)
{
    const allocation_t *native = &procedure->closing.next_request->native;
    const allocation_t *was = &procedure->history->registration.now;
    const common_values_t *given = &answer_of(procedure)->common;
    if (!native->ptmsi || procedure->response->type != RAU_ACCEPT)
        return DELIVERY_UNKNOWN;
    bool as_given = native->rai == given->rai && (!given->ptmsi || native->ptmsi == given->ptmsi);
    bool as_before = procedure->opening.mapped ? native->rai == was->rai && native->ptmsi == was->ptmsi
                                               : native->rai == request_of(procedure)->common.rai &&
                                                     native->ptmsi == procedure->opening.identity;
    if (as_given == as_before || (as_given && !given->ptmsi))
        return DELIVERY_UNKNOWN;
    return as_given ? DELIVERY_RECEIVED : DELIVERY_MISSED;
}

static bool is_received(const procedure_t *procedure)
{
    return procedure->complete || procedure->receipt.frame ||
           (procedure->closing.next_request && procedure->response->type == RAU_ACCEPT &&
            (procedure->closing.next_request->mapped
                 ? delivery_by_native_identity(procedure) == DELIVERY_RECEIVED
                 : has_something_new(procedure, procedure->closing.next_request->held)));
}

static bool calls_for_another_attempt(const procedure_t *procedure, nanos_t passed)
{
    const answer_values_t *answer = answer_of(procedure);
    bool combined = is_combined(request_of(procedure)->update_type);
    if (procedure->response->type == RAU_REJECT)
        return reject_cause_in(answer->cause, answer->t3346, combined, procedure_access(procedure))->state ==
               MS_STATE_UNKNOWN;
    if (combined && !has_result(answer, RESULT_COMBINED) && !ra_only_cause(answer->cause)->final)
        return true;
    return procedure->timers.t3312 > 0 && passed >= earliest_expiry(procedure->timers.t3312);
}

static miss_t miss_by_next_request(const procedure_t *procedure)
{
    const next_request_t *next_request = procedure->closing.next_request;
    if (next_request && delivery_by_native_identity(procedure) == DELIVERY_MISSED)
        return MISS_OLD_VALUES;
    if (!next_request || !next_request_has_old_values(procedure))
        return MISS_NONE;
    /* An MS that has had the time to visit LTE may map the same GUTI again. */
    nanos_t passed = elapsed(procedure->last_request->at, next_request->at);
    if ((!next_request->mapped || passed < earliest_expiry(settings.t3330)) && accept_changes_values(procedure))
        return MISS_OLD_VALUES;
    bool retries = next_request->same_request && !next_request->moved && !next_request->has_reason &&
                   !calls_for_another_attempt(procedure, passed) &&
                   fits_unanswered_timers(passed, next_request->uplink_sequence, request_of(procedure)->ec_gsm_iot);
    return retries ? MISS_RETRY : MISS_NONE;
}

/* The evidence within the procedure. A last answer that the capture lost would overturn it. */
static miss_t miss_by_losses(const procedure_t *procedure)
{
    const losses_t *losses = procedure->losses;
    bool complete_due = procedure_complete_is_due(procedure);
    if ((losses->answers > 0 || losses->status_frame || (complete_due && procedure->answers > 1)) &&
        answer_discard(procedure))
        return MISS_DISCARDED;
    if (losses->answers == 0)
        return MISS_NONE;
    bool repeated = procedure->requests > 1 && before(procedure->response->at, procedure->last_request->at);
    /* An MS that keeps asking and never completes, while the SGSN keeps repeating, hears nothing. */
    if (repeated && complete_due && procedure->requests >= MAX_TRANSMISSIONS && !has_seen(procedure, SEEN_UPLINK_SKIP))
        return MISS_REPEAT;
    if (losses->answers < procedure->answers)
        return MISS_NONE;
    if (!repeated || before(procedure->last_request->at, losses->reported))
        return MISS_REPORTED;
    return reply_blind_spot(procedure->last_request, CROSSING) ? MISS_NONE : MISS_REPEAT;
}

miss_t answer_miss(const procedure_t *procedure)
{
    if (!procedure->response || is_received(procedure))
        return MISS_NONE;
    miss_t miss = miss_by_losses(procedure);
    return miss ? miss : miss_by_next_request(procedure);
}

delivery_t answer_delivery(const procedure_t *procedure)
{
    if (procedure->response && is_received(procedure))
        return DELIVERY_RECEIVED;
    return answer_miss(procedure) ? DELIVERY_MISSED : DELIVERY_UNKNOWN;
}

bool ms_restarts_sequence(const procedure_t *procedure)
{
    const event_t *request = procedure->request;
    const event_t *next = request ? request->next_in_procedure : NULL;
    while (next && is_duplicate(next))
        next = next->next_in_procedure;
    return next && request->uplink_sequence == SEQUENCE_RESTARTS && next->part == PART_REPEATED_REQUEST &&
           procedure->scope == SCOPE_INTRA_SGSN && procedure->history->access == ACCESS_GB &&
           !procedure->opening.mapped;
}

bool repeat_is_left_unanswered(const procedure_t *procedure)
{
    if (answer_miss(procedure) != MISS_REPEAT || !asked_since_answer(procedure))
        return false;
    for (const event_t *event = procedure->last_request; event; event = event->next_in_procedure)
        if (event->direction == DOWNLINK && !is_duplicate(event))
            return false;
    return !procedure->closing.next_request || distance(procedure->closing.next_request->at,
                                                        procedure->last_request->at) >= earliest_expiry(settings.t3330);
}

bool answer_is_discarded(const procedure_t *procedure, const event_t *answer)
{
    return answer_discard(procedure) != DISCARD_NONE || is_dropped_as_unprotected(procedure, answer);
}
