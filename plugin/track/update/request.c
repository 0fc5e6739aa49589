#include "track/update/request.h"

#include "base/numbered.h"
#include "base/settings.h"
#include "facts/outcome.h"
#include "track/identity/cells.h"
#include "track/identity/temporary_ids.h"
#include "track/network/peers.h"
#include "track/state/history.h"
#include "track/state/registration.h"
#include "track/update/rerouting.h"
#include "track/update/update.h"

static bool opens_connection(const pdu_t *pdu)
{
    return pdu->carrier->ranap_procedure == RANAP_INITIAL_UE_MESSAGE;
}

static bool has_moved(const pdu_t *pdu, rai_t from)
{
    return from && pdu->carrier->cell && from != pdu->carrier->cell;
}

/* How far the span is from the nearest expiry of T3330. The radio may have lost the Requests in between. */
static nanos_t off_t3330(nanos_t span, int64_t t3330)
{
    nanos_t period = MAX(MIN(t3330, INT32_MAX), 1) * SECOND;
    return ABS(span - MAX((span + period / 2) / period, 1) * period);
}

static bool comes_on_t3330(const procedure_t *procedure, nanos_t gap, sequence_t sequence)
{
    const int64_t timers[] = {settings.t3330, stretched(procedure, settings.t3330)};
    FOR_EACH (int64_t, t3330, timers)
        if (off_t3330(gap, *t3330) <= latest_expiry(*t3330) - earliest_expiry(*t3330) &&
            (gap <= latest_expiry(*t3330) || sequence != SEQUENCE_UNBROKEN) && gap >= earliest_expiry(*t3330))
            return true;
    return false;
}

/* A failure of the lower layers ends the attempt if the MS has noticed it (4.7.5.1.5 b). Only the timing tells. */
static bool retries_after_failure(const procedure_t *procedure, const event_t *event)
{
    moment_t failure = procedure->losses->reported;
    nanos_t gap = distance(procedure->last_request->at, event->at);
    nanos_t since_t3311 = distance(failure, event->at) - (settings.t3311 - (int64_t)settings.t3330) * SECOND;
    return before(procedure->last_request->at, failure) &&
           (!comes_on_t3330(procedure, gap, event->uplink_sequence) ||
            off_t3330(since_t3311, settings.t3330) < off_t3330(gap, settings.t3330));
}

/* Whether an equal Request is a retransmission rather than a new attempt (4.7.5.1.5 c, 4.7.5.1.6 d). */
static bool repeats(const pdu_t *pdu, const procedure_t *procedure)
{
    const event_t *event = pdu->event;
    if (!procedure || !procedure->request || procedure->closing.superseded || procedure->complete ||
        procedure->receipt.frame || procedure->request->digest != event->digest ||
        procedure->opening.identity != pdu->identity || has_moved(pdu, procedure->cell) ||
        pdu->ms->signs & SIGN_SUSPENDED ||
        (procedure->closing.release && (opens_connection(pdu) || is_handset_log(pdu->carrier))))
        return false;
    int64_t t3330 = stretched(procedure, settings.t3330);
    nanos_t gap = distance(procedure->last_request->at, event->at);
    bool within_attempt = distance(procedure->request->at, event->at) <= latest_expiry((MAX_TRANSMISSIONS - 1) * t3330);
    bool overshoots =
        gap <= latest_expiry(t3330) && procedure->last_request->remarks->repetition.run >= MAX_TRANSMISSIONS;
    /* The RAN has tried each SGSN, and has released the MS since. */
    bool starts_over = procedure->routing->handed_back && opens_connection(pdu) && gap > latest_expiry(t3330);
    /* The blocks show neither the cell nor a loss of the radio, so only the timing tells. */
    starts_over |= is_on_air(pdu->carrier) && !comes_on_t3330(procedure, gap, event->uplink_sequence);
    if (starts_over || retries_after_failure(procedure, event) || !(within_attempt || overshoots))
        return false;
    if (!procedure->response || has_seen(procedure, SEEN_SEQUENCE_RESTART) || procedure_complete_is_due(procedure) ||
        gap < settings.duplicate_window * MILLISECOND) /* the last crossed the answer */
        return true;
    nanos_t since_answer = MIN(at_most(elapsed(procedure->last_response->at, event->at)), gap);
    bool retry_is_due = answer_ms_status(procedure, procedure->last_response).wait != WAIT_NONE &&
                        since_answer >= earliest_expiry(settings.t3311);
    return comes_on_t3330(procedure, gap, event->uplink_sequence) &&
           (!retry_is_due || accept_changes_values(procedure) || answer_miss(procedure) == MISS_REPORTED);
}

