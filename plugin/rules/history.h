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
/* Whether the old RAI shows that the MS has registered since, where the capture could not see it. */
bool has_been_elsewhere(const facts_t *facts);
/* Whether the Request differs from the last, or follows a sign of a reason to update (4.7.5.1, 4.7.5.2.1, 4.2.5.1.4).
 */
bool has_reason_to_ask(const facts_t *facts);
/* An MS of mode A that is in a call makes a normal update, whatever it has been told before (4.7.5.2.1). */
bool may_be_in_call(const facts_t *facts);
bool is_in_new_cell(const facts_t *facts);
/* An MS that has heard nothing on its Iu connection may start again as soon as it ends (4.7.5.1.5 b.1 and b.2). */
bool may_restart_at_once(const facts_t *facts);
/* Whether an MS that missed the last answer could rightly ask now. If so, that answer binds it to nothing. */
bool answer_may_be_lost(const facts_t *facts);

/* Against the attempt before. A new routing area lets the MS start at once. */
typedef enum {
    AREA_SAME,
    AREA_UNKNOWN,
    AREA_NEW
} area_change_t;

area_change_t area_change(const facts_t *facts);
