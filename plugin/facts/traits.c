#include "facts/traits.h"

#include "facts/routing_area.h"

/* TS 23.236 recommends 4 s. No network runs with this as its usual value. */
#define LONGEST_OFFLOAD_T3312 60

bool t3312_hurries_ms(int64_t seconds)
{
    return seconds > 0 && seconds <= LONGEST_OFFLOAD_T3312;
}

bool accept_hurries_ms(const answer_values_t *accept)
{
    return t3312_hurries_ms(accept->t3312) && accept->common.ptmsi;
}

bool procedure_has_trait(const procedure_t *procedure, trait_t trait)
{
    switch (trait) {
    case TRAIT_FROM_LTE:
        return procedure->opening.mapped;
    case TRAIT_REROUTED:
        return is_rerouted(procedure);
    case TRAIT_AFTER_HANDOVER:
        return procedure->opening.handed_over;
    case TRAIT_OFFLOADED:
        return accept_hurries_ms(answer_of(procedure)) && routing_area_is_unbroadcast(answer_of(procedure)->common.rai);
    case TRAIT_AFTER_OFFLOAD:
        return routing_area_is_unbroadcast(request_of(procedure)->common.rai);
    default:
        return false;
    }
}

bool procedure_shows_trait(const procedure_t *procedure, trait_t trait)
{
    return trait == TRAIT_OFFLOADED ? procedure->response != NULL : request_of(procedure)->common.rai != 0;
}