static void take_repetition(const pdu_t *pdu, procedure_t *procedure)
{
    nanos_t gap = distance(procedure->last_request->at, pdu->event->at);
    bool in_a_row = !opens_connection(pdu) && gap <= latest_expiry(stretched(procedure, settings.t3330));
    procedure_add_repeated_request(procedure, pdu->event, pdu->carrier->cell_id, in_a_row);
    procedure_set_peers(procedure, pdu_peers(pdu));
    if (is_message(procedure->response, RAU_REJECT))
        registration_set_state(&pdu->ms->registration, pdu, MS_STATE_UNKNOWN);
}

/* Whether the Request's identity comes from LTE, by its word or by its looks. */
static bool is_mapped(const pdu_t *pdu, const registration_t *held)
{
    const request_values_t *asked = &pdu->values->request;
    const common_values_t *common = &asked->common;
    bool is_as_given = held->allocated.frame && !held->holds_guti && pdu->identity &&
                       held->now.ptmsi == pdu->identity && held->now.rai == common->rai &&
                       held->allocating_host == pdu->carrier->to.host;
    if (has_ie(common, IE_PTMSI_TYPE))
        return asked->says_mapped && !is_as_given;
    if (held->holds_guti && held->now.rai == common->rai)
        return true;
    bool may_use_lte = asked->capabilities & CAN_EPC || has_ie(common, IE_UE_CAPABILITY) || !common->whole;
    bool looks_mapped = lac_is_mme_group(rai_lac(common->rai)) && common->rai != held->now.rai &&
                        (!pdu->identity || rai_rac(common->rai) == mme_code_in(pdu->identity));
    /* Some MSs repeat their native identity as the additional one. */
    bool has_second_identity =
        has_ie(common, IE_ADDITIONAL_PTMSI) &&
        (pdu->identity ? pdu->values->additional_ptmsi != pdu->identity : pdu->values->additional_rai != common->rai);
    return has_second_identity || (may_use_lte && looks_mapped);
}

static next_request_t as_next_request(const pdu_t *pdu, const procedure_t *last, const history_t *history, bool mapped)
{
    const common_values_t *sent = &pdu->values->common;
    return (next_request_t){
        .at = pdu->event->at,
        .held = {sent->rai, pdu->identity, sent->signature},
        .native = {mapped ? pdu->values->additional_rai : 0, mapped ? pdu->values->additional_ptmsi : 0, 0},
        .uplink_sequence = pdu->event->uplink_sequence,
        .same_request = last->request && last->request->digest == pdu->event->digest,
        .moved = has_moved(pdu, last->cell),
        .mapped = mapped,
        .has_reason = history->signs & SIGNS_OF_A_REASON,
    };
}

