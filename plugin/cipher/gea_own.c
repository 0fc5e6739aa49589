/* GEA3 (TS 55.216) and GEA4 (TS 55.226), for a build without libosmogsm. */
#include "cipher/gea.h"
#include "cipher/kasumi.h"

#include <glib.h>
#include <string.h>

#define LONGEST_STREAM 1523
#define BLOCK_LENGTH 8
/* KGCORE's CA for GPRS, and the octet of its key modifier. */
#define PURPOSE_GPRS 0xFF
#define KEY_MODIFIER 0x55
/* The function code for Kc128. */
#define DERIVE_KC128 0x32

/* GSM 04.64 A.2.1, for a UI frame. */
static uint32_t frame_input(const cipher_input_t *input)
{
    return (input->iov_ui ^ ((UINT32_C(1) << 31) + (input->sapi << 27))) + input->sequence + input->overflow;
}

/* KGCORE. Its key is Kc128, or Kc twice. */
bool gea_keystream(const cipher_key_t *key, const cipher_input_t *input, uint8_t *stream, size_t length)
{
    if (length > LONGEST_STREAM)
        return false;
    uint8_t whole[KASUMI_KEY_LENGTH];
    uint8_t modified[KASUMI_KEY_LENGTH];
    for (size_t i = 0; i < KASUMI_KEY_LENGTH; i++) {
        whole[i] = key->octets[key->length == KC_LENGTH ? i % KC_LENGTH : i];
        modified[i] = whole[i] ^ KEY_MODIFIER;
    }
    kasumi_t kasumi = kasumi_with_key(modified);
    uint64_t start = kasumi_encrypt(&kasumi, (uint64_t)frame_input(input) << 32 | (uint64_t)input->downlink << 26 |
                                                 PURPOSE_GPRS << 16);
    kasumi = kasumi_with_key(whole);
    uint64_t block = 0;
    for (size_t i = 0; i < length; i++) {
        if (i % BLOCK_LENGTH == 0)
            block = kasumi_encrypt(&kasumi, start ^ (i / BLOCK_LENGTH) ^ block);
        stream[i] = (uint8_t)(block >> (56 - 8 * (i % BLOCK_LENGTH)));
    }
    return true;
}

void gea_derive_keys(const uint8_t *ck, const uint8_t *ik, cipher_key_t *kc, cipher_key_t *kc128)
{
    uint8_t both[2 * KC128_LENGTH];
    memcpy(both, ck, KC128_LENGTH);
    memcpy(both + KC128_LENGTH, ik, KC128_LENGTH);
    *kc = (cipher_key_t){.length = KC_LENGTH};
    for (size_t i = 0; i < sizeof both; i++)
        kc->octets[i % KC_LENGTH] ^= both[i];

    uint8_t digest[32];
    gsize size = sizeof digest;
    GHmac *hmac = g_hmac_new(G_CHECKSUM_SHA256, both, sizeof both);
    g_hmac_update(hmac, &(const uint8_t){DERIVE_KC128}, 1);
    g_hmac_get_digest(hmac, digest, &size);
    g_hmac_unref(hmac);
    memcpy(kc128->octets, digest, KC128_LENGTH);
    kc128->length = KC128_LENGTH;
}
