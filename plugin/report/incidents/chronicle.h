/* The incidents of a report. In a stream it keeps the last hours in detail, and of the time before only the incidents.
 */
#pragma once

#include "report/incidents/incidents.h"

typedef struct {
    series_t *series;
    GArray *past;     /* of incident_t: as far as their failures have been let go of */
    unsigned dropped; /* the oldest of those */
    unsigned scope;
    nanos_t last_look;
} chronicle_t;

chronicle_t chronicle_new(void);
void chronicle_free(chronicle_t *chronicle);
void chronicle_take(chronicle_t *chronicle, const procedure_t *procedure, verdict_t verdict);
/* For a stream, as its time passes. Returns whether enough has passed to look at the incidents again. */
bool chronicle_pass_time(chronicle_t *chronicle);
/* Once the procedures of the present file have been taken. It may be called again. */
void chronicle_take_alarms(chronicle_t *chronicle);

/* Of incident_t, by their start. Free the array with g_array_unref(). */
GArray *chronicle_incidents(const chronicle_t *chronicle);
