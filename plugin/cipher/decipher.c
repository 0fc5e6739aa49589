#include "cipher/decipher.h"

#include "base/lasting.h"
#include "cipher/keys.h"
#include "spec/gmm.h"

/* The bounds of the search, for one frame. Each trial has a chance of 2^-27 to pass by accident. */
#define MAX_TRIALS 2048
#define MAX_WRAPS 128
#define DEFAULT_IOV_UI 0

typedef struct {
    const llc_frame_t *frame;
    direction_t direction;
    cipher_t *cipher;
    uint8_t *plain;
    uint32_t iov_ui;
    unsigned trials;
    bool stopped;         /* a trial was left out for the limit */
    bool tried_every_key; /* with the expected counter */
} search_t;

static void set_iov_ui(cipher_t *cipher, uint32_t iov_ui)
{
    if (cipher->iov_ui != iov_ui && cipher->iov_ui != DEFAULT_IOV_UI)
        cipher->former_iov_ui = cipher->iov_ui;
    cipher->iov_ui = iov_ui;
}

void cipher_reset(cipher_t *cipher)
{
    set_iov_ui(cipher, DEFAULT_IOV_UI);
    cipher->wraps[UPLINK] = cipher->wraps[DOWNLINK] = 0;
}

/* One IOV-UI serves all the SAPIs of an MS. */
void cipher_take_xid(cipher_t *cipher, const llc_xid_t *xid)
{
    if (xid->reset)
        cipher_reset(cipher);
    if (xid->has_iov)
        set_iov_ui(cipher, xid->iov_ui);
}

/* Fills in Kc, and Kc128 too for a quintuplet. Returns how many keys that is. */
static unsigned derive(const vector_keys_t *vector, cipher_key_t *keys)
{
    if (vector->has_ck && vector->has_ik) {
        gea_derive_keys(vector->ck, vector->ik, &keys[0], &keys[1]);
        return 2;
    }
    if (vector->has_kc) {
        keys[0].length = KC_LENGTH;
        memcpy(keys[0].octets, vector->kc, KC_LENGTH);
    }
    return vector->has_kc;
}

/* The SGSN may still use an older vector. */
static void take_spares(cipher_t *cipher, const transferred_keys_t *keys)
{
    cipher_key_t all[2 * MOST_VECTORS] = {0};
    unsigned count = 0;
    for (unsigned i = 0; i < keys->spare_count; i++)
        count += derive(&keys->spares[i], all + count);
    for (unsigned i = 0; i < cipher->spare_count && count < G_N_ELEMENTS(all); i++)
        all[count++] = cipher->spares[i];
    wmem_free(lasting_scope(), cipher->spares);
    cipher->spares = wmem_memdup(lasting_scope(), all, count * sizeof *all);
    cipher->spare_count = count;
}

void cipher_take_keys(cipher_t *cipher, const transferred_keys_t *keys)
{
    derive(&keys->in_use, cipher->transferred);
    if (keys->spare_count > 0)
        take_spares(cipher, keys);
    if (keys->algorithm != ABSENT)
        cipher->algorithm = keys->algorithm;
}

void cipher_take_algorithm(cipher_t *cipher, int algorithm)
{
    cipher->algorithm = algorithm;
}

void cipher_take_success(cipher_t *cipher, const cipher_t *found)
{
    cipher->working = found->working;
    cipher->working_was_given = found->working_was_given;
    set_iov_ui(cipher, found->iov_ui);
    memcpy(cipher->wraps, found->wraps, sizeof cipher->wraps);
    if (cipher->algorithm == ABSENT)
        cipher->algorithm = found->algorithm;
}

static bool opens(search_t *search, const cipher_key_t *key, uint32_t wraps)
{
    const llc_frame_t *frame = search->frame;
    if (key->length == 0)
        return false;
    search->stopped = search->trials == MAX_TRIALS;
    if (search->stopped)
        return false;
    search->trials++;
    const cipher_input_t input = {search->iov_ui, wraps * LLC_SEQUENCE_MODULUS, frame->sapi, frame->sequence,
                                  search->direction == DOWNLINK};
    unsigned length = tvb_captured_length(frame->tvb);
    const uint8_t *ciphered = tvb_get_ptr(frame->tvb, 0, (int)length);
    memset(search->plain, 0, LLC_UI_HEADER);
    if (!gea_keystream(key, &input, search->plain + LLC_UI_HEADER, length - LLC_UI_HEADER))
        return false;
    for (unsigned i = 0; i < length; i++)
        search->plain[i] ^= ciphered[i];
    unsigned protocol = search->plain[LLC_UI_HEADER] & 0xF;
    if ((protocol != PROTOCOL_GMM && protocol != PROTOCOL_SM) || !llc_fcs_holds(search->plain, length))
        return false;
    search->cipher->working = *key;
    search->cipher->iov_ui = search->iov_ui;
    search->cipher->wraps[search->direction] = wraps;
    search->cipher->algorithm = key->length == KC_LENGTH ? GEA3 : GEA4;
    return true;
}

