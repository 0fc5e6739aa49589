#include "rules/history.h"

#include "facts/routing_area.h"

bool holds_allocation(const facts_t *facts)
{
    return held(facts)->allocated.frame && !held(facts)->holds_guti && held(facts)->state != MS_DEREGISTERED &&
           !facts->procedure->opening.mapped;
}

bool registration_stands(const facts_t *facts)
{
    const registration_t *registration = held(facts);
    uint32_t identity = facts->procedure->opening.identity;
    bool other_identity = identity && registration->now.ptmsi && identity != registration->now.ptmsi &&
                          !(registration->unconfirmed && identity == registration->before.ptmsi);
    return holds_allocation(facts) && !other_identity;
}

bool has_been_elsewhere(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    const registration_t *registration = held(facts);
    const link_t *link = routing_area_link(sent(facts)->rai);
    rai_t expected = registration->now.rai || !last ? registration->now.rai : last->old_rai;
    /* A handset's log goes wherever the handset does. */
    if (!facts->event->link || !expected || sent(facts)->rai == expected || rai_is_deleted(sent(facts)->rai))
        return false;
    /* Each Accept replaces or deletes the signature (4.7.5.1.3). */
    bool keeps_signature = registration->now.signature >= 0 && sent(facts)->signature == registration->now.signature;
    return !link || (!keeps_signature && link_was_blind(link, registration->allocated.time, facts->event->at.time));
}

bool has_reason_to_ask(const facts_t *facts)
{
    const history_t *history = facts->procedure->history;
    const past_attempt_t *last = previous(facts);
    const request_values_t *request = asked(facts);
    bool differs =
        last->requests > 0 && (request->triggers != last->triggers ||
                               (request->update_type != last->attempt.update_type && last->outcome != OUTCOME_RA_ONLY));
    return differs || request->follow_on || history->signs & SIGNS_OF_A_REASON ||
           procedure_access(facts->procedure) != last->attempt.access || area_change(facts) == AREA_NEW;
}

bool may_be_in_call(const facts_t *facts)
{
    return asked(facts)->update_type == UPDATE_RA && procedure_access(facts->procedure) != ACCESS_GB &&
           previous(facts)->after.wait == WAIT_T3302;
}

/* After a cell update it would have gone on waiting (4.7.5.1.5 f). */
static bool asks_on_entering_cell(const facts_t *facts)
{
    return facts->procedure->cell_id != facts->procedure->history->cell_id;
}

bool is_in_new_cell(const facts_t *facts)
{
    return asks_on_entering_cell(facts) || facts->procedure->history->signs & SIGN_CELL_CHANGED;
}

/* The second attempt has a connection of its own making, so there is no third. */
bool may_restart_at_once(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    return last->released && !last->secured && last->delivery != DELIVERY_RECEIVED && last->attempt.counter == 0 &&
           facts->event->at.time - last->released_at <= CROSSING;
}

/* The radio may have lost whole attempts, so after any failure a release may have been the MS's fifth. */
static bool may_have_waited_for_t3302(const facts_t *facts, nanos_t passed)
{
    const past_attempt_t *last = previous(facts);
    if (last->attempt.counter < MAX_ATTEMPTS - 1 && !(last->released && last->follows_failure))
        return false;
    return passed >= earliest_expiry(settings.t3330) || has_reason_to_ask(facts) || is_in_new_cell(facts);
}

bool answer_may_be_lost(const facts_t *facts)
{
    const past_attempt_t *last = previous(facts);
    if (!last || !last->response.frame || last->delivery == DELIVERY_RECEIVED)
        return false;
    /* A suspension would hold the next Request back for long. */
    if (last->delivery == DELIVERY_MISSED || facts->procedure->history->signs & (SIGN_SUSPENDED | SIGN_RADIO_FAILED))
        return true;
    nanos_t passed = facts->event->at.time - (last->requests > 0 ? last->last_request : last->response).time;
    if (may_have_waited_for_t3302(facts, passed))
        return true;
    if (fits_unanswered_timers(passed, facts->event->uplink_sequence, last->ec_gsm_iot))
        return true;
    return passed <= latest_expiry(MAX_TRANSMISSIONS * (int64_t)settings.t3330 + settings.t3311) &&
           (may_restart_at_once(facts) || last->requests == 0 || has_reason_to_ask(facts) ||
            asks_on_entering_cell(facts));
}

area_change_t area_change(const facts_t *facts)
{
    rai_t earlier = previous(facts)->cell;
    rai_t now = facts->procedure->cell;
    if (facts->procedure->opening.mapped || (earlier && now && earlier != now))
        return AREA_NEW;
    return earlier && now ? AREA_SAME : AREA_UNKNOWN;
}
