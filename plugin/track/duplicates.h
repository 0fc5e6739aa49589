/* Tells a message captured twice from one sent twice. */
#pragma once

#include "track/ms.h"

/* An event's `path`. `reference` is the N(U) on Gb and the connection on Iu. */
uint32_t path_make(const carrier_t *carrier, uint32_t reference);
/* The earlier sighting of this message, or NULL. */
const event_t *duplicate_of(const ms_t *ms, const event_t *event);
