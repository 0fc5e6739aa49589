#include "track/identity/orphan_completes.h"

#include "base/settings.h"
#include "facts/event_log.h"
#include "track/identity/cells.h"

static bool awaits_accept(const ms_t *ms)
{
    const procedure_t *procedure = ms_procedure(ms);
    return !ms->merged_into &&
           (ms->registration.state == MS_ATTACHING ||
            (procedure && procedure->request && !procedure->response && !procedure->closing.concluded));
}

void orphan_complete_take(ms_t *ms, const pdu_t *pdu)
{
    const event_t *complete = pdu->event;
    if (!complete->has_tlli || !(is_message(complete, RAU_COMPLETE) || is_message(complete, ATTACH_COMPLETE)))
        return;
    ms_t *asker = cell_last_asker(pdu->carrier->cell, pdu->carrier->cell_id);
    const event_t *last = asker ? event_log_at(asker->last_event) : NULL;
    if (last && awaits_accept(asker) && distance(last->at, complete->at) <= latest_expiry(settings.t3330) &&
        (complete->type == ATTACH_COMPLETE) == (asker->registration.state == MS_ATTACHING) &&
        sequence_step(&asker->sequence, pdu->carrier).uplink != SEQUENCE_SKIPS)
        ms_set_former_self(ms, asker);
}

void orphan_complete_settle(ms_t *ms)
{
    ms_t *asker = ms->extras->former_self;
    const event_t *last = asker ? event_log_at(asker->last_event) : NULL;
    /* An MS that had no Accept would have asked again by now. */
    if (!asker || (last && ABS(clock_now() - last->at.time) <= latest_expiry(settings.t3330)))
        return;
    ms_set_former_self(ms, NULL);
    const procedure_t *procedure = ms_procedure(asker);
    if (!awaits_accept(asker) || (procedure && !procedure->closing.concluded && procedure->requests > 1) ||
        (ms_imsi(ms) && ms_imsi(asker)))
        return;
    if (procedure)
        procedure_conclude(ms_procedure(asker), NULL);
    ms_merge(ms, asker);
}
