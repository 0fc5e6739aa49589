/* An incident in words, and as a record. */
#pragma once

#include "report/incidents/incidents.h"
#include "report/records/sink.h"

/* "2026-01-01 00:12:03 to 00:17:55 (6 min)", "2026-01-01 00:12:03 until now: still going on" */
sentence_t incident_times(const incident_t *incident);
/* "HLR 192.0.2.1: 42 updates of 40 subscribers fail (100 %, against 2 % at other times)" */
sentence_t incident_gist(const incident_t *incident);
/* Its keys, into an object that is begun. */
void incident_write(const sink_t *sink, const incident_t *incident);
