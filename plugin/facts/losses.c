#include "facts/losses.h"

const losses_t no_losses;

void losses_take_status(losses_t *losses, const event_t *status, unsigned cause)
{
    losses->status_frame = status->at.frame;
    losses->status_cause = (uint8_t)cause;
}

void losses_take_failure(losses_t *losses, moment_t at, bool lost_answer, bool contact_lost)
{
    losses->reported = at;
    losses->contact_lost = contact_lost;
    losses->answers += lost_answer && !losses->last_is_counted;
    losses->last_is_counted |= lost_answer;
}

void losses_take_bss_refusal(losses_t *losses, moment_t at, refusal_t refusal)
{
    losses->refused = at;
    losses->refusal = refusal;
}

/* What follows at once, such as the other end's reset, comes of the first. */
void losses_take_interruption(losses_t *losses, interruption_t interruption)
{
    const interruption_t *known = &losses->interruption;
    if (!known->trouble || (known->trouble == interruption.trouble && known->by_sgsn == interruption.by_sgsn))
        losses->interruption = interruption;
}

/* The RNC's request may cross the SGSN's command, and on Iuh its cause follows the disconnect. */
void losses_take_release(losses_t *losses, early_release_t release, bool is_first)
{
    const early_release_t *known = &losses->release;
    if (is_first || (release.by_ran && release.cause != ABSENT && (!known->by_ran || known->cause == ABSENT)))
        losses->release = release;
}

void losses_take_request(losses_t *losses, uint16_t answers, bool has_crossed)
{
    losses->last_is_counted |= !has_crossed;
    losses->answers = answers - !losses->last_is_counted;
}

void losses_take_answer(losses_t *losses)
{
    losses->last_is_counted = false;
}
