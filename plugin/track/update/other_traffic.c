#include "track/update/other_traffic.h"

#include "base/settings.h"
#include "carrier/llc.h"
#include "facts/outcome.h"
#include "facts/routing_area.h"
#include "track/recording.h"
#include "track/update/update.h"

/* The MS's last update, for as long as a message may still belong to it. */
static procedure_t *recent_update(const ms_t *ms, moment_t at)
{
    procedure_t *procedure = ms_procedure(ms);
    return procedure && !procedure->closing.concluded && !procedure->closing.superseded &&
                   distance(procedure->last->at, at) <= longest_attempt(procedure)
               ? procedure
               : NULL;
}

static void notice_once(procedure_t *procedure, const carrier_t *carrier, moment_t at, notice_t notice)
{
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (is_notice(event, notice))
            return;
    procedure_add_other_traffic(procedure, record_notice(ms_of(procedure->subscriber), carrier, at, notice));
}

void other_traffic_notice(const ms_t *ms, const carrier_t *carrier, moment_t at, notice_t notice)
{
    procedure_t *procedure = recent_update(ms, at);
    if (procedure)
        notice_once(procedure, carrier, at, notice);
    else
        record_notice(ms, carrier, at, notice);
}

/* Whether the MS is registered in one routing area, sends from another, and has not asked to move there. */
static void watch_area(ms_t *ms, const carrier_t *carrier, moment_t at)
{
    const registration_t *held = &ms->registration;
    if (!carrier->cell || !held->now.rai || rai_codes_equal(carrier->cell, held->now.rai) ||
        held->state != MS_NORMAL_SERVICE || held->awaits_complete || ms->signs & SIGN_HANDED_OVER ||
        routing_area_is_unbroadcast(held->now.rai))
        return;
    const procedure_t *procedure = ms_procedure(ms);
    bool has_asked = procedure ? procedure->cell == carrier->cell
                               : ms->extras->settled && ms->extras->settled->cell == carrier->cell;
    if (!has_asked && distance(held->allocated, at) > CROSSING)
        instructions_take_stray_frame(&ms->instructions, at.frame);
}

static void take_user_data(procedure_t *procedure, const carrier_t *carrier, moment_t at)
{
    if (!procedure->response && procedure_is_pending(procedure) && !has_ciphered_answer(procedure))
        notice_once(procedure, carrier, at, NOTICE_DATA_IN_UPDATE);
    else if (is_message(procedure->last_response, RAU_REJECT) && elapsed(procedure->last_response->at, at) > CROSSING)
        notice_once(procedure, carrier, at, NOTICE_DATA_AFTER_REJECT);
}

bool is_cell_update(const ms_t *ms, const carrier_t *carrier)
{
    return (carrier->llc_purpose == LLC_FOR_NOTHING || carrier->llc_purpose == LLC_FOR_CELL_UPDATE) && carrier->cell &&
           carrier->cell == ms->location.cell && carrier->cell_id != ms->location.cell_id;
}

/* The cell update that applies a new READY timer must be another frame (4.7.2.1.1). */
static bool owes_null_frame(const ms_t *ms, moment_t at)
{
    const instructions_t *told = &ms->instructions;
    return told->cell_notification_frame && ms->registration.allocated.frame == told->cell_notification_frame &&
           !ms->registration.awaits_complete && told->knows_null_frame &&
           distance(ms->registration.allocated, at) > CROSSING;
}

