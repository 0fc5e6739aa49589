/* What several rules ask of an MS's history. */
#pragma once

#include "rules/rule.h"

static inline const past_attempt_t *previous(const facts_t *facts)
{
    return previous_attempt(facts->procedure->history);
}

/* Whether the capture shows an allocation that the MS should still hold. */
bool holds_allocation(const facts_t *facts);
/* Whether the MS goes by that allocation's P-TMSI. */
bool registration_stands(const facts_t *facts);
/* The MS has waited for no more than T3330 since it last asked with these values. */
bool accept_may_be_lost(const facts_t *facts);

/* Against the attempt before. A new routing area lets the MS start at once. */
typedef enum {
    AREA_SAME,
    AREA_UNKNOWN,
    AREA_NEW
} area_change_t;

area_change_t area_change(const facts_t *facts);
