/* What has been done about the clocks, for a report. */
#pragma once

#include "base/base.h"

/* Adds a sentence, which the caller frees, for each step and for each tap that is corrected. */
void corrections_describe(GPtrArray *lines);
