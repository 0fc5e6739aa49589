#include "rules/history.h"

bool holds_allocation(const facts_t *facts)
{
    return held(facts)->allocated.frame && held(facts)->state != MS_DEREGISTERED && !facts->procedure->mapped;
}

bool registration_stands(const facts_t *facts)
{
    const registration_t *registration = held(facts);
    uint32_t identity = facts->procedure->identity;
    bool other_identity = identity && registration->now.ptmsi && identity != registration->now.ptmsi &&
                          !(registration->unconfirmed && identity == registration->before.ptmsi);
    return holds_allocation(facts) && !other_identity;
}

bool accept_may_be_lost(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    return last && last->requests > 0 && !last->completed && last->signature == sent(facts)->signature &&
           last->old_rai == sent(facts)->rai &&
           distance(last->last_request, facts->event->at) <=
               latest_expiry(timer_for_coverage(settings.t3330, last->ec_gsm_iot));
}

area_change_t area_change(const facts_t *facts)
{
    rai_t before = previous(facts)->cell;
    rai_t now = facts->procedure->cell;
    if (facts->procedure->mapped || (before && now && before != now))
        return AREA_NEW;
    return before && now ? AREA_SAME : AREA_UNKNOWN;
}
