#include "track/update/lower_layers.h"

#include "facts/departure.h"
#include "track/identity/identify.h"
#include "track/quality/links.h"
#include "track/recording.h"
#include "track/state/registration.h"
#include "track/update/departures.h"
#include "track/update/handover.h"
#include "track/update/other_traffic.h"
#include "track/update/ready_timer.h"
#include "track/update/receipt.h"
#include "track/update/rerouting.h"

void lower_layers_take_llc(const carrier_t *carrier, moment_t at)
{
    ms_t *ms = carrier->in_llc ? identify_by_carrier(carrier) : NULL;
    if (!ms)
        return;
    receipt_take_sequence(ms, carrier, sequence_step(&ms->sequence, carrier));
    receipt_take_identity(ms, carrier, tlli_key(carrier->tlli));
    other_traffic_take_frame(ms, carrier, at);
    ready_timer_take_frame(ms, carrier);
    ms_take_frame(ms, carrier, link_of(carrier));
    if (carrier->direction == UPLINK && carrier->llc_purpose == LLC_FOR_USER_DATA)
        ms_take_contact(ms);
}

/* It may have been any message of its MS, and of no other. */
void lower_layers_take_snapped(const carrier_t *carrier)
{
    ms_t *ms = carrier->tlli || carrier->naming != NAMED_BY_TLLI ? identify_by_carrier(carrier) : NULL;
    if (!ms)
        return;
    if (procedure_is_pending(ms_procedure(ms)))
        procedure_observe(ms_procedure(ms), SEEN_MISSING_MESSAGE);
    registration_forget(&ms->registration);
    sequence_reset(&ms->sequence);
}

void lower_layers_take_xid(const carrier_t *carrier, const llc_xid_t *xid)
{
    ms_t *ms = identify_by_carrier(carrier);
    if (!ms)
        return;
    cipher_take_xid(ms_cipher(ms), xid);
    if (xid->reset)
        sequence_order_reset(&ms->sequence);
}

void lower_layers_take_reroute(const carrier_t *carrier, moment_t at)
{
    ms_t *ms = identify_by_carrier(carrier);
    if (ms && ms_procedure(ms))
        rerouting_hand_back(
            &(pdu_t){.event = record_notice(ms, carrier, at, NOTICE_REROUTE_NAS), .carrier = carrier, .ms = ms});
}

static void take_refusal(ms_t *ms, const carrier_t *carrier, moment_t at)
{
    procedure_t *procedure = ms_procedure(ms);
    const refusal_t refusal = refusal_make(REFUSAL_BSSGP, carrier->cause);
    if (!procedure || procedure->closing.concluded || procedure->complete ||
        distance(procedure->last->at, at) > CROSSING)
        return;
    if (carrier->direction == DOWNLINK)
        losses_take_interruption(procedure_losses(procedure),
                                 (interruption_t){at, refusal, TROUBLE_BSSGP_STATUS, true});
    else
        losses_take_bss_refusal(procedure_losses(procedure), at, refusal);
}

void lower_layers_take_bss_signal(const carrier_t *carrier, bss_signal_t signal, moment_t at)
{
    static const unsigned signs[] = {[BSS_CELL_CHANGE] = SIGN_CELL_CHANGED,
                                     [BSS_SUSPEND] = SIGN_SUSPENDED,
                                     [BSS_SUSPENSION] = SIGN_SUSPENDED,
                                     [BSS_CIRCUIT_PAGING] = SIGN_PAGED,
                                     [BSS_PAGING] = SIGN_PAGED};
    if (signal == BSS_HANDOVER_REQUEST || signal == BSS_HANDOVER_COMPLETE) {
        handover_on_gb(carrier, signal);
        return;
    }
    ms_t *ms = identify_by_carrier(carrier);
    if (ms && (signal == BSS_PAGING || signal == BSS_CIRCUIT_PAGING))
        ready_timer_take_paging(ms, carrier, signal == BSS_PAGING);
    if (ms && signal == BSS_SUSPEND)
        departure_on_suspend(ms, carrier, at);
    if (signal == BSS_REROUTE)
        lower_layers_take_reroute(carrier, at);
    else if (ms && (signal == BSS_CONTACT_LOST || signal == BSS_DISCARDED))
        receipt_take_failure(ms, at, true, signal == BSS_CONTACT_LOST);
    else if (ms && signal == BSS_REFUSAL)
        take_refusal(ms, carrier, at);
    else if (ms)
        ms_add_sign(ms, signs[signal]);
}

void lower_layers_take_access(const carrier_t *carrier, notice_t notice, moment_t at)
{
    ms_t *ms = identify_by_carrier(carrier);
    if (!ms)
        return;
    procedure_t *procedure = ms_procedure(ms);
    if (notice == NOTICE_SUSPEND) {
        departure_on_suspend(ms, carrier, at);
        ms_add_sign(ms, SIGN_SUSPENDED);
        return;
    }
    if (!procedure_is_pending(procedure) || procedure->response)
        return;
    const event_t *setback = procedure_access_setback(procedure);
    if (notice == NOTICE_ACCESS_GRANTED ? setback != NULL : !is_notice(setback, notice))
        procedure_add_other_traffic(procedure, record_notice(ms, carrier, at, notice));
    if (notice != NOTICE_ACCESS_GRANTED)
        ms_add_sign(ms, SIGN_RADIO_FAILED);
    if (notice == NOTICE_RRC_RELEASE) /* 4.7.5.1.5 b */
        closing_release(&procedure->closing, RELEASE_ORDINARY, true);
}
