/* What has been done about the clocks, for a report. */
#pragma once

#include "base/base.h"

/* From that frame on, its probe's stamps are later by `size`. */
typedef struct {
    uint32_t frame;
    nanos_t stamp; /* of that frame */
    nanos_t size;
} clock_step_t;

void corrections_start(void);
void corrections_add_step(clock_step_t step);
/* The first few thousand, in the order of their frames. NULL after the last. */
const clock_step_t *clock_step_at(unsigned index);

/* Adds a sentence, which the caller frees, for each step and for each tap that is corrected. */
void corrections_describe(GPtrArray *lines);
