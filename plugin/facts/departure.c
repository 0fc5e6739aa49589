#include "facts/departure.h"

#include "facts/coverage.h"

/* The SGSN's own location update makes the HLR cancel at the old SGSN, before it answers or just after. */
static bool follows_own_update(const procedure_t *procedure, const event_t *cancellation)
{
    const event_t *update = NULL;
    const event_t *asked = procedure_leg(procedure, NODE_HLR).last_question;
    bool any = false;
    if (asked && asked->values->leg.from == cancellation->values->leg.to) /* it comes to this very SGSN */
        return false;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        if (is_step(event, STEP_UPDATE_LOCATION)) {
            update = update ? update : event;
            any = true;
            if (may_coincide(event->at, cancellation->at))
                return true;
        } else if (is_step(event, STEP_UPDATE_LOCATION_RESULT) && update) {
            if (cancellation->at.time >= update->at.time && cancellation->at.time <= event->at.time)
                return true;
            update = NULL;
        }
    }
    /* The capture may have the old SGSN's Gr and not this one's. */
    return !any && procedure->scope != SCOPE_INTRA_SGSN && !procedure_leg(procedure, NODE_OLD_SGSN).unanswered &&
           (!is_tapped(procedure->peers, NODE_HLR) ||
            distance(procedure->last_request->at, cancellation->at) <= SECOND);
}

const event_t *procedure_departure(const procedure_t *procedure)
{
    const event_t *departure = NULL;
    const event_t *cancellation = NULL;
    for (const event_t *event = procedure->request ? procedure->first : NULL; event; event = event->next_in_procedure) {
        if (event->kind == EVENT_GMM && event->direction == UPLINK && !is_duplicate(event))
            departure = cancellation = NULL;
        else if ((is_notice(event, NOTICE_CONTEXT_FETCHED) || is_notice(event, NOTICE_SUSPEND)) && !departure)
            departure = event;
        else if (is_step(event, STEP_CANCEL_LOCATION) && !event->values->leg.withdraws && !event->values->leg.is_repeat)
            cancellation = event;
    }
    return departure || !cancellation || follows_own_update(procedure, cancellation) ? departure : cancellation;
}

const event_t *procedure_access_setback(const procedure_t *procedure)
{
    const event_t *setback = NULL;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        if (is_notice(event, NOTICE_RRC_REJECT) || is_notice(event, NOTICE_RRC_RELEASE) ||
            is_notice(event, NOTICE_ASSIGNMENT_REJECT))
            setback = event;
        else if (event->direction == DOWNLINK)
            setback = NULL;
    }
    return setback;
}
