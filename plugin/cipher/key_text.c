#include "cipher/key_text.h"

static const char *parse_hex(const char *hex, cipher_key_t *key)
{
    unsigned digits = 0;
    *key = (cipher_key_t){0};
    for (const char *at = hex; *at; at++) {
        if (digits % 2 == 0 && at[0] == '0' && g_ascii_tolower(at[1]) == 'x') {
            at++;
        } else if (g_ascii_isxdigit(*at)) {
            if (digits < 2 * KC128_LENGTH)
                key->octets[digits / 2] |= (uint8_t)(g_ascii_xdigit_value(*at) << (digits % 2 ? 0 : 4));
            digits++;
        } else if (!strchr(" \t:-", *at)) {
            return "the key has a character that is not a hex digit";
        }
    }
    if (digits != 2 * KC_LENGTH && digits != 2 * KC128_LENGTH)
        return "the key must have 16 hex digits (Kc) or 32 (Kc128)";
    key->length = (uint8_t)(digits / 2);
    return NULL;
}

const char *key_parse(const char *imsi, const char *hex, user_key_t *parsed)
{
    char *trimmed = g_strstrip(g_strdup(imsi ? imsi : ""));
    parsed->imsi = imsi_parse(trimmed);
    bool imsi_wrong = trimmed[0] && !parsed->imsi;
    g_free(trimmed);
    return imsi_wrong ? "the IMSI must have 6 to 15 decimal digits, or be empty"
                      : parse_hex(hex ? hex : "", &parsed->key);
}
