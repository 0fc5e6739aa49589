/* Gives held frames their corrected times, and puts them in that order. */
#pragma once

#include "order/held.h"

/* `frames`: of held_t, with those of each tap in their order. */
void sort_frames(GPtrArray *frames);
