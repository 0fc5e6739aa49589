/* Why a report may lack updates that the capture holds, and what to do about it. */
#pragma once

#include "facts/capture.h"

/* Sentences, which the array frees. `found_none`: the report has no procedure. */
GPtrArray *hints_for(const capture_t *seen, bool found_none);
/* The part of them that says why there is no procedure. */
void hints_add_reasons(GPtrArray *hints, const capture_t *seen);
/* The part that says that the results may be wrong or incomplete. */
void hints_add_alerts(GPtrArray *hints, const capture_t *seen);
