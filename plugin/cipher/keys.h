/* The user's keys, from the gmm_rau_keys table and the key file. No message ever quotes a key. */
#pragma once

#include "cipher/key_text.h"

#include <epan/prefs.h>

typedef struct {
    const user_key_t *keys;
    size_t count;
} key_range_t;

void keys_register(module_t *module);
/* Reads the table and the file afresh, into file scope. */
void keys_load(void);

key_range_t keys_all(void);
/* Those given for exactly this IMSI, or with 0 for any subscriber. */
key_range_t keys_of(imsi_t imsi);
