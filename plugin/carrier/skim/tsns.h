/* The TSNs that each direction of an association has had. Wireshark does not dissect a chunk that comes again. */
#pragma once

#include "base/base.h"

/* With each of Wireshark's sessions, as it forgets its own then. */
void tsns_start(void);
/* Returns whether it is new. */
bool tsns_take(uint32_t association, uint32_t tsn);