/* Ends the MS's last procedure, and returns its history in the light of this Request. */
static history_t conclude(const pdu_t *pdu, history_t history, procedure_t *last, bool mapped)
{
    bool unseen = false;
    if (last) {
        const next_request_t next_request = as_next_request(pdu, last, &history, mapped);
        procedure_conclude(last, &next_request);
        history.last_attempt = procedure_as_past(last);
        unseen = !last->closing.superseded && (!last->response || is_refused_by_all(last)) &&
                 history.last_attempt.outcome == OUTCOME_OPEN;
    }
    if (unseen)
        registration_forget(&history.registration);
    registration_take_request(&history.registration, pdu, &history.last_attempt);
    return history;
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

/* On Gb a retry after T3311 looks like the retransmission of an MS that missed the answer, and that counts no failure.
 * Only so many Requests can be retransmissions. */
static bool surely_counted(const pdu_t *pdu, const past_attempt_t *last)
{
    if (last->requests_in_run >= MAX_ATTEMPTS * MAX_TRANSMISSIONS || last->after.counter == 0)
        return true;
    if (last->response.frame && at_most(distance(last->response, pdu->event->at)) < earliest_expiry(settings.t3311))
        return false; /* an MS that skips T3311 may have skipped the count too */
    bool may_repeat = last->response.frame && last->delivery != DELIVERY_RECEIVED && !last->released &&
                      fits_unanswered_timers(elapsed(last->last_request, pdu->event->at), pdu->event->uplink_sequence,
                                             last->ec_gsm_iot);
    return last->after.counter_sure && !may_repeat;
}

/* From the Request alone, so that a failure's scope is as well known as a success's. */
static bool stays_with_sgsn(const pdu_t *pdu, const registration_t *held)
{
    const carrier_t *carrier = pdu->carrier;
    rai_t old_rai = pdu->values->common.rai;
    if (carrier->cell ? carrier->cell == old_rai : pdu->values->request.update_type == UPDATE_PERIODIC)
        return true;
    return carrier->naming != NAMED_BY_SOURCE && old_rai && held->now.rai == old_rai &&
           held->allocating_host == carrier->to.host && carrier->to.host != NO_ADDRESS;
}

static opening_t opening_of(const pdu_t *pdu, const history_t *history, bool mapped)
{
    const registration_t *held = &history->registration;
    bool counts_on = keeps_counter(pdu, previous_attempt(history));
    return (opening_t){
        .identity = pdu->identity,
        .attempt_counter = counts_on ? history->last_attempt.after.counter : 0,
        .counter_sure = !counts_on || surely_counted(pdu, &history->last_attempt),
        .mapped = mapped,
        .from_iu =
            history->access == ACCESS_IU && held->access == ACCESS_IU && held->now.rai == pdu->values->common.rai,
        .handed_over = pdu->ms->signs & SIGN_HANDED_OVER,
        .from_same_sgsn = !mapped && stays_with_sgsn(pdu, held),
    };
}

static void begin(const pdu_t *pdu)
{
    ms_t *ms = pdu->ms;
    uint32_t previous = ms->procedure;
    bool mapped = is_mapped(pdu, &ms->registration);
    const history_t history = conclude(pdu, history_of(ms), ms_procedure(ms), mapped);
    const opening_t opening = opening_of(pdu, &history, mapped);
    const registration_t *held = &history.registration;
    if (held->allocated.frame && !held->unconfirmed)
        temporary_id_confirm(ms);
    registration_replace(&ms->registration, held);
    if (mapped) /* the confirmation has made its other identities lapse */
        temporary_ids_take_message(pdu);

    procedure_t *procedure = update_begin(pdu);
    procedure_set_history(procedure, history_if_any(&history), previous);
    procedure_add_request(procedure, pdu->event, opening);
    instructions_take_request(&ms->instructions, pdu, procedure);
    standing_tell(ms->extras->standing, ms->last_contact, procedure);
    cell_remember(LAST_STARTED, procedure);
    if (pdu->event->may_be_rerouted && !pdu->identity)
        cell_remember(LAST_REROUTABLE, procedure);
    /* An MS that has shown another signature is not held to the captured one again. */
    bool differs = !held->unconfirmed && pdu->values->common.whole && held->now.signature != SIGNATURE_UNKNOWN &&
                   held->now.signature != pdu->values->common.signature;
    if (held->state == MS_DEREGISTERED || mapped || differs)
        registration_forget(&ms->registration);
}

void request_take(const pdu_t *pdu)
{
    if (rerouting_take_request(pdu))
        return;
    procedure_t *last = ms_procedure(pdu->ms);
    if (repeats(pdu, last))
        take_repetition(pdu, last);
    else
        begin(pdu);
}
