#include "track/state/attach_detach.h"

#include "base/settings.h"
#include "facts/event_log.h"
#include "facts/outcome.h"
#include "track/identity/cells.h"
#include "track/identity/temporary_ids.h"
#include "track/network/pools.h"
#include "track/state/registration.h"
#include "track/update/update.h"

static bool may_follow(const event_t *attach, const procedure_t *rejected)
{
    return attach && rejected && procedure_outcome(rejected) == OUTCOME_REJECTED &&
           !before(attach->at, rejected->response->at);
}

void attach_link_to_reject(const ms_t *ms, procedure_t *rejected)
{
    unsigned latest = ms->registration.state_changed_by;
    event_t *attach =
        latest == ATTACH_REQUEST || latest == ATTACH_ACCEPT ? event_log_at(ms->extras->attach_request) : NULL;
    if (may_follow(attach, rejected) && (!rejected->attach.frame || has_seen(rejected, SEEN_ATTACH_OF_LOOKALIKE)))
        procedure_set_attach(rejected, attach, false);
}

/* After #9 the MS has no identity left that the Reject shared. The same radio in the same cell, at once, is a good
 * guess, but not good enough to join the two subscribers. */
static void guess_rejection(const pdu_t *pdu)
{
    procedure_t *rejected = cell_recall(LAST_UNIDENTIFIED, pdu->carrier->cell, pdu->carrier->cell_id);
    if (may_follow(pdu->event, rejected) && !rejected->attach.frame && !subscriber_root(rejected->subscriber)->imsi &&
        pdu->values->imsi &&
        request_of(rejected)->common.radio_access_digest == pdu->values->common.radio_access_digest &&
        distance(rejected->response->at, pdu->event->at) <= latest_expiry(settings.t3311))
        procedure_set_attach(rejected, pdu->event, true);
}

void attach_on_request(const pdu_t *pdu)
{
    registration_take_attach_request(&pdu->ms->registration, pdu);
    ms_take_attach_request(pdu);
    instructions_forget(&pdu->ms->instructions);
    if (pdu->ms->extras->cipher)
        cipher_reset(pdu->ms->extras->cipher);
    attach_link_to_reject(pdu->ms, ms_procedure(pdu->ms));
    if (!pdu->event->remarks->reject_frame)
        guess_rejection(pdu);
    update_supersede(pdu);
}

void attach_on_accept(const pdu_t *pdu)
{
    ms_t *ms = pdu->ms;
    procedure_t *procedure = ms_procedure(ms);
    const request_values_t asked = {.ready_timer = ms->extras->attach_ready_timer,
                                    .extended_timer = ms->attach_extended_timer};
    registration_take_accept(&ms->registration, pdu, (allocation_t){.ptmsi = ms->identity},
                             ms->attach_seen ? &asked : NULL,
                             pdu->values->common.ptmsi || pdu->values->answer.gives_tmsi);
    temporary_id_take_allocation(pdu);
    instructions_take_accept(&ms->instructions, pdu, NULL);
    pools_take_accept(pdu, ms->location.cell);
    ms_supersede_settled(ms);
    if (procedure && !procedure_is_pending(procedure))
        closing_supersede(&procedure->closing);
}

void attach_on_refusal(const pdu_t *pdu)
{
    const reject_cause_t *cause = reject_cause(pdu->values->answer.cause);
    if (pdu->event->type == ATTACH_REJECT || (cause->state == MS_DEREGISTERED && cause->certain))
        registration_set_state(&pdu->ms->registration, pdu, MS_DEREGISTERED);
    if (pdu->values->answer.cause == CAUSE_CONGESTION && pdu->values->answer.t3346 > 0)
        standing_take_backoff(ms_standing(pdu->ms), pdu->values->answer.t3346, pdu->event->at);
}

/* 4.7.5.1.5 g and k, 4.7.5.1.6 e */
void detach_on_request(const pdu_t *pdu)
{
    const gmm_values_t *values = pdu->values;
    if (values->kind == ABSENT)
        return;
    int type = values->kind & KIND_MASK;
    bool uplink = pdu->event->direction == UPLINK;
    bool power_off = values->kind & DETACH_POWER_OFF;
    bool gprs_stays = uplink ? type == DETACH_UPLINK_IMSI && !power_off
                             : type == DETACH_DOWNLINK_IMSI ||
                                   (type != DETACH_REATTACH_REQUIRED && values->answer.cause == CAUSE_IMSI_UNKNOWN);
    const procedure_t *procedure = ms_procedure(pdu->ms);
    if (uplink)
        registration_spend_signature(&pdu->ms->registration);
    if (gprs_stays ||
        (uplink && !power_off && procedure_is_pending(procedure) && answer_delivery(procedure) != DELIVERY_RECEIVED)) {
        update_join(pdu);
        return;
    }
    update_supersede(pdu);
    /* Type 1 ends the GPRS attach in both directions. The others depend on a direction that a log may get wrong. */
    bool sure = type == DETACH_UPLINK_GPRS || power_off || pdu->carrier->naming != NAMED_BY_SOURCE ||
                values->common.usable & ~(IE_BIT(IE_KIND) | IE_BIT(IE_OTHER));
    ms_state_t state = uplink ? MS_DETACHING : MS_TOLD_TO_DETACH;
    if (power_off)
        state = MS_DEREGISTERED;
    registration_set_state(&pdu->ms->registration, pdu, sure ? state : MS_STATE_UNKNOWN);
    ms_forget_pdp_contexts(pdu->ms);
}

void detach_on_accept(const pdu_t *pdu)
{
    registration_take_detach_accept(&pdu->ms->registration);
    if (pdu->event->type == DETACH_ACCEPT)
        update_join_reply(pdu, DETACH_REQUEST);
}