static bool any_key_opens(search_t *search, const key_range_t ranges[2], uint32_t wraps)
{
    const cipher_t *cipher = search->cipher;
    if (opens(search, &cipher->working, wraps) || opens(search, &cipher->transferred[0], wraps) ||
        opens(search, &cipher->transferred[1], wraps))
        return true;
    for (unsigned i = 0; i < cipher->spare_count; i++)
        if (opens(search, &cipher->spares[i], wraps))
            return true;
    for (const key_range_t *range = ranges; range < ranges + 2; range++)
        for (size_t i = 0; i < range->count && !search->stopped; i++)
            if (opens(search, &range->keys[i].key, wraps))
                return true;
    return false;
}

/* An XID may have missed the MS, a reset may have missed the capture, and an SGSN may keep its value over an attach. */
static bool another_iov_opens(search_t *search, const key_range_t ranges[2], uint32_t wraps)
{
    const cipher_t *cipher = search->cipher;
    search->iov_ui = cipher->former_iov_ui;
    if (search->iov_ui != cipher->iov_ui && search->iov_ui != DEFAULT_IOV_UI && any_key_opens(search, ranges, wraps))
        return true;
    search->iov_ui = DEFAULT_IOV_UI;
    if (search->iov_ui != cipher->iov_ui && any_key_opens(search, ranges, 0))
        return true;
    search->iov_ui = cipher->iov_ui;
    return false;
}

/* The overflow counter most likely stands still or has just gone up. Failing that, the capture began late. */
static bool search_state(search_t *search, const key_range_t ranges[2])
{
    uint32_t expected = search->cipher->wraps[search->direction];
    if (any_key_opens(search, ranges, expected))
        return true;
    search->tried_every_key = !search->stopped;
    if (any_key_opens(search, ranges, expected + 1) || another_iov_opens(search, ranges, expected))
        return true;
    for (uint32_t wraps = 0; wraps < MAX_WRAPS && search->trials > 0; wraps++)
        if (wraps != expected && wraps != expected + 1 && any_key_opens(search, ranges, wraps))
            return true;
    return false;
}

static const char *reason(const search_t *search)
{
    int algorithm = search->cipher->algorithm;
    if (algorithm > 0 && algorithm != GEA3 && algorithm != GEA4)
        return g_intern_string(label_printf("it uses GEA%d, which the plugin cannot decipher", algorithm).text);
    if (search->frame->snapped)
        return "the snap length cut off the FCS that would prove a key";
    if (search->trials == 0)
        return "there is no key for this subscriber";
    if (!search->tried_every_key)
        return "the search stopped at its limit of " G_STRINGIFY(
            MAX_TRIALS) " trials, before every key was tried; give fewer keys";
    if (search->stopped)
        return "no key fits the expected overflow counter, and the search stopped at its limit of " G_STRINGIFY(
            MAX_TRIALS) " trials; give fewer keys";
    return algorithm > 0 ? "wrong key: no key given makes the FCS hold"
                         : "wrong key, or an algorithm or IOV-UI that is not captured";
}

static bool same_key(const cipher_key_t *one, const cipher_key_t *other)
{
    return one->length == other->length && memcmp(one->octets, other->octets, one->length) == 0;
}

/* The capture may hold the same key, and then that copy is found first. */
static bool is_among(const cipher_key_t *key, const key_range_t ranges[2])
{
    for (const key_range_t *range = ranges; range < ranges + 2; range++)
        for (size_t i = 0; i < range->count; i++)
            if (same_key(key, &range->keys[i].key))
                return true;
    return false;
}

static bool search_and_count(search_t *search, const key_range_t ranges[2])
{
    cipher_t *cipher = search->cipher;
    const cipher_key_t former = cipher->working;
    if (!search_state(search, ranges)) {
        keys_count_frame(NOT_OPENED);
        return false;
    }
    if (!same_key(&former, &cipher->working))
        cipher->working_was_given = is_among(&cipher->working, ranges);
    keys_count_frame(cipher->working_was_given ? OPENED_BY_GIVEN_KEY : OPENED_BY_CAPTURED_KEY);
    return true;
}

tvbuff_t *decipher(wmem_allocator_t *scope, const llc_frame_t *frame, direction_t direction, imsi_t imsi,
                   cipher_t *cipher, const char **why_not)
{
    unsigned length = tvb_captured_length(frame->tvb);
    search_t search = {.frame = frame,
                       .direction = direction,
                       .cipher = cipher,
                       .plain = wmem_alloc(scope, length),
                       .iov_ui = cipher->iov_ui};
    const key_range_t ranges[2] = {imsi ? keys_of(imsi) : keys_all(), imsi ? keys_of(0) : (key_range_t){0}};
    /* The algorithm last seen does not narrow the search: a lost authentication may have changed it. */
    if (!frame->snapped && search_and_count(&search, ranges))
        return tvb_new_child_real_data(frame->tvb, search.plain, length, (int)length);
    *why_not = reason(&search);
    return NULL;
}
