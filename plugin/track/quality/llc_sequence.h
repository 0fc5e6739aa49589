/* The N(U) of one MS's UI frames (TS 44.064 8.4). A downlink gap is the capture's; an uplink gap may be the radio's. */
#pragma once

#include "carrier/carrier.h"
#include "facts/event.h"

typedef struct {
    int16_t last[2];      /* on GMM's SAPI, by direction */
    int16_t last_data;    /* downlink, on `data_sapi` */
    int16_t before_reset; /* the last uplink one, until another comes */
    uint8_t data_sapi;
    bool counts_uplink; /* an N(U) other than 0 has been seen */
} llc_sequence_t;

#define NO_SEQUENCE ((llc_sequence_t){{ABSENT, ABSENT}, ABSENT, ABSENT, 0, false})

typedef struct {
    sequence_t uplink;
    int lost;            /* downlink frames before this one, or ABSENT if there is no telling */
    int restarted_after; /* the N(U) after which the SGSN starts again at 0, or ABSENT */
    bool ignores_reset;
} sequence_step_t;

/* What the frame's N(U) says. */
sequence_step_t sequence_step(const llc_sequence_t *sequence, const carrier_t *carrier);
void sequence_advance(llc_sequence_t *sequence, const carrier_t *carrier);
void sequence_reset(llc_sequence_t *sequence);
/* By an XID of the SGSN. */
void sequence_order_reset(llc_sequence_t *sequence);
