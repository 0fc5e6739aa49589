#include "track/forgetting.h"

#include "base/settings.h"
#include "facts/event_log.h"
#include "track/identity/cells.h"
#include "track/identity/connection.h"
#include "track/identity/ms.h"
#include "track/identity/temporary_ids.h"
#include "track/legs/leg_ties.h"

/* A run looks at all that is kept, so the next is due after as many events, or in a stream after some time. */
#define FEWEST_EVENTS 4096
#define LONGEST_INTERVAL (600 * SECOND)

static uint32_t events_at_last_run, events_until_next;
static nanos_t last_run;

void forgetting_start(void)
{
    events_at_last_run = 0;
    events_until_next = FEWEST_EVENTS;
    last_run = 0;
}

static void spare_those_in_use(void)
{
    for (const procedure_t *procedure = procedure_from(0); procedure; procedure = procedure_from(procedure->number + 1))
        ms_need(procedure->subscriber);
    for (uint32_t number = event_log_end() - 1; event_log_at(number); number--)
        if (!event_log_at(number)->procedure)
            ms_need(event_log_at(number)->subscriber);
}

void forgetting_run(void (*on_forget)(const subscriber_t *subscriber))
{
    if (event_log_end() - events_at_last_run < events_until_next &&
        (!on_forget || ABS(clock_now() - last_run) < LONGEST_INTERVAL))
        return;
    nanos_t silence = on_forget ? MAX(settings.forget_after * SECOND, 2 * LONGEST_UPDATE) : INT64_MAX;
    if (on_forget) {
        spare_those_in_use();
        ms_doom(silence);
        cells_sweep();
        leg_ties_sweep();
        links_sweep(clock_now() - silence);
    }
    size_t kept = temporary_ids_sweep() + connections_sweep(silence);
    if (on_forget)
        ms_free_doomed(on_forget);
    events_at_last_run = event_log_end();
    events_until_next = (uint32_t)MAX(on_forget ? kept : 4 * kept, FEWEST_EVENTS);
    last_run = clock_now();
}
