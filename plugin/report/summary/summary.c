/* The page that an engineer reads first. */
#include "base/zone.h"
#include "report/counts/odds.h"
#include "report/counts/outliers.h"
#include "report/incidents/telling.h"
#include "report/report.h"
#include "report/summary/hints.h"
#include "view/names.h"

#define TOP_AREAS 5
#define TOP_CAUSES 10
/* Beyond the top ones, causes are listed until they cover this share of the failures. */
#define SHARE_TO_COVER 0.9
#define MOST_INCIDENTS 20
#define MOST_FLAWS 20

#define say(...) fprintf(stdout, __VA_ARGS__)

static void end_with_example(const example_t *example)
{
    if (example->capture)
        say("  (frame %u of capture %u)\n", example->frame, example->capture);
    else
        say("  (frame %u)\n", example->frame);
}

static void say_name(const tally_t *tally G_GNUC_UNUSED, const group_t *group)
{
    say("%s", group->name);
}

static void say_cause(const tally_t *tally, const group_t *group)
{
    const sentence_t grounds = cause_grounds(tally, group);
    say("%-8s  %s", cause_party(group).text, cause_sentence(group));
    if (grounds.text[0])
        say(" [%s]", grounds.text);
}

static void say_party(const tally_t *tally, const group_t *group)
{
    const figures_t *figures = &group->figures;
    say("%-8s  %s of the failures, %u subscriber%s", group->name,
        rate_label((double)figures->times / tally_all(tally)->times).text, figures->subscribers,
        figures->subscribers == 1 ? "" : "s");
}

static void say_node(const tally_t *tally G_GNUC_UNUSED, const group_t *group)
{
    say("%-8s  %s", cause_party(group).text, cause_sentence(group));
}

static void say_finding(const tally_t *tally G_GNUC_UNUSED, const group_t *group)
{
    const finding_kind_t *kind = finding_kind_named(group->name);
    say("%-42s %s", kind ? kind->filter : group->name, kind ? kind->summary : "");
}

static void say_rate(const tally_t *tally G_GNUC_UNUSED, const group_t *group)
{
    const counts_t *counts = &group->figures.counts;
    say("%-42s of %u attempt%s, success %s", group->name, counts_total(counts), counts_total(counts) == 1 ? "" : "s",
        success_label(counts).text);
}

typedef struct {
    dimension_t dimension;
    unsigned most;
    const char *title;
    void (*say_group)(const tally_t *tally, const group_t *group);
} section_t;

static void print_section(const tally_t *tally, const section_t *section)
{
    GPtrArray *ranked = groups_ranked(tally->by[section->dimension]);
    bool of_causes = section->dimension == BY_ROOT_CAUSE;
    unsigned failures = tally_all(tally)->times;
    unsigned covered = 0;
    unsigned shown = 0;
    if (ranked->len > 0)
        say("\n%s\n", section->title);
    for (; shown < ranked->len && (shown < section->most || (of_causes && covered < SHARE_TO_COVER * failures));
         shown++) {
        const group_t *group = ranked->pdata[shown];
        covered += group->figures.times;
        say("  %6u  ", group->figures.times);
        section->say_group(tally, group);
        end_with_example(&group->figures.example);
    }
    if (ranked->len > shown && of_causes)
        say("          and %u more, with %s of the failures\n", ranked->len - shown,
            rate_label(1 - (double)covered / failures).text);
    else if (ranked->len > shown)
        say("          and %u more\n", ranked->len - shown);
    g_ptr_array_free(ranked, true);
}

static void print_incidents(const tally_t *tally)
{
    GArray *incidents = chronicle_incidents(&tally->chronicle);
    unsigned left_out = incidents_keep_worst(incidents, MOST_INCIDENTS) + tally->chronicle.dropped;
    if (incidents->len > 0)
        say("\nIncidents\n");
    for (unsigned i = 0; i < incidents->len; i++) {
        const incident_t *incident = &g_array_index(incidents, incident_t, i);
        say("  %6u  %-8s  %s\n%20s%s", incident->failures, party_key(incident->party), incident_times(incident).text,
            "", incident_gist(incident).text);
        if (incident->cause)
            say("\n%20s%s", "", text_of(incident->cause));
        end_with_example(&incident->example);
    }
    if (left_out > 0)
        say("          and %u more\n", left_out);
    g_array_unref(incidents);
}

static void print_outliers(const tally_t *tally)
{
    GArray *outliers = outliers_of(tally);
    if (outliers->len > 0)
        say("\nGroups that stand out\n");
    for (unsigned i = 0; i < MIN(outliers->len, TOP_AREAS); i++) {
        const outlier_t *outlier = &g_array_index(outliers, outlier_t, i);
        say("  %6u  %s", outlier->group->figures.times, outlier_text(outlier).text);
        end_with_example(&outlier->group->figures.example);
    }
    if (outliers->len > TOP_AREAS)
        say("          and %u more\n", outliers->len - TOP_AREAS);
    g_array_free(outliers, true);
}

static void print_outcomes(const tally_t *tally)
{
    GArray *rows = tally_rows(tally);
    say("\n%-23s %8s", "Outcomes", "attempts");
    for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        say("%s %6s", outcome == OUTCOME_CIPHERED ? " success |" : "", outcome_key(outcome));
    say("\n");
    for (unsigned i = 0; i < rows->len; i++) {
        const tally_row_t *row = &g_array_index(rows, tally_row_t, i);
        say("  %-21s %8u", row->name, counts_total(row->counts));
        for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
            if (outcome == OUTCOME_CIPHERED)
                say(" %7s |", row->has_rate ? success_label(row->counts).text : "-");
            say(" %*u", (int)MAX(strlen(outcome_key(outcome)), 6), row->counts->outcomes[outcome]);
        }
        say("\n");
    }
    g_array_free(rows, true);
}

