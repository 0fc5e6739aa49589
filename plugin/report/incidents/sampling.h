/* Enters procedures, and what nodes say of themselves, into the series. */
#pragma once

#include "report/incidents/series.h"

void sample_procedure(series_t *series, const procedure_t *procedure, verdict_t verdict);
/* Those of the present file. It may be called again. */
void sample_alarms(series_t *series);
