#include "report/counts/totals.h"

#include "report/counts/saving.h"
#include "report/report.h"

/* The groups of each dimension, the plain part, the response times, the series, and whether that is of a selection. */
#define TALLY_TYPE "(aa(ayayay)ay(a(uu)ay)" SERIES_TYPE "u)"

static void print_tally(void *data)
{
    tally_t *tally = data;
    GVariant *dimensions[DIMENSION_COUNT];
    GPtrArray *flaws = quality_lines(tally->quality);
    for (unsigned i = 0; i < flaws->len; i++)
        group_take(group_in(tally->by[BY_FLAW], flaws->pdata[i]), 0, 0);
    for (dimension_t dimension = 0; dimension < DIMENSION_COUNT; dimension++)
        dimensions[dimension] = groups_save(tally->by[dimension]);
    GVariant *parts[] = {g_variant_new_array(NULL, dimensions, DIMENSION_COUNT),
                         save_plain(&tally->plain, sizeof tally->plain), response_times_save(&tally->response_times),
                         series_save(tally->chronicle.series), g_variant_new_uint32(tally->chronicle.scope)};
    GVariant *saved = g_variant_ref_sink(g_variant_new_tuple(parts, G_N_ELEMENTS(parts)));
    char *line = g_base64_encode(g_variant_get_data(saved), g_variant_get_size(saved));
    fprintf(stdout, "tally %s\n", line);
    g_free(line);
    g_variant_unref(saved);
    g_ptr_array_free(flaws, true);
}

static bool add_saved(tally_t *sum, GVariant *saved, uint32_t capture)
{
    GVariant *dimensions = g_variant_get_child_value(saved, 0);
    GVariant *times = g_variant_get_child_value(saved, 2);
    GVariant *series = g_variant_get_child_value(saved, 3);
    tally_t more = {0};
    bool fits = load_plain(g_variant_get_child_value(saved, 1), &more.plain, sizeof more.plain) &&
                g_variant_n_children(dimensions) == DIMENSION_COUNT;
    for (dimension_t dimension = 0; fits && dimension < DIMENSION_COUNT; dimension++) {
        GVariant *groups = g_variant_get_child_value(dimensions, dimension);
        groups_load(sum->by[dimension], groups, capture);
        g_variant_unref(groups);
    }
    if (fits) {
        more.plain.capture.first_abandoned = 0; /* the number would not say of which capture */
        sum->plain.subscribers += more.plain.subscribers;
        sum->plain.scope_is_biased |= more.plain.scope_is_biased;
        sum->plain.capture = capture_sum(sum->plain.capture, &more.plain.capture);
        timeline_add(&sum->plain.timeline, &more.plain.timeline);
        response_times_load(&sum->response_times, times);
        series_load(sum->chronicle.series, series, capture);
        g_variant_get_child(saved, 4, "u", &more.chronicle.scope);
        sum->chronicle.scope |= more.chronicle.scope;
    }
    g_variant_unref(series);
    g_variant_unref(dimensions);
    g_variant_unref(times);
    return fits;
}

static bool add_line(tally_t *sum, const char *line, uint32_t capture)
{
    size_t size = 0;
    if (!g_str_has_prefix(line, "tally "))
        return false;
    uint8_t *octets = g_base64_decode(line + strlen("tally "), &size);
    GVariant *saved =
        g_variant_ref_sink(g_variant_new_from_data(G_VARIANT_TYPE(TALLY_TYPE), octets, size, false, g_free, octets));
    bool fits = add_saved(sum, saved, capture);
    g_variant_unref(saved);
    return fits;
}

GString *totals_load(void *tally, const char *path)
{
    char *text = NULL;
    if (!path || !g_file_get_contents(path, &text, NULL, NULL))
        return g_string_new("a comma and a readable file of tallies must follow");
    char **lines = g_strsplit(text, "\n", 0);
    bool fits = true;
    for (uint32_t i = 0; lines[i] && fits; i++)
        fits = !lines[i][0] || add_line(tally, lines[i], i + 1);
    g_strfreev(lines);
    g_free(text);
    return fits ? NULL : g_string_new("a line of the file is no tally of this build of the plugin");
}

static void *make(void)
{
    tally_t *tally = tally_new();
    tally->keeps_stories = true;
    return tally;
}

const report_kind_t tally_report = {.make = make, .print = print_tally, COUNTING_REPORT};
