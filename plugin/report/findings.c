/* Every finding on a line of its own, in frame order: "frame: severity: name: text". */
#include "report/report.h"

typedef struct {
    uint32_t frame;
    const finding_t *finding;
} entry_t;

static void add_finding(void *report, const event_t *event, const finding_t *finding)
{
    const entry_t entry = {event->frame, finding};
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
    for (unsigned i = 0; i < entries->len; i++) {
        const entry_t *entry = &g_array_index(entries, entry_t, i);
        fprintf(stdout, "%u: %s: %s: %s\n", entry->frame, severity_name(entry->finding->severity),
                finding_kinds[entry->finding->id].name, finding_text(entry->finding).text);
    }
    g_array_set_size(entries, 0);
}

void *findings_new(void)
{
    return g_array_new(false, false, sizeof(entry_t));
}

static void release(void *report)
{
    g_array_free(report, true);
}

const report_kind_t findings_report = {.add_finding = add_finding, .end_batch = print_batch, .release = release};
