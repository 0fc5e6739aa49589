/* Deciphers LLC UI frames (TS 44.064 annex A). */
#pragma once

#include "base/identity.h"
#include "carrier/llc.h"
#include "cipher/gea.h"
#include "spec/core_network.h"

/* What is known of one subscriber's ciphering. */
typedef struct {
    cipher_key_t working;        /* the last that opened a frame */
    cipher_key_t transferred[2]; /* Kc and Kc128 from the old SGSN */
    bool working_was_given;      /* by the user */
    cipher_key_t *spares;        /* of the vectors that the SGSN holds, the latest first */
    unsigned spare_count;
    uint32_t iov_ui, former_iov_ui;
    uint32_t wraps[2]; /* of N(U), by direction */
    int algorithm;     /* n for GEA/n, or ABSENT */
} cipher_t;

#define CIPHER_UNKNOWN ((cipher_t){.algorithm = ABSENT})

/* LLC starts afresh, with its default parameters (TS 44.064 8.4.2). */
void cipher_reset(cipher_t *cipher);
void cipher_take_xid(cipher_t *cipher, const llc_xid_t *xid);
void cipher_take_keys(cipher_t *cipher, const transferred_keys_t *keys);
void cipher_take_algorithm(cipher_t *cipher, int algorithm);
/* Keeps what decipher() found out in a copy of the state. */
void cipher_take_success(cipher_t *cipher, const cipher_t *found);

/* The plain frame, whose FCS holds, or NULL with the reason, a text that is never freed. */
tvbuff_t *decipher(wmem_allocator_t *scope, const llc_frame_t *frame, direction_t direction, imsi_t imsi,
                   cipher_t *cipher, const char **why_not);
