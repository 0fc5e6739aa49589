#include "track/request.h"

#include "base/numbered.h"
#include "base/settings.h"
#include "facts/outcome.h"
#include "track/cells.h"
#include "track/registration.h"
#include "track/temporary_ids.h"
#include "track/update.h"

static bool opens_connection(const pdu_t *pdu)
{
    return pdu->carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE;
}

static bool has_moved(const pdu_t *pdu, rai_t from)
{
    return from && pdu->carrier->cell && from != pdu->carrier->cell;
}

static bool expired_just_now(const procedure_t *procedure, unsigned timer, nanos_t gap)
{
    int64_t slow = stretched(procedure, timer);
    return (gap >= earliest_expiry(timer) && gap <= latest_expiry(timer)) ||
           (gap >= earliest_expiry(slow) && gap <= latest_expiry(slow));
}

/* Whether an equal Request is a retransmission rather than a new attempt (4.7.5.1.5 c, 4.7.5.1.6 d). */
static bool repeats(const pdu_t *pdu, const procedure_t *procedure)
{
    const event_t *event = pdu->event;
    if (!procedure || !procedure->request || procedure->superseded || procedure->complete ||
        procedure->request->digest != event->digest || procedure->identity != pdu->identity ||
        has_moved(pdu, procedure->cell) || (procedure->released && opens_connection(pdu)))
        return false;
    int64_t t3330 = stretched(procedure, settings.t3330);
    nanos_t gap = distance(procedure->last_request->at, event->at);
    bool within_attempt = distance(procedure->request->at, event->at) <= latest_expiry((MAX_TRANSMISSIONS - 1) * t3330);
    if (!procedure->response)
        return within_attempt ||
               (gap <= latest_expiry(t3330) && procedure->last_request->remarks->repetition.run >= MAX_TRANSMISSIONS);
    if (procedure->sequence_restarted || procedure_complete_is_due(procedure))
        return within_attempt;
    if (gap < settings.duplicate_window * MILLISECOND) /* it crossed the answer */
        return true;
    bool retry_is_due = procedure_ms_status(procedure).wait != WAIT_NONE &&
                        distance(procedure->last_response->at, event->at) >= earliest_expiry(settings.t3311);
    return within_attempt && expired_just_now(procedure, settings.t3330, gap) && !retry_is_due;
}

static void take_repetition(const pdu_t *pdu, procedure_t *procedure)
{
    nanos_t gap = distance(procedure->last_request->at, pdu->event->at);
    bool in_a_row = !opens_connection(pdu) && gap <= latest_expiry(stretched(procedure, settings.t3330));
    procedure_add_repeated_request(procedure, pdu->event, pdu->carrier->cell_id, in_a_row);
    if (is_message(procedure->response, RAU_REJECT))
        registration_set_state(&pdu->ms->registration, pdu, MS_STATE_UNKNOWN);
}

/* Whether the Request's identity comes from LTE, by its word or by its looks. */
static bool is_mapped(const pdu_t *pdu)
{
    const request_values_t *asked = &pdu->values->request;
    const common_values_t *common = &asked->common;
    if (has_ie(common, IE_PTMSI_TYPE))
        return asked->says_mapped;
    bool may_use_lte = asked->capabilities & CAN_EPC || has_ie(common, IE_UE_CAPABILITY) || !common->whole;
    bool looks_mapped = lac_is_mme_group(rai_lac(common->rai)) && common->rai != pdu->ms->registration.now.rai &&
                        (!pdu->identity || rai_rac(common->rai) == mme_code_in(pdu->identity));
    return has_ie(common, IE_ADDITIONAL_PTMSI) || (may_use_lte && looks_mapped);
}

/* Whether the Request shows that the MS took an Accept since the procedure's own. */
static bool shows_progress(const pdu_t *pdu, const procedure_t *procedure)
{
    const common_values_t *was = &request_of(procedure)->common;
    const common_values_t *now = &pdu->values->common;
    if (procedure->response)
        return now->rai != was->rai || now->signature != was->signature || pdu->identity != procedure->identity ||
               !procedure->request;
    return (now->rai == procedure->cell && now->rai != was->rai) ||
           (now->rai == was->rai && now->signature != was->signature && procedure->requests == 1 &&
            now->signature != ABSENT && was->signature != ABSENT);
}

/* Ends the MS's last procedure, and returns what the next needs to know of it. */
static past_attempt_t conclude_last(const pdu_t *pdu)
{
    procedure_t *last = ms_procedure(pdu->ms);
    if (!last)
        return pdu->ms->settled ? *pdu->ms->settled : (past_attempt_t){0};
    bool was_concluded = last->concluded;
    procedure_conclude(last, &(sequel_t){shows_progress(pdu, last), has_moved(pdu, last->cell)});
    past_attempt_t past = procedure_as_past(last);
    if (past.outcome == OUTCOME_OPEN && !was_concluded)
        registration_forget(&pdu->ms->registration);
    return past;
}

/* 4.7.5: a new routing area or the expiry of T3302 resets the counter. */
static bool keeps_counter(const pdu_t *pdu, const past_attempt_t *previous)
{
    if (!previous || has_moved(pdu, previous->cell))
        return false;
    int64_t t3302 = previous->t3302 >= 0 ? previous->t3302 : (int64_t)settings.t3302;
    bool retries = previous->after.wait == WAIT_T3311 && t3302 <= (int64_t)settings.t3311;
    return retries || distance(previous->last, pdu->event->at) < earliest_expiry(t3302);
}

static bool says_anything(const history_t *history)
{
    const registration_t *held = &history->registration;
    return history->last_attempt.last.frame || held->allocated.frame || held->state_changed.frame ||
           held->gsm_authenticated;
}

static void begin(const pdu_t *pdu)
{
    ms_t *ms = pdu->ms;
    const registration_t *held = &ms->registration;
    opening_t opening = {
        .identity = pdu->identity,
        .counter_sure = true,
        .mapped = is_mapped(pdu),
        .from_iu = ms->location.access == ACCESS_IU && held->now.rai == pdu->values->common.rai,
    };
    const timers_t timers = held->timers;
    const past_attempt_t last = conclude_last(pdu);
    if (pdu->identity && pdu->identity == held->now.ptmsi && pdu->identity != held->before.ptmsi &&
        held->allocated_by != ATTACH_ACCEPT)
        temporary_id_confirm(ms);

    procedure_t *procedure = update_begin(pdu);
    bool heard = procedure_is_heard_both_ways(procedure);
    const history_t history = {*held, last, ms->identity, ms->location.access, heard};
    opening.history = says_anything(&history) ? &history : NULL;
    if (keeps_counter(pdu, previous_attempt(&history))) {
        opening.attempt_counter = last.after.counter;
        opening.counter_sure = last.after.counter_sure || last.after.counter == 0;
    }
    procedure_add_request(procedure, pdu->event, &opening);
    procedure_set_timers(procedure, timers);
    cell_remember(LAST_STARTED, procedure);
    if (held->state == MS_DEREGISTERED || opening.mapped)
        registration_forget(&ms->registration);
    ms_set_early_complete(ms, NO_NUMBER);
}

void request_take(const pdu_t *pdu)
{
    procedure_t *last = ms_procedure(pdu->ms);
    if (repeats(pdu, last))
        take_repetition(pdu, last);
    else
        begin(pdu);
}
