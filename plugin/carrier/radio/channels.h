/* Which flow has which TFI on each timeslot. */
#pragma once

#include "carrier/radio/flow.h"

#define TIMESLOTS 8

typedef struct {
    uint32_t source; /* a digest of the logger's address */
    uint16_t arfcn;
    uint8_t timeslot;
    direction_t direction;
    nanos_t now;
    uint32_t frame;
} channel_t;

void channels_start(void);
/* NULL if the TFI has not been in use of late. */
flow_t *channel_flow(const channel_t *channel, unsigned tfi);
/* Makes it if need be. */
flow_t *channel_flow_for(const channel_t *channel, const rlc_block_t *block);
/* `timeslots` has bit n for timeslot n. */
void channel_assign(const channel_t *channel, unsigned tfi, unsigned timeslots, owner_t owner);
