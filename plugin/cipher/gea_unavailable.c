/* Takes the place of gea.c where libosmogsm is not found. */
#include "cipher/gea.h"

bool gea_available(void)
{
    return false;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is gea.c's
bool gea_keystream(const cipher_key_t *key, const cipher_input_t *input, uint8_t *stream, size_t length)
{
    (void)key, (void)input, (void)stream, (void)length;
    return false;
}

void gea_derive_keys(const uint8_t *ck, const uint8_t *ik, cipher_key_t *kc, cipher_key_t *kc128)
{
    (void)ck, (void)ik, (void)kc, (void)kc128;
}
