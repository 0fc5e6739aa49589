#include "track/update/receipt.h"

#include "base/settings.h"
#include "facts/outcome.h"
#include "track/identity/temporary_ids.h"
#include "track/quality/links.h"

/* An MS goes from its foreign TLLI to the local one when it has its Accept (4.7.1.4.1). */
static bool has_turned_local(const procedure_t *procedure, const carrier_t *carrier)
{
    return procedure->request && tlli_is_foreign(procedure->request->tlli) && carrier->direction == UPLINK &&
           tlli_is_local(carrier->tlli) && carrier->cell == procedure->cell;
}

void receipt_take_identity(ms_t *ms, const carrier_t *carrier, uint32_t identity)
{
    const registration_t *held = &ms->registration;
    /* An SGSN that names both TLLIs is not yet sure of the new one. */
    if (!held->unconfirmed || !identity || identity != held->now.ptmsi || carrier->old_tlli)
        return;
    procedure_t *procedure = ms_procedure(ms);
    bool by_procedure = procedure && procedure->response && held->allocated_by == RAU_ACCEPT &&
                        !before(held->allocated, procedure->response->at);
    if (identity == held->before.ptmsi && !(by_procedure && has_turned_local(procedure, carrier)))
        return;
    if (by_procedure)
        procedure_set_receipt(procedure, moment_now());
    temporary_id_confirm(ms);
}

/* Within the time in which the MS or the SGSN would act on the fate of the last answer. */
static procedure_t *just_answered(const ms_t *ms)
{
    procedure_t *procedure = ms_procedure(ms);
    bool recent = procedure && procedure->response && !procedure->closing.concluded && !procedure->complete &&
                  ABS(clock_now() - procedure->last_response->at.time) <= earliest_expiry(settings.t3330);
    return recent ? procedure : NULL;
}

static void may_have_lost_answer(procedure_t *procedure)
{
    if (procedure && !procedure->response)
        procedure_observe(procedure, SEEN_MISSING_MESSAGE);
}

void receipt_take_sequence(const ms_t *ms, const carrier_t *carrier, sequence_step_t step)
{
    if (step.uplink == SEQUENCE_SKIPS && just_answered(ms))
        procedure_observe(ms_procedure(ms), SEEN_UPLINK_SKIP);
    if (carrier->direction == UPLINK && just_answered(ms) && ms_procedure(ms)->answers > 1)
        procedure_observe(ms_procedure(ms), SEEN_MS_AFTER_REPEAT);
    link_t *link = step.lost == ABSENT ? NULL : link_of(carrier);
    if (!link || link != ms->location.link)
        return;
    link_take_sequence(link, way_of(carrier), (unsigned)step.lost, clock_now() - 1);
    procedure_t *latest = ms_procedure(ms);
    if (step.lost > 0 && latest && latest->first->at.turn > ms->last_downlink)
        procedure_observe(latest, SEEN_DOWNLINK_SKIP);
    /* The lost frame came after the last one to this MS, and so may have answered the attempt before. */
    procedure_t *earlier = latest ? procedure_at(latest->previous) : NULL;
    if (step.lost > 0 && earlier && earlier->last_request && earlier->last_request->at.turn > ms->last_downlink)
        may_have_lost_answer(earlier);
}

/* 8.5 to 8.8. A cause about its state says only that it has had the answer already, or has given up. */
void receipt_take_status(const pdu_t *pdu)
{
    procedure_t *procedure = just_answered(pdu->ms);
    int cause = pdu->values->answer.cause;
    if (!procedure)
        return;
    procedure_add(procedure, pdu->event);
    if (pdu->event->direction == UPLINK && cause != ABSENT && cause != CAUSE_WRONG_TYPE_FOR_STATE &&
        cause != CAUSE_WRONG_FOR_STATE && pdu->ms->last_downlink <= procedure->last_response->at.turn)
        losses_take_status(procedure_losses(procedure), pdu->event, (unsigned)cause);
}

void receipt_take_failure(ms_t *ms, moment_t at, bool lost_frame, bool contact_lost)
{
    procedure_t *procedure = ms_procedure(ms);
    ms_add_sign(ms, SIGN_RADIO_FAILED);
    /* After a later frame to the MS, the report may be about that one. */
    if (just_answered(ms))
        losses_take_failure(procedure_losses(procedure), at,
                            lost_frame && ms->last_downlink == procedure->last_response->at.turn, contact_lost);
    else if (procedure_is_pending(procedure))
        losses_take_failure(procedure_losses(procedure), at, false, contact_lost);
}
