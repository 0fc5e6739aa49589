/* GEA3 and GEA4 from libosmogsm. Its headers clash with epan's, so this file includes none of those. */
#include "cipher/gea.h"

#include <osmocom/crypt/auth.h>
#include <osmocom/crypt/gprs_cipher.h>
#include <osmocom/crypt/kdf.h>

bool gea_keystream(const cipher_key_t *key, const cipher_input_t *input, uint8_t *stream, size_t length)
{
    cipher_key_t writable = *key;
    uint32_t iv = gprs_cipher_gen_input_ui(input->iov_ui, (uint8_t)input->sapi, input->sequence, input->overflow);
    return length <= GSM0464_CIPH_MAX_BLOCK &&
           gprs_cipher_run(stream, (uint16_t)length, key->length == KC_LENGTH ? GPRS_ALGO_GEA3 : GPRS_ALGO_GEA4,
                           writable.octets, iv, input->downlink ? GPRS_CIPH_SGSN2MS : GPRS_CIPH_MS2SGSN) == 0;
}

void gea_derive_keys(const uint8_t *ck, const uint8_t *ik, cipher_key_t *kc, cipher_key_t *kc128)
{
    osmo_auth_c3(kc->octets, ck, ik);
    kc->length = KC_LENGTH;
    osmo_kdf_kc128(ck, ik, kc128->octets);
    kc128->length = KC128_LENGTH;
}