static label_t seconds_label(nanos_t nanos)
{
    int64_t millis = (nanos + MILLISECOND / 2) / MILLISECOND;
    return label_printf("%" PRId64 ".%03d s", millis / 1000, (int)(millis % 1000));
}

static void print_response_times(const response_times_t *times)
{
    if (times->count > 0)
        say("\nResponse time: median %s, 95th percentile %s, maximum %s\n",
            seconds_label(response_times_median(times)).text, seconds_label(response_times_percentile(times, 95)).text,
            seconds_label(response_times_percentile(times, 100)).text);
}

static void print_quality(const tally_t *tally)
{
    GPtrArray *lines = tally_flaws(tally);
    if (lines->len > 0)
        say("\nQuality of the capture\n");
    unsigned most = MOST_FLAWS + quality_corrections(tally->quality);
    for (unsigned i = 0; i < MIN(lines->len, most); i++)
        say("  %s\n", (const char *)lines->pdata[i]);
    if (lines->len > most)
        say("  and %u more\n", lines->len - most);
    g_ptr_array_free(lines, true);
}

static void print_hints(const tally_t *tally)
{
    GPtrArray *hints = hints_for(&tally->plain.capture, counts_total(&tally_all(tally)->counts) == 0);
    for (unsigned i = 0; i < hints->len; i++)
        say("%s\n", (const char *)hints->pdata[i]);
    g_ptr_array_free(hints, true);
}

static void print_times(const tally_t *tally)
{
    const capture_t *capture = &tally->plain.capture;
    const timeline_t *timeline = &tally->plain.timeline;
    int worst = timeline_worst(timeline);
    if (capture->counts[COUNT_FRAMES] > 0)
        say("Time: %s to %s %s (%s)\n", time_label(capture->first).text, time_label(capture->last).text, zone_name(),
            span_label(capture->last - capture->first).text);
    if (worst != ABSENT && timeline->count > 1)
        say("Worst interval: %s from %s, with %u of %u attempts failed\n",
            duration_label(timeline->width * SECOND).text,
            time_label(timeline_start_of(timeline, (unsigned)worst)).text, counts_failed(&timeline->intervals[worst]),
            counts_total(&timeline->intervals[worst]));
}

static void print_head(const tally_t *tally)
{
    const counts_t *all = &tally_all(tally)->counts;
    say("GPRS routing area updates\n=========================\n");
    if (counts_total(all) == 0)
        say("No routing area update (RAU) was found.\n");
    else
        say("Procedures: %u, failed: %u, success: %s, subscribers: %u, not judged: %u\nErrors: %u, warnings: %u, "
            "notes: %u\n",
            counts_total(all), counts_failed(all), success_label(all).text, tally->plain.subscribers,
            counts_total(all) - counts_decided(all), tally_findings(tally, SEVERITY_ERROR),
            tally_findings(tally, SEVERITY_WARNING), tally_findings(tally, SEVERITY_NOTE));
    print_times(tally);
    print_hints(tally);
}

static void print(void *report)
{
    static const section_t parties = {BY_PARTY, PARTY_COUNT, "Failures by party", say_party};
    static const section_t nodes = {BY_NODE_BEHIND, TOP_CAUSES, "Failures by node behind the SGSN", say_node};
    static const section_t causes = {BY_ROOT_CAUSE, TOP_CAUSES, "Failures by root cause", say_cause};
    static const section_t notes = {BY_NOTE, FINDING_COUNT, "Notes", say_finding};
    static const section_t sections[] = {
        {BY_ERROR, FINDING_COUNT, "Errors, with the filter that shows them", say_finding},
        {BY_WARNING, FINDING_COUNT, "Warnings, with the filter that shows them (timeouts need -2 in tshark)",
         say_finding},
        {BY_REJECT_CAUSE, TOP_CAUSES, "Reject causes", say_name},
        {BY_RA_ONLY_CAUSE, TOP_CAUSES, "Combined updates accepted for the RA only", say_name},
        {BY_FAILED_LEG, TOP_AREAS, "Failures behind the SGSN", say_name},
        {BY_AREA, TOP_AREAS, "Routing areas with the most failures", say_rate},
        {BY_MOVE, TOP_AREAS, "Moves, old RA to new, with the most failures", say_rate},
        {BY_RESTLESS_SUBSCRIBER, TOP_AREAS, "Subscribers that loop or bounce", say_name},
    };
    const tally_t *tally = report;
    print_head(tally);
    print_incidents(tally);
    print_section(tally, &parties);
    print_section(tally, &causes);
    print_section(tally, &nodes);
    print_outliers(tally);
    FOR_EACH (section_t, section, sections)
        print_section(tally, section);
    if (counts_total(&tally_all(tally)->counts) > 0)
        print_outcomes(tally);
    print_response_times(&tally->response_times);
    print_quality(tally);
    print_section(tally, &notes);
}

static void *make(void)
{
    return tally_new();
}

const report_kind_t summary_report = {.make = make, .print = print, COUNTING_REPORT};
const report_kind_t total_report = {.make = make, .print = print, .release = tally_free};
