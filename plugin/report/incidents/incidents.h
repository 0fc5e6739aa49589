/* Outages: the bursts and the alarms, each with all that follows from it. */
#pragma once

#include "report/incidents/series.h"

typedef struct {
    party_t party;
    named_t node;
    GQuark place; /* its title */
    GQuark cause; /* the commonest, or 0 */
    nanos_t start, end;
    bool is_over;
    uint8_t trouble; /* that the node has reported, or TROUBLE_NONE */
    unsigned failures, subscribers;
    double rate, usual_rate; /* at its place; each below 0 if it is not known */
    example_t example;       /* a failure, or else the alarm */
    int64_t procedure;       /* of that, or ABSENT */
    uint32_t mark;
} incident_t;

typedef enum {
    SCOPE_OF_ALL = 0,
    /* Some procedures were left out, so an alarm counts only if it has cost one of the others. */
    SCOPE_OF_SOME = 1,
    /* A failure is settled later than a success, so the last minutes look better than they are. */
    SCOPE_OF_STREAM = 2
} incident_scope_t;

/* Of incident_t, by their start. Each gets a mark, which stays on its failures and alarms, and so stays the same as the
 * series grows. Free the array with g_array_unref(). */
GArray *incidents_find(series_t *series, unsigned scope);
/* Those that still go on count first, and then the costliest. The order stays. Returns how many it has removed. */
unsigned incidents_keep_worst(GArray *incidents, unsigned most);
/* NULL if none has it. */
incident_t *incident_with_mark(GArray *incidents, uint32_t mark);
