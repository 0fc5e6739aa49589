/* BSSGP (TS 48.018 10): the two UNITDATA, and the signals about one MS. Wireshark's own decoder stops before a snapped
 * LLC frame. */
#pragma once

#include "carrier/carrier.h"
#include "carrier/llc.h"

/* TS 48.016 9.2.10: the type, the control bits and the BVCI. */
#define NS_UNITDATA 0
#define NS_HEADER 4
#define NS_ALIVE 0x0A
#define NS_ALIVE_ACK 0x0B
/* Of a UNITDATA: the type, the TLLI and the QoS profile. */
#define BSSGP_FIXED_PART 8

/* Fills in the carrier and returns the LLC frame, or NULL if there is none. Never throws. */
tvbuff_t *bssgp_read(tvbuff_t *tvb, carrier_t *carrier);

typedef enum {
    BSS_NO_SIGNAL,
    BSS_CONTACT_LOST, /* RADIO-STATUS */
    BSS_DISCARDED,    /* LLC-DISCARDED */
    BSS_REFUSAL,      /* STATUS, with a UNITDATA that its sender has not taken */
    BSS_CELL_CHANGE,  /* FLUSH-LL, or RADIO-STATUS for a reselection */
    BSS_SUSPEND,
    BSS_SUSPENSION, /* RESUME, and the answers to both */
    BSS_CIRCUIT_PAGING,
    BSS_PAGING,
    BSS_REROUTE,          /* a Redirection Indication with no Reject */
    BSS_HANDOVER_REQUEST, /* of PS handover, as is the next */
    BSS_HANDOVER_COMPLETE
} bss_signal_t;

/* Fills in the carrier with whom the signal is about. Never throws. */
bss_signal_t bssgp_read_signal(tvbuff_t *tvb, carrier_t *carrier);
/* The BVCI and the cause in a PDU of BVC management. Each stays as it is if there is none. Never throws. */
void bssgp_read_management(tvbuff_t *tvb, int32_t *bvci, int32_t *cause);
/* Whether it is a FLOW-CONTROL-BVC with a leak rate of 0. Never throws. */
bool bssgp_stops_flow(tvbuff_t *tvb);
/* What a PS-HANDOVER-REQUEST does to LLC. Never throws. */
llc_xid_t bssgp_read_handover(tvbuff_t *tvb);
