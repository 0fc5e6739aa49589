/* What kind of update it is, beyond its type: the ways in which operators' networks move an MS about. */
#pragma once

#include "facts/procedure.h"

typedef enum {
    TRAIT_FROM_LTE,
    TRAIT_REROUTED,
    TRAIT_AFTER_HANDOVER,
    TRAIT_OFFLOADED,     /* its Accept sends the MS to another SGSN of the pool */
    TRAIT_AFTER_OFFLOAD, /* the MS comes from such an Accept */
    TRAIT_COUNT
} trait_t;

bool procedure_has_trait(const procedure_t *procedure, trait_t trait);
/* False where the message that would show it is not captured. */
bool procedure_shows_trait(const procedure_t *procedure, trait_t trait);

/* Whether an Accept has what a pool's offload needs besides its RAI: a new P-TMSI and a short T3312 (TS 23.236 4.5a.1).
 */
bool accept_hurries_ms(const answer_values_t *accept);
bool t3312_hurries_ms(int64_t seconds);
