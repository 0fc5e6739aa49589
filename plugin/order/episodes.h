/* Sets the legs' taps against Gb and Iu. An episode is all that a stretch of the capture says about one MS. */
#pragma once

#include "order/held.h"

/* `frames` are in order of their corrected times. The episodes of those after `complete_until` may lack their ends.
 * `is_skewed`: some clock is known to be off, so less proof will do. */
void episodes_align(held_t *const *frames, unsigned count, nanos_t complete_until, bool is_skewed);
