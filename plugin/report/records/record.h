/* One procedure as keys and values. */
#pragma once

#include "facts/procedure.h"
#include "finding/root_cause.h"
#include "report/records/sink.h"

/* Gives the same top-level keys in the same order for every procedure. */
void record_write(const sink_t *sink, const procedure_t *procedure, verdict_t verdict);
void record_write_finding(const sink_t *sink, const finding_t *finding);
