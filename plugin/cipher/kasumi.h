/* The block cipher KASUMI (TS 35.202). */
#pragma once

#include <stdint.h>

#define KASUMI_KEY_LENGTH 16
#define KASUMI_ROUNDS 8

/* The subkeys of each round, by their names there. */
typedef struct {
    struct kasumi_round {
        uint16_t kl[2], ko[3], ki[3];
    } rounds[KASUMI_ROUNDS];
} kasumi_t;

kasumi_t kasumi_with_key(const uint8_t *key);
uint64_t kasumi_encrypt(const kasumi_t *kasumi, uint64_t block);
