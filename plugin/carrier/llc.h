/* LLC frames (TS 44.064). Wireshark's own decoder keeps its FCS verdict to itself and stops at the E bit. */
#pragma once

#include "base/base.h"

#define LLC_SAPI_GMM 1
#define LLC_UI_HEADER 3
#define LLC_FCS_LENGTH 3
#define LLC_MAC_LENGTH 4
#define LLC_SEQUENCE_MODULUS 512

typedef enum {
    LLC_OTHER,
    LLC_UI,
    LLC_XID
} llc_kind_t;

/* What a frame is for, as far as its header tells. */
typedef enum {
    LLC_FOR_OTHER,
    LLC_FOR_USER_DATA,
    LLC_FOR_CELL_UPDATE, /* the NULL frame */
    LLC_FOR_NOTHING      /* a UI frame with no information, as in a cell update without the NULL frame */
} llc_purpose_t;

typedef struct {
    tvbuff_t *tvb;
    llc_kind_t kind;
    llc_purpose_t purpose;
    unsigned sapi;
    direction_t direction; /* of a command, which a UI frame always is */
    unsigned sequence;
    bool cipher_bit, has_mac, snapped;
} llc_frame_t;

typedef struct {
    bool reset, has_iov;
    uint32_t iov_ui;
} llc_xid_t;

/* False if the octets cannot be an LLC frame. None of these functions throws. */
bool llc_read(tvbuff_t *tvb, llc_frame_t *frame);
uint32_t llc_fcs(const uint8_t *octets, size_t length);
bool llc_fcs_holds(const uint8_t *octets, size_t length);
bool llc_frame_fcs_holds(const llc_frame_t *frame);
/* The information field of a UI frame, which ends before any MAC (5.5a). */
tvbuff_t *llc_information(tvbuff_t *tvb);
llc_xid_t llc_read_xid(const llc_frame_t *frame);
