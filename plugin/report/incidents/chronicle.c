#include "report/incidents/chronicle.h"

#include "report/incidents/sampling.h"

/* A stream keeps between one and two times this in detail. */
#define KEPT_TIME (1800 * SECOND)
#define BETWEEN_LOOKS (10 * SECOND)
#define MOST_PAST 100

chronicle_t chronicle_new(void)
{
    return (chronicle_t){.series = series_new(), .past = g_array_new(false, false, sizeof(incident_t))};
}

void chronicle_free(chronicle_t *chronicle)
{
    series_free(chronicle->series);
    g_array_unref(chronicle->past);
}

void chronicle_take(chronicle_t *chronicle, const procedure_t *procedure, verdict_t verdict)
{
    sample_procedure(chronicle->series, procedure, verdict);
}

/* The part that has been let go of, and the rest. A subscriber may count in both. */
static void join(incident_t *whole, const incident_t *rest)
{
    whole->failures += rest->failures;
    whole->subscribers += rest->subscribers;
    whole->end = MAX(whole->end, rest->end);
    whole->is_over = rest->is_over;
}

GArray *chronicle_incidents(const chronicle_t *chronicle)
{
    GArray *all = g_array_copy(chronicle->past);
    GArray *recent = incidents_find(chronicle->series, chronicle->scope);
    for (unsigned i = 0; i < recent->len; i++) {
        const incident_t *incident = &g_array_index(recent, incident_t, i);
        incident_t *begun = incident_with_mark(all, incident->mark);
        if (begun)
            join(begun, incident);
        else
            g_array_append_vals(all, incident, 1);
    }
    g_array_unref(recent);
    return all;
}

/* What an incident has now, less what stays in the series, is its past. */
static void let_go(chronicle_t *chronicle, nanos_t before)
{
    GArray *all = chronicle_incidents(chronicle);
    series_let_go(chronicle->series, before);
    GArray *staying = incidents_find(chronicle->series, chronicle->scope);
    g_array_set_size(chronicle->past, 0);
    for (unsigned i = 0; i < all->len; i++) {
        incident_t incident = g_array_index(all, incident_t, i);
        const incident_t *rest = incident_with_mark(staying, incident.mark);
        incident.failures -= rest ? MIN(rest->failures, incident.failures) : 0;
        incident.subscribers -= rest ? MIN(rest->subscribers, incident.subscribers) : 0;
        incident.is_over = true;
        if (incident.start < before)
            g_array_append_val(chronicle->past, incident);
    }
    unsigned excess = chronicle->past->len - MIN(chronicle->past->len, MOST_PAST);
    chronicle->dropped += excess;
    g_array_remove_range(chronicle->past, 0, excess);
    g_array_unref(all);
    g_array_unref(staying);
}

bool chronicle_pass_time(chronicle_t *chronicle)
{
    series_t *series = chronicle->series;
    nanos_t now = clock_reached() - clock_shift();
    if (ABS(now - chronicle->last_look) < BETWEEN_LOOKS)
        return false;
    chronicle->scope = SCOPE_OF_STREAM;
    series->latest = chronicle->last_look = now;
    sample_alarms(series);
    if (ABS(now - series->kept_from) >= 2 * KEPT_TIME)
        let_go(chronicle, (now - KEPT_TIME) / SECOND * SECOND);
    return true;
}

void chronicle_take_alarms(chronicle_t *chronicle)
{
    bool is_of_some = !(chronicle->scope & SCOPE_OF_STREAM) && chronicle->series->updates < procedures_end();
    chronicle->scope = is_of_some ? SCOPE_OF_SOME : SCOPE_OF_ALL;
    sample_alarms(chronicle->series);
}
