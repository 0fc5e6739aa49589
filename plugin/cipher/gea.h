/* GEA3 and GEA4. The build takes gea_osmocom.c where it finds libosmogsm, and else gea_own.c. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define GEA3 3
#define GEA4 4
#define KC_LENGTH 8
#define KC128_LENGTH 16

/* Kc for GEA3, or Kc128 for GEA4. */
typedef struct {
    uint8_t octets[KC128_LENGTH];
    uint8_t length; /* 0 for no key */
} cipher_key_t;

typedef struct {
    uint32_t iov_ui, overflow;
    unsigned sapi, sequence;
    bool downlink;
} cipher_input_t;

/* False if the frame is too long. */
bool gea_keystream(const cipher_key_t *key, const cipher_input_t *input, uint8_t *stream, size_t length);
/* TS 33.102 6.8.1.2 and B.5. */
void gea_derive_keys(const uint8_t *ck, const uint8_t *ik, cipher_key_t *kc, cipher_key_t *kc128);
