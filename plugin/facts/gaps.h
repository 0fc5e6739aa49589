/* The times of which the capture shows nothing. */
#pragma once

#include "facts/periods.h"

void gaps_start(void);

/* On any link, as around a frame that Wireshark gave up on. */
void gaps_add(nanos_t from, nanos_t to);
bool gaps_overlap(nanos_t from, nanos_t to);
periods_t *gaps_all(void);

/* The times of missing files, which the preference names. Among several probes each concerns only some links, so they
 * may overlap. */
void missing_times_load(void);
void missing_times_clear(void);
/* NULL after the last. */
const period_t *missing_time_at(unsigned index);
