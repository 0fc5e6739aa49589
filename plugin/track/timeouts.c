/* How a procedure ends when the message that it waits for does not come. */
#include "track/procedure.h"

#include "base/settings.h"
#include "rules/rules.h"
#include "track/census.h"
#include "track/clock.h"
#include "track/events.h"
#include "track/places.h"
#include "track/subscriber.h"

static bool waits_for_answer(const procedure_t *procedure)
{
    return procedure->outcome == OUTCOME_OPEN && !procedure->timed_out && !procedure->concluded;
}

static bool waits_for_complete(const procedure_t *procedure)
{
    return procedure_complete_is_due(procedure) && !procedure->complete && !procedure->timed_out &&
           !procedure->concluded;
}

/* Why silence proves nothing, or NULL if it does. */
static const char *blind_spot(const procedure_t *procedure)
{
    if (procedure->maybe_lost)
        return "other frames suggest that the capture lost or hides it";
    if (census.obscured > 0)
        return "the snap length hides messages in this capture";
    if (!heard_both_ways(subscriber_root(procedure->subscriber)->heard) &&
        !(procedure->link && heard_both_ways(procedure->link->heard)))
        return "the capture holds only one direction here";
    return NULL;
}

static void end_unanswered(procedure_t *procedure, const char *abort_reason)
{
    /* A retransmission is the MS's own word that no answer came. */
    bool asked_again = distance(procedure->request, procedure->last_request) >= SECOND;
    const char *excuse = asked_again && !procedure->maybe_lost ? NULL : blind_spot(procedure);
    procedure->timed_out = true;
    if (excuse) {
        event_note(procedure->last_request, FINDING_ANSWER_NOT_CAPTURED, SEVERITY_USUAL, "No answer is seen, but %s",
                   excuse);
        return;
    }
    procedure->outcome = abort_reason ? OUTCOME_ABORTED : OUTCOME_NO_RESPONSE;
    procedure_assess(procedure);
    if (abort_reason)
        event_note(procedure->last_request, FINDING_ABORTED, SEVERITY_USUAL, "The update is aborted: %s", abort_reason)
            ->side = procedure->released ? SIDE_NETWORK : SIDE_MS;
    else
        rules_on_no_response(procedure);
}

static void end_without_complete(procedure_t *procedure)
{
    bool network_still_waits = procedure->answers > MAX(procedure->requests, 1);
    const char *excuse = network_still_waits && !procedure->maybe_lost ? NULL : blind_spot(procedure);
    procedure->timed_out = true;
    if (excuse)
        event_note(procedure->last_response, FINDING_ANSWER_NOT_CAPTURED, SEVERITY_USUAL, "No Complete is seen, but %s",
                   excuse);
    else
        rules_on_no_complete(procedure);
}

void procedure_settle(procedure_t *procedure)
{
    if (waits_for_answer(procedure)) {
        /* After the fifth Request the MS gives up, so there is no late retransmission to wait for. */
        int64_t t3330 = stretched(procedure, settings.t3330);
        nanos_t patience = procedure->requests >= MAX_TRANSMISSIONS ? t3330 * SECOND : latest_expiry(t3330);
        if (clock_run_since(procedure->last_request) > MAX(patience - 1, 0))
            end_unanswered(procedure, NULL);
    } else if (waits_for_complete(procedure)) {
        const event_t *last =
            procedure->requests > procedure->answers ? procedure->last_request : procedure->last_response;
        if (clock_run_since(last) > latest_expiry(stretched(procedure, settings.t3350)))
            end_without_complete(procedure);
    }
}

bool procedure_is_pending(procedure_t *procedure)
{
    procedure_settle(procedure);
    return waits_for_answer(procedure) || waits_for_complete(procedure);
}

void procedure_revive(procedure_t *procedure)
{
    static const finding_id_t timeouts[] = {FINDING_NO_RESPONSE, FINDING_COMPLETE_MISSING, FINDING_ANSWER_NOT_CAPTURED,
                                            FINDING_ABORTED};
    if (!procedure->timed_out)
        return;
    procedure->timed_out = false;
    FOR_EACH (finding_id_t, id, timeouts) {
        if (procedure->last_request)
            finding_withdraw(&procedure->last_request->findings, *id);
        if (procedure->last_response)
            finding_withdraw(&procedure->last_response->findings, *id);
    }
    if (!procedure->response) {
        finding_withdraw(&procedure->last_request->findings, FINDING_CORE_FAILURE);
        procedure->outcome = OUTCOME_OPEN;
        procedure->after = (ms_status_t){0};
    }
}

void procedure_on_release(procedure_t *procedure)
{
    if (procedure_is_pending(procedure)) {
        procedure->released = true;
        if (procedure->response)
            end_without_complete(procedure);
        else if (clock_run_since(procedure->request) >= earliest_expiry(settings.t3330))
            end_unanswered(procedure, NULL);
        else
            end_unanswered(procedure, "the signalling connection was released before an answer");
    }
    procedure->released = true;
}

/* Whether the next Request shows that the MS took an Accept in between. */
static bool shows_progress(const procedure_t *procedure, const scene_t *next)
{
    const common_values_t *was = &procedure->asked.common;
    const common_values_t *now = &next->values->common;
    if (procedure->response)
        return now->rai != was->rai || now->signature != was->signature || next->identity != was->ptmsi ||
               !procedure->request;
    return (now->rai == procedure->cell && now->rai != was->rai) ||
           (now->rai == was->rai && now->signature != was->signature && procedure->requests == 1 &&
            now->signature != ABSENT && was->signature != ABSENT);
}

void procedure_conclude(procedure_t *procedure, const scene_t *next)
{
    if (procedure->concluded)
        return;
    bool progressed = next && shows_progress(procedure, next);
    if (progressed && !procedure->response && procedure->timed_out && procedure->requests == 1)
        procedure_revive(procedure);
    if (progressed && !procedure->response)
        procedure->maybe_lost = true;

    procedure_settle(procedure);
    if (waits_for_answer(procedure)) {
        bool moved = next && procedure->cell && next->carrier->cell && next->carrier->cell != procedure->cell;
        const char *reason = moved ? "the MS has entered another routing area" : "the MS has started another procedure";
        bool expired =
            clock_run_since(procedure->last_request) >= earliest_expiry(stretched(procedure, settings.t3330));
        end_unanswered(procedure, expired || procedure->requests >= MAX_TRANSMISSIONS ? NULL : reason);
    } else if (waits_for_complete(procedure) && next && !progressed) {
        procedure->outcome = OUTCOME_ABORTED;
        procedure->after = (ms_status_t){0};
        event_note(procedure->last_response, FINDING_ABORTED, SEVERITY_USUAL,
                   "The update is aborted: another Request comes instead of the Complete")
            ->clause = "4.7.5.1.6 d.1";
    } else if (waits_for_complete(procedure)) {
        end_without_complete(procedure);
    }
    if (progressed && procedure->answers == 1)
        rules_excuse_no_complete(procedure);
    procedure->concluded = true;
    if (procedure->outcome == OUTCOME_OPEN && next)
        subscriber_forget(next->ms);
}
