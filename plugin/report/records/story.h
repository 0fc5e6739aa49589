/* A procedure's record, with each of its steps and what the MS does next. */
#pragma once

#include "report/records/record.h"

/* Of a long procedure it gives the first and the last steps, `most_steps` in all. */
void story_write(const sink_t *sink, const procedure_t *procedure, verdict_t verdict, unsigned most_steps);
