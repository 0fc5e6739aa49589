/* The parts of the figures that a stream's totals have too. */
#pragma once

#include "report/counts/tally.h"
#include "report/records/sink.h"

void put_counts(const sink_t *sink, const counts_t *counts);
/* With the times' sum and count. */
void put_bands(const sink_t *sink, const response_times_t *times);
