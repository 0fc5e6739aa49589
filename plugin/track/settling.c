#include "track/settling.h"

#include "base/settings.h"
#include "facts/delivery.h"
#include "facts/event_log.h"
#include "facts/outcome.h"
#include "track/quality/duplicates.h"
#include "track/state/registration.h"
#include "track/update/update.h"

static nanos_t last_run;

void settling_start(void)
{
    last_run = 0;
}

/* Any message may be captured again. */
static nanos_t time_in_log(void)
{
    return MAX(10 * SECOND, MILLISECOND * SAME_FRAME_FACTOR * settings.duplicate_window);
}

/* How long after its last message another may yet change it. */
static nanos_t patience(const procedure_t *procedure)
{
    nanos_t retransmission = latest_expiry(stretched(procedure, settings.t3330));
    if (procedure->closing.concluded || procedure->complete || answer_delivery(procedure) == DELIVERY_RECEIVED)
        return procedure->deviations ? at_most(retransmission) : time_in_log();
    if (!procedure->response) /* the radio may lose one retransmission */
        return at_most((procedure->requests >= MAX_TRANSMISSIONS || procedure->closing.release ? 1 : 2) *
                       retransmission);
    bool next_attempt_tells = procedure->response->type == RAU_ACCEPT && !answer_miss(procedure) &&
                              (procedure_complete_is_due(procedure) || procedure_outcome(procedure) == OUTCOME_OPEN);
    return next_attempt_tells ? longest_attempt(procedure) : at_most(retransmission);
}

static bool is_settled(const procedure_t *procedure)
{
    nanos_t age = ABS(clock_now() - procedure->last->at.time);
    if (age <= time_in_log() ||
        (age <= longest_attempt(procedure) && (age <= patience(procedure) || procedure_is_pending(procedure))))
        return false;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (event->is_logged)
            return false;
    return true;
}

/* The MS's next Request will need to know how its last attempt went. */
static void leave_to_ms(const procedure_t *procedure)
{
    ms_t *ms = ms_of(procedure->subscriber);
    if (ms->procedure != procedure->number)
        return;
    ms_keep_settled(ms, procedure_as_past(procedure));
    if (procedure_outcome(procedure) == OUTCOME_OPEN && !procedure->closing.concluded)
        registration_forget(&ms->registration);
}

void settling_run(const on_settled_t *on_settled)
{
    if (ABS(clock_now() - last_run) < SECOND)
        return;
    last_run = clock_now();
    for (const event_t *event = event_log_take_oldest(time_in_log()); event;
         event = event_log_take_oldest(time_in_log())) {
        if (!event->procedure) {
            on_settled->lone_event(event);
            event_free(event);
        }
    }
    for (procedure_t *procedure = procedure_from(0), *next = NULL; procedure; procedure = next) {
        next = procedure_from(procedure->number + 1);
        if (is_settled(procedure)) {
            on_settled->procedure(procedure);
            leave_to_ms(procedure);
            procedure_free(procedure);
        }
    }
}
