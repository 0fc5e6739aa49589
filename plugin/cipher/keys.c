#include "cipher/keys.h"

#include "base/lasting.h"
#include "cipher/key_file.h"

#include <epan/uat.h>

typedef struct {
    char *imsi, *key;
} key_row_t;

static key_row_t *rows;
static unsigned row_count;
static const char *key_file = "";
static wmem_array_t *loaded; /* sorted by IMSI */
static key_counts_t counts;

UAT_CSTRING_CB_DEF(rows, imsi, key_row_t)
UAT_CSTRING_CB_DEF(rows, key, key_row_t)

static callback_bool check_row(void *record, char **error)
{
    const key_row_t *row = record;
    user_key_t parsed;
    *error = g_strdup(key_parse(row->imsi, row->key, &parsed));
    return *error == NULL;
}

static void *copy_row(void *to, const void *from, size_t size G_GNUC_UNUSED)
{
    const key_row_t *row = from;
    *(key_row_t *)to = (key_row_t){g_strdup(row->imsi), g_strdup(row->key)};
    return to;
}

static void free_row(void *record)
{
    key_row_t *row = record;
    g_free(row->imsi);
    g_free(row->key);
}

void keys_register(module_t *module)
{
    static uat_field_t columns[] = {
        UAT_FLD_CSTRING(rows, imsi, "IMSI", "Empty for any subscriber"),
        UAT_FLD_CSTRING(rows, key, "Key", "Kc (16 hex digits) or Kc128 (32)"),
        UAT_END_FIELDS,
    };
    uat_t *table = uat_new("GPRS ciphering keys", sizeof(key_row_t), "gmm_rau_keys", true, &rows, &row_count,
                           UAT_AFFECTS_DISSECTION, NULL, copy_row, check_row, free_row, NULL, NULL, columns);
    prefs_register_uat_preference(module, "keys", "Ciphering keys", "Keys for GEA3 and GEA4 on Gb", table);
    prefs_register_filename_preference(module, "key_file", "Key file",
                                       "A text file with an IMSI and a key on each line", &key_file, false);
}

/* A spreadsheet drops leading zeros, so they make no difference. This drops the mark that counts them; 0 stays apart.
 */
static uint64_t as_number(imsi_t imsi)
{
    uint64_t mark = UINT64_C(1) << 60;
    while (mark > imsi)
        mark >>= 4;
    return imsi ? imsi - mark + 1 : 0;
}

static int by_imsi(const void *one, const void *other)
{
    uint64_t first = as_number(((const user_key_t *)one)->imsi);
    uint64_t second = as_number(((const user_key_t *)other)->imsi);
    return (first > second) - (first < second);
}

void keys_load(void)
{
    loaded = wmem_array_new(file_scope(), sizeof(user_key_t));
    for (unsigned i = 0; i < row_count; i++) {
        user_key_t parsed;
        if (!key_parse(rows[i].imsi, rows[i].key, &parsed))
            wmem_array_append_one(loaded, parsed);
    }
    counts = (key_counts_t){.given = wmem_array_get_count(loaded)};
    if (key_file && key_file[0])
        counts.given += key_file_read(key_file, loaded);
    wmem_array_sort(loaded, by_imsi);
}

key_range_t keys_all(void)
{
    return (key_range_t){wmem_array_get_raw(loaded), wmem_array_get_count(loaded)};
}

key_range_t keys_of(imsi_t imsi)
{
    key_range_t all = keys_all();
    const user_key_t wanted = {.imsi = imsi};
    const user_key_t *first = bsearch(&wanted, all.keys, all.count, sizeof wanted, by_imsi);
    if (!first)
        return (key_range_t){0};
    const user_key_t *end = first;
    while (first > all.keys && by_imsi(first - 1, &wanted) == 0)
        first--;
    while (end < all.keys + all.count && by_imsi(end, &wanted) == 0)
        end++;
    return (key_range_t){first, (size_t)(end - first)};
}

void keys_count_anew(void)
{
    counts = (key_counts_t){.given = counts.given};
}

void keys_count_frame(opener_t opener)
{
    counts.frames_tried++;
    counts.frames_opened += opener == OPENED_BY_GIVEN_KEY;
    counts.frames_closed += opener == NOT_OPENED;
}

key_counts_t keys_counts(void)
{
    return counts;
}
