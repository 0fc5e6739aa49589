/* Every finding on a line of its own, in frame order: as "frame: severity: name: text", or in JSON. The latter ends
 * with a line that says how many procedures could be judged. */
#include "report/counts/groups.h"
#include "report/records/json.h"
#include "report/records/record.h"
#include "report/report.h"
#include "report/summary/hints.h"

typedef struct {
    uint32_t frame;
    char *line;
} entry_t;

typedef struct {
    GArray *entries;
    counts_t counts;
    capture_t capture;
} findings_t;

static void add_line(findings_t *findings, const finding_t *finding, char *line)
{
    g_array_append_vals(findings->entries, &(entry_t){finding->frame, line}, 1);
}

static void add_as_text(void *report, const finding_t *finding)
{
    add_line(report, finding,
             g_strdup_printf("%u: %s: %s: %s\n", finding->frame, severity_name(finding->severity),
                             finding_kinds[finding->id].name, finding_text(finding).text));
}

static void add_as_json(void *report, const finding_t *finding)
{
    const sink_t sink = json_begin(json_line_new());
    record_write_finding(&sink, finding);
    put_number(&sink, "procedure", finding->procedure);
    add_line(report, finding, g_string_free(g_string_append(sink.context, "}\n"), false));
}

static void count_procedure(void *report, const procedure_t *procedure, verdict_t verdict G_GNUC_UNUSED)
{
    ((findings_t *)report)->counts.outcomes[procedure_outcome(procedure)]++;
}

static int by_frame(const void *one, const void *other)
{
    uint32_t first = ((const entry_t *)one)->frame;
    uint32_t second = ((const entry_t *)other)->frame;
    return (first > second) - (first < second);
}

static void print_batch(void *report)
{
    findings_t *findings = report;
    GArray *entries = findings->entries;
    g_array_sort(entries, by_frame);
    for (unsigned i = 0; i < entries->len; i++)
        fputs(g_array_index(entries, entry_t, i).line, stdout);
    g_array_set_size(entries, 0);
    findings->capture = capture_sum(findings->capture, capture_so_far());
}

static void print_counts(void *report)
{
    const findings_t *findings = report;
    const sink_t sink = json_begin(json_line_new());
    GPtrArray *reasons = g_ptr_array_new_with_free_func(g_free);
    if (counts_total(&findings->counts) == 0)
        hints_add_reasons(reasons, &findings->capture);
    put_number(&sink, "judged", counts_decided(&findings->counts));
    put_number(&sink, "ciphered", findings->counts.outcomes[OUTCOME_CIPHERED]);
    put_number(&sink, "open", findings->counts.outcomes[OUTCOME_OPEN]);
    put_texts(&sink, "why_none", reasons);
    json_print(&sink);
    json_line_free(sink.context);
    g_ptr_array_free(reasons, true);
}

static void clear_entry(void *entry)
{
    g_free(((entry_t *)entry)->line);
}

static void *make(void)
{
    findings_t *findings = g_new0(findings_t, 1);
    findings->entries = g_array_new(false, false, sizeof(entry_t));
    g_array_set_clear_func(findings->entries, clear_entry);
    return findings;
}

static void release(void *report)
{
    g_array_free(((findings_t *)report)->entries, true);
    g_free(report);
}

const report_kind_t findings_report = {
    .make = make, .add_finding = add_as_text, .end_batch = print_batch, .release = release};
const report_kind_t verdicts_report = {.make = make,
                                       .add_procedure = count_procedure,
                                       .add_finding = add_as_json,
                                       .end_batch = print_batch,
                                       .print = print_counts,
                                       .release = release};
