/* Tells a message captured twice from one sent twice. */
#pragma once

#include "track/identity/ms.h"

/* The window is that many times as long for two frames with one N(U). */
#define SAME_FRAME_FACTOR 4

/* An event's `path`. `reference` is the N(U) on Gb and the connection on Iu. */
uint32_t path_make(const carrier_t *carrier, uint32_t reference);
/* The earlier sighting of this message, or NULL. */
const event_t *duplicate_of(const ms_t *ms, const pdu_t *pdu);
