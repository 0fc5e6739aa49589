#include "track/state/standing.h"

/* The first reason stands: a purge or a cancellation follows a move. */
void standing_take_loss(standing_t *standing, loss_t loss, moment_t at)
{
    if (standing->lost.frame && elapsed(standing->lost, at) <= LONGEST_UPDATE && loss == LOSS_BY_PURGE)
        return;
    standing->lost = at;
    standing->loss = (uint8_t)loss;
}

void standing_take_subscription(standing_t *standing, uint8_t bars, moment_t at)
{
    standing->barred = bars ? at : (moment_t){0};
    standing->bars = bars;
}

void standing_take_backoff(standing_t *standing, int32_t t3346, moment_t at)
{
    standing->backed_off = at;
    standing->t3346 = t3346;
}

static void tell(procedure_t *procedure, deviation_kind_t kind, moment_t since, uint64_t seen, uint64_t due)
{
    if (since.frame)
        deviations_add(procedure_deviations(procedure),
                       (deviation_t){.since = since, .seen = seen, .due = due, .kind = (uint8_t)kind});
}

void standing_tell(const standing_t *standing, moment_t last_contact, procedure_t *procedure)
{
    const moment_t allocated = procedure->history->registration.allocated;
    if (!allocated.frame || elapsed(allocated, last_contact) > CROSSING)
        tell(procedure, DEVIATION_LAST_CONTACT, last_contact, 0, 0);
    if (!standing)
        return;
    /* The HLR cancels at the old SGSN while this one accepts the MS. */
    if (at_least(elapsed(last_contact, standing->lost)) > 0 && at_least(elapsed(allocated, standing->lost)) > 0)
        tell(procedure, DEVIATION_CONTEXT_GONE, standing->lost, standing->loss, 0);
    tell(procedure, DEVIATION_BARRED, standing->barred, standing->bars, 0);
    if (before(allocated, standing->backed_off) && before(procedure->history->last_attempt.last, standing->backed_off))
        tell(procedure, DEVIATION_BACKOFF, standing->backed_off, 0, (uint64_t)standing->t3346);
}
