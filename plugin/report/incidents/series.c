#include "report/incidents/series.h"

#include "report/counts/saving.h"
#include "spec/troubles.h"

static void free_place(void *data)
{
    place_t *place = data;
    g_array_unref(place->bins);
    g_array_unref(place->failures);
    g_array_unref(place->alarms);
    g_free(place);
}

series_t *series_new(void)
{
    series_t *series = g_new(series_t, 1);
    *series = (series_t){.places = g_ptr_array_new_with_free_func(free_place),
                         .by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    return series;
}

void series_free(series_t *series)
{
    g_hash_table_destroy(series->by_key);
    g_ptr_array_unref(series->places);
    g_free(series);
}

place_t *series_place(series_t *series, place_kind_t kind, const char *key)
{
    sentence_t full = {{(char)('0' + kind)}};
    g_strlcpy(full.text + 1, key, sizeof full.text - 1);
    place_t *place = g_hash_table_lookup(series->by_key, full.text);
    if (place)
        return place;
    place = g_new(place_t, 1);
    *place = (place_t){{.kind = kind},
                       g_array_new(false, false, sizeof(bin_t)),
                       g_array_new(false, false, sizeof(failure_t)),
                       g_array_new(false, false, sizeof(alarm_t))};
    g_ptr_array_add(series->places, place);
    g_hash_table_insert(series->by_key, g_strdup(full.text), place);
    return place;
}

/* How many members come no later. Failures and alarms begin with their time. */
static unsigned up_to(const GArray *array, nanos_t time, nanos_t (*time_at)(const GArray *array, unsigned index))
{
    unsigned count = array->len;
    if (count > 0 && time_at(array, count - 1) <= time)
        return count;
    for (unsigned least = 0; least < count;) {
        unsigned middle = (least + count) / 2;
        if (time_at(array, middle) <= time)
            least = middle + 1;
        else
            count = middle;
    }
    return count;
}

static nanos_t bin_time(const GArray *bins, unsigned index)
{
    return g_array_index(bins, bin_t, index).second * SECOND;
}

static nanos_t failure_time(const GArray *failures, unsigned index)
{
    return g_array_index(failures, failure_t, index).start;
}

static nanos_t alarm_time(const GArray *alarms, unsigned index)
{
    return g_array_index(alarms, alarm_t, index).from;
}

void place_count(place_t *place, bin_t more)
{
    unsigned count = up_to(place->bins, more.second * SECOND, bin_time);
    bin_t *bin = count > 0 ? &g_array_index(place->bins, bin_t, count - 1) : NULL;
    if (bin && bin->second == more.second)
        *bin = (bin_t){bin->second, bin->passed + more.passed, bin->other + more.other};
    else
        g_array_insert_vals(place->bins, count, &more, 1);
}

void place_add_failure(place_t *place, const failure_t *failure)
{
    place_count(place, (bin_t){.second = bin_of(failure->start)});
    g_array_insert_vals(place->failures, up_to(place->failures, failure->start, failure_time), failure, 1);
}

void place_add_alarm(place_t *place, const alarm_t *alarm)
{
    unsigned count = up_to(place->alarms, alarm->from, alarm_time);
    for (unsigned i = count; i > 0 && alarm_time(place->alarms, i - 1) == alarm->from; i--) {
        alarm_t *known = &g_array_index(place->alarms, alarm_t, i - 1);
        if (memcmp(&known->sign, &alarm->sign, sizeof alarm->sign) == 0) {
            known->to = alarm->to;
            return;
        }
    }
    g_array_insert_vals(place->alarms, count, alarm, 1);
}

static void let_go(place_t *place, nanos_t before)
{
    unsigned bins = up_to(place->bins, before - 1, bin_time);
    unsigned failures = up_to(place->failures, before - 1, failure_time);
    for (unsigned i = 0; i < bins; i++)
        place->facts.passed_before += g_array_index(place->bins, bin_t, i).passed;
    for (unsigned i = 0; i < failures; i++) {
        const failure_t *failure = &g_array_index(place->failures, failure_t, i);
        place->facts.failed_before[failure->party] += !failure->mark;
    }
    g_array_remove_range(place->bins, 0, bins);
    g_array_remove_range(place->failures, 0, failures);
    for (unsigned i = place->alarms->len; i > 0; i--)
        if (g_array_index(place->alarms, alarm_t, i - 1).to < before)
            g_array_remove_index(place->alarms, i - 1);
}

void series_let_go(series_t *series, nanos_t before)
{
    series->kept_from = before;
    for (unsigned i = 0; i < series->places->len; i++)
        let_go(series->places->pdata[i], before);
}

/* Each quark in a place. Another run of the plugin has other numbers for them. */
static void visit_texts(place_t *place, void (*visit)(GQuark *quark, GHashTable *texts), GHashTable *texts)
{
    visit(&place->facts.value, texts);
    visit(&place->facts.title, texts);
    for (unsigned i = 0; i < place->failures->len; i++) {
        failure_t *failure = &g_array_index(place->failures, failure_t, i);
        visit(&failure->cause, texts);
        visit(&failure->node.value, texts);
        visit(&failure->node.name, texts);
    }
    for (unsigned i = 0; i < place->alarms->len; i++) {
        visit(&g_array_index(place->alarms, alarm_t, i).node.value, texts);
        visit(&g_array_index(place->alarms, alarm_t, i).node.name, texts);
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is a visitor
static void collect_text(GQuark *quark, GHashTable *texts)
{
    if (*quark)
        g_hash_table_add(texts, GUINT_TO_POINTER(*quark));
}

static void renumber_text(GQuark *quark, GHashTable *texts)
{
    *quark = GPOINTER_TO_UINT(g_hash_table_lookup(texts, GUINT_TO_POINTER(*quark)));
}

static GVariant *save_array(GArray *array)
{
    return save_plain(array->data, (size_t)array->len * g_array_get_element_size(array));
}

GVariant *series_save(const series_t *series)
{
    GHashTable *used = g_hash_table_new(g_direct_hash, g_direct_equal);
    GVariantBuilder texts;
    GVariantBuilder places;
    GHashTableIter iterator;
    void *key = NULL;
    void *value = NULL;
    g_variant_builder_init(&texts, G_VARIANT_TYPE(TEXTS_TYPE));
    g_variant_builder_init(&places, G_VARIANT_TYPE(PLACES_TYPE));
    for (g_hash_table_iter_init(&iterator, series->by_key); g_hash_table_iter_next(&iterator, &key, &value);) {
        place_t *place = value;
        visit_texts(place, collect_text, used);
        g_variant_builder_add(&places, "(^ay@ay@ay@ay@ay)", key, save_plain(&place->facts, sizeof place->facts),
                              save_array(place->bins), save_array(place->failures), save_array(place->alarms));
    }
    for (g_hash_table_iter_init(&iterator, used); g_hash_table_iter_next(&iterator, &key, NULL);)
        g_variant_builder_add(&texts, "(u^ay)", GPOINTER_TO_UINT(key), text_of(GPOINTER_TO_UINT(key)));
    g_hash_table_destroy(used);
    return g_variant_new(SERIES_TYPE, &texts, &places, series->updates, series->latest);
}

/* Frees `saved`. */
static GArray *load_array(GVariant *saved, size_t size)
{
    size_t length = 0;
    const void *octets = g_variant_get_fixed_array(saved, &length, 1);
    GArray *array = g_array_append_vals(g_array_new(false, false, (unsigned)size), octets, (unsigned)(length / size));
    g_variant_unref(saved);
    return array;
}

static void add_place(place_t *sum, const place_t *more, uint32_t capture)
{
    if (!sum->facts.title || !sum->facts.hosts[1])
        sum->facts = (place_facts_t){sum->facts.kind,
                                     more->facts.value,
                                     more->facts.title,
                                     {more->facts.hosts[0], more->facts.hosts[1]},
                                     0,
                                     {0}};
    for (unsigned i = 0; i < more->bins->len; i++)
        place_count(sum, g_array_index(more->bins, bin_t, i));
    for (unsigned i = 0; i < more->failures->len; i++) {
        failure_t failure = g_array_index(more->failures, failure_t, i);
        failure.example.capture = capture;
        if (failure.subscriber >> 63)
            failure.subscriber |= (uint64_t)capture << 32;
        if (failure.party < PARTY_COUNT && failure.start >= 0 && failure.start <= LATEST_TIME)
            place_add_failure(sum, &failure);
    }
    for (unsigned i = 0; i < more->alarms->len; i++) {
        alarm_t alarm = g_array_index(more->alarms, alarm_t, i);
        alarm.sign.capture = capture;
        if (alarm.party < PARTY_COUNT && alarm.trouble < TROUBLE_COUNT && alarm.from >= 0 && alarm.from <= LATEST_TIME)
            place_add_alarm(sum, &alarm);
    }
}

void series_load(series_t *series, GVariant *saved, uint32_t capture)
{
    GHashTable *quarks = g_hash_table_new(g_direct_hash, g_direct_equal);
    GVariantIter *texts = NULL;
    GVariantIter *places = NULL;
    GVariant *parts[4];
    uint32_t number = 0;
    uint64_t updates = 0;
    nanos_t latest = 0;
    char *text = NULL;
    g_variant_get(saved, SERIES_TYPE, &texts, &places, &updates, &latest);
    series->updates += updates;
    series->latest = MAX(series->latest, latest);
    for (; g_variant_iter_next(texts, "(u^ay)", &number, &text); g_free(text))
        g_hash_table_insert(quarks, GUINT_TO_POINTER(number), GUINT_TO_POINTER(g_quark_from_string(text)));
    for (; g_variant_iter_next(places, "(^ay@ay@ay@ay@ay)", &text, &parts[0], &parts[1], &parts[2], &parts[3]);
         g_free(text)) {
        place_t *more = g_new(place_t, 1);
        *more = (place_t){.bins = load_array(parts[1], sizeof(bin_t)),
                          .failures = load_array(parts[2], sizeof(failure_t)),
                          .alarms = load_array(parts[3], sizeof(alarm_t))};
        bool fits = load_plain(parts[0], &more->facts, sizeof more->facts) && more->facts.kind <= PLACE_LEG && text[0];
        visit_texts(more, renumber_text, quarks);
        if (fits)
            add_place(series_place(series, more->facts.kind, text + 1), more, capture);
        free_place(more);
    }
    g_variant_iter_free(texts);
    g_variant_iter_free(places);
    g_hash_table_destroy(quarks);
}
