/* The user's keys, from the gmm_rau_keys table and the key file. No message ever quotes a key. */
#pragma once

#include "cipher/key_text.h"

#include <epan/prefs.h>

typedef struct {
    const user_key_t *keys;
    size_t count;
} key_range_t;

typedef enum {
    NOT_OPENED,
    OPENED_BY_GIVEN_KEY,
    OPENED_BY_CAPTURED_KEY
} opener_t;

/* What the keys have done in this file. */
typedef struct {
    uint64_t given;         /* by the user */
    uint64_t frames_tried;  /* ciphered, with their FCS captured */
    uint64_t frames_opened; /* by a key of the user's */
    uint64_t frames_closed; /* that no key opened, not even one from the capture */
} key_counts_t;

void keys_register(module_t *module);
/* Reads the table and the file afresh, and starts the counts anew. */
void keys_load(void);

key_range_t keys_all(void);
/* Those given for this IMSI, with or without its leading zeros, or with 0 for any subscriber. */
key_range_t keys_of(imsi_t imsi);

/* The frames will be tried again. */
void keys_count_anew(void);
void keys_count_frame(opener_t opener);
key_counts_t keys_counts(void);