void other_traffic_take_frame(ms_t *ms, const carrier_t *carrier, moment_t at)
{
    if (carrier->direction != UPLINK)
        return;
    watch_area(ms, carrier, at);
    procedure_t *procedure = recent_update(ms, at);
    const registration_t *held = &ms->registration;
    if (carrier->llc_purpose == LLC_FOR_NOTHING && is_cell_update(ms, carrier) && owes_null_frame(ms, at))
        other_traffic_notice(ms, carrier, at, NOTICE_EMPTY_FRAME);
    if (!procedure)
        return;
    if (carrier->llc_purpose == LLC_FOR_USER_DATA)
        take_user_data(procedure, carrier, at);
    if (procedure->complete && elapsed(procedure->complete->at, at) > CROSSING && held->allocated_by == RAU_ACCEPT &&
        held->now.ptmsi && held->now.ptmsi != held->before.ptmsi && carrier->tlli && !is_on_air(carrier) &&
        tlli_key(carrier->tlli) == held->before.ptmsi)
        notice_once(procedure, carrier, at, NOTICE_OLD_TLLI);
}

/* Where the capture lacks the activation, only a Request with no context at all tells. */
static bool ends_stale_context(const ms_t *ms, const session_values_t *session)
{
    const uint16_t all = 0xFFE0;
    uint16_t stale = ms->instructions.stale.value & all;
    return stale == all || (ms->extras->pdp_contexts &&
                            pdp_contexts_of_transaction(ms->extras->pdp_contexts, session->transaction) & stale);
}

void other_traffic_take_session(const pdu_t *pdu, const session_values_t *session)
{
    ms_t *ms = pdu->ms;
    procedure_t *procedure = recent_update(ms, pdu->event->at);
    if (session->direction == UPLINK)
        watch_area(ms, pdu->carrier, pdu->event->at);
    if (session->step == SESSION_REQUESTED)
        instructions_take_activation(&ms->instructions, session->nsapi);
    if (session->step == SESSION_ENDED && pdu->event->direction == DOWNLINK && procedure && procedure->request &&
        ms->instructions.stale.frame == procedure->request->at.frame && ends_stale_context(ms, session))
        procedure_add_other_traffic(procedure, pdu->event);
}

/* 4.7.5.1.4 */
static bool is_barred_by(const procedure_t *rejected, rai_t cell)
{
    int cause = answer_of(rejected)->cause;
    bool in_plmn = cell && rejected->cell && rai_plmn(cell) == rai_plmn(rejected->cell);
    if (cause == CAUSE_AREA_NOT_ALLOWED)
        return in_plmn && lai_of(cell) == lai_of(rejected->cell);
    if (cause == CAUSE_PLMN_NOT_ALLOWED || cause == CAUSE_GPRS_NOT_ALLOWED_IN_PLMN)
        return in_plmn;
    return !tells_of_no_context(cause);
}

void other_traffic_take_attach(const pdu_t *pdu)
{
    procedure_t *rejected = recent_update(pdu->ms, pdu->event->at);
    uint32_t ptmsi = pdu->values->common.ptmsi;
    if (!rejected || !is_message(rejected->last_response, RAU_REJECT) ||
        elapsed(rejected->response->at, pdu->event->at) <= 0 || procedure_ms_status(rejected).state != MS_DEREGISTERED)
        return;
    if (ptmsi && ptmsi == rejected->opening.identity && answer_of(rejected)->cause != CAUSE_IMPLICITLY_DETACHED)
        notice_once(rejected, pdu->carrier, pdu->event->at, NOTICE_ATTACH_AS_BEFORE);
    if ((pdu->values->kind & KIND_MASK) != ATTACH_EMERGENCY && is_barred_by(rejected, pdu->carrier->cell))
        notice_once(rejected, pdu->carrier, pdu->event->at, NOTICE_ATTACH_WHILE_BARRED);
}

void other_traffic_on_service_request(const pdu_t *pdu)
{
    watch_area(pdu->ms, pdu->carrier, pdu->event->at);
}

void other_traffic_take_release(ms_t *ms, uint32_t path, moment_t at)
{
    procedure_t *procedure = ms_procedure(ms);
    instructions_take_release(&ms->instructions, path);
    if (procedure && (!procedure->response || elapsed(procedure->response->at, at) <= latest_expiry(settings.t3330)))
        deviations_end_old_connection(procedure_deviations(procedure), path);
}
