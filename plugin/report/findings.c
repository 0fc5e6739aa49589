/* Every finding on a line of its own, in frame order: "frame: severity: name: text". */
#include "report/report.h"

typedef struct {
    uint32_t frame;
    char *line;
} entry_t;

static void add_finding(void *report, const finding_t *finding)
{
    const entry_t entry = {finding->frame,
                           g_strdup_printf("%u: %s: %s: %s\n", finding->frame, severity_name(finding->severity),
                                           finding_kinds[finding->id].name, finding_text(finding).text)};
    g_array_append_val((GArray *)report, entry);
}

static int by_frame(const void *one, const void *other)
{
    uint32_t first = ((const entry_t *)one)->frame;
    uint32_t second = ((const entry_t *)other)->frame;
    return (first > second) - (first < second);
}

static void print_batch(void *report)
{
    GArray *entries = report;
    g_array_sort(entries, by_frame);
    for (unsigned i = 0; i < entries->len; i++)
        fputs(g_array_index(entries, entry_t, i).line, stdout);
    g_array_set_size(entries, 0);
}

static void clear_entry(void *entry)
{
    g_free(((entry_t *)entry)->line);
}

static void *make(void)
{
    GArray *entries = g_array_new(false, false, sizeof(entry_t));
    g_array_set_clear_func(entries, clear_entry);
    return entries;
}

static void release(void *report)
{
    g_array_free(report, true);
}

const report_kind_t findings_report = {
    .make = make, .add_finding = add_finding, .end_batch = print_batch, .release = release};
