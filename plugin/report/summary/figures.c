/* All that the summary counts, as one line of JSON, for the command. */
#include "report/summary/figures.h"

#include "base/zone.h"
#include "report/counts/outliers.h"
#include "report/incidents/telling.h"
#include "report/records/json.h"
#include "report/report.h"
#include "report/summary/hints.h"
#include "view/names.h"

/* Of one dimension. They keep the page small, whatever the capture. */
#define MOST_GROUPS 250
#define MOST_AREAS_OF_A_CAUSE 3

void put_counts(const sink_t *sink, const counts_t *counts)
{
    put_number(sink, "attempts", counts_total(counts));
    put_number(sink, "failed", counts_failed(counts));
    put_text(sink, "success", success_label(counts).text);
    put_mark(sink, "outcomes", VALUE_BEGIN_OBJECT);
    for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        put_number(sink, outcome_key(outcome), counts->outcomes[outcome]);
    put_mark(sink, NULL, VALUE_END_OBJECT);
}

static void put_figures(const sink_t *sink, const figures_t *figures)
{
    put_counts(sink, &figures->counts);
    put_number(sink, "times", figures->times);
    put_number(sink, "subscribers", figures->subscribers);
    put_number(sink, "squares", (int64_t)figures->squares);
    put_text(sink, "first", time_label(figures->first).text);
    put_text(sink, "last", time_label(figures->last).text);
    put_number(sink, "capture", figures->example.capture);
    put_number(sink, "frame", figures->example.frame);
}

static void put_cause(const sink_t *sink, const tally_t *tally, const group_t *cause, const GPtrArray *places)
{
    size_t length = strlen(cause->name);
    unsigned count = 0;
    put_text(sink, "party", cause_party(cause).text);
    put_text(sink, "name", cause_sentence(cause));
    put_text(sink, "grounds", cause_grounds(tally, cause).text);
    put_mark(sink, "areas", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < places->len; i++) {
        const group_t *place = places->pdata[i];
        if (strncmp(place->name, cause->name, length) != 0 || place->name[length] != '\t' ||
            count++ >= MOST_AREAS_OF_A_CAUSE)
            continue;
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_text(sink, "name", place->name + length + 1);
        put_number(sink, "times", place->figures.times);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
    put_number(sink, "area_count", count);
}

static void put_dimension(const sink_t *sink, const tally_t *tally, dimension_t dimension, const char *key)
{
    GPtrArray *ranked = groups_ranked(tally->by[dimension]);
    GPtrArray *places = dimension == BY_ROOT_CAUSE ? groups_ranked(tally->by[BY_ROOT_CAUSE_AND_AREA]) : NULL;
    bool of_findings = dimension >= BY_NOTE && dimension <= BY_ERROR;
    put_mark(sink, key, VALUE_BEGIN_OBJECT);
    put_number(sink, "known", g_hash_table_size(tally->by[dimension]));
    put_number(sink, "count", ranked->len);
    put_mark(sink, "groups", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < MIN(ranked->len, MOST_GROUPS); i++) {
        const group_t *group = ranked->pdata[i];
        const finding_kind_t *kind = of_findings ? finding_kind_named(group->name) : NULL;
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        if (places)
            put_cause(sink, tally, group, places);
        else
            put_text(sink, "name", group->name);
        put_text(sink, "summary", kind ? kind->summary : NULL);
        put_text(sink, "filter", kind ? kind->filter : NULL);
        put_figures(sink, &group->figures);
        json_put_raw(sink, "story", group->story);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
    put_mark(sink, NULL, VALUE_END_OBJECT);
    g_ptr_array_free(ranked, true);
    g_clear_pointer(&places, g_ptr_array_unref);
}

static void put_outliers(const sink_t *sink, const tally_t *tally)
{
    GArray *outliers = outliers_of(tally);
    put_mark(sink, "outliers", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < MIN(outliers->len, MOST_GROUPS); i++) {
        const outlier_t *outlier = &g_array_index(outliers, outlier_t, i);
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_text(sink, "kind", outlier->kind);
        put_text(sink, "name", outlier->group->name);
        put_text(sink, "text", outlier_text(outlier).text);
        put_figures(sink, &outlier->group->figures);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
    g_array_free(outliers, true);
}

static void put_incidents(const sink_t *sink, const tally_t *tally)
{
    const timeline_t *timeline = &tally->plain.timeline;
    GArray *incidents = chronicle_incidents(&tally->chronicle);
    put_mark(sink, "incidents", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < incidents->len; i++) {
        const incident_t *incident = &g_array_index(incidents, incident_t, i);
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        incident_write(sink, incident);
        put_number(sink, "first_interval", timeline_interval_of(timeline, incident->start));
        put_number(sink, "last_interval",
                   timeline_interval_of(timeline, incident->is_over ? incident->end : LATEST_TIME));
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
    g_array_unref(incidents);
}

static void put_rows(const sink_t *sink, const tally_t *tally)
{
    GArray *rows = tally_rows(tally);
    put_mark(sink, "rows", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < rows->len; i++) {
        const tally_row_t *row = &g_array_index(rows, tally_row_t, i);
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_text(sink, "name", row->name);
        json_put_raw(sink, "has_rate", row->has_rate ? "true" : "false");
        put_counts(sink, row->counts);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
    g_array_free(rows, true);
}

static void put_timeline(const sink_t *sink, const timeline_t *timeline)
{
    put_text(sink, "interval", duration_label(timeline->width * SECOND).text);
    put_number(sink, "worst_interval", timeline_worst(timeline));
    put_mark(sink, "intervals", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < timeline->count; i++) {
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_text(sink, "start", time_label(timeline_start_of(timeline, i)).text);
        put_counts(sink, &timeline->intervals[i]);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
}

void put_bands(const sink_t *sink, const response_times_t *times)
{
    static const nanos_t milliseconds[] = {100, 200, 500, 1000, 2000, 5000, 15000};
    uint64_t below = 0;
    put_seconds(sink, "sum", true, response_times_sum(times));
    put_number(sink, "answers", (int64_t)times->count);
    put_mark(sink, "bands", VALUE_BEGIN_LIST);
    for (size_t i = 0; i <= G_N_ELEMENTS(milliseconds); i++) {
        bool is_last = i == G_N_ELEMENTS(milliseconds);
        nanos_t limit = is_last ? INT64_MAX : milliseconds[i] * MILLISECOND;
        uint64_t within = response_times_within(times, limit);
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_seconds(sink, "up_to", !is_last, is_last ? 0 : limit);
        put_number(sink, "count", (int64_t)(within - below));
        put_mark(sink, NULL, VALUE_END_OBJECT);
        below = within;
    }
    put_mark(sink, NULL, VALUE_END_LIST);
}

static void put_response_times(const sink_t *sink, const response_times_t *times)
{
    put_mark(sink, "response_times", times->count > 0 ? VALUE_BEGIN_OBJECT : VALUE_NULL);
    if (times->count == 0)
        return;
    put_seconds(sink, "median", true, response_times_median(times));
    put_seconds(sink, "percentile_95", true, response_times_percentile(times, 95));
    put_seconds(sink, "maximum", true, response_times_percentile(times, 100));
    put_mark(sink, "percentiles", VALUE_BEGIN_LIST);
    for (unsigned percent = 1; percent <= 100; percent++)
        put_seconds(sink, NULL, true, response_times_percentile(times, percent));
    put_mark(sink, NULL, VALUE_END_LIST);
    put_bands(sink, times);
    put_mark(sink, "legs", VALUE_BEGIN_LIST);
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++) {
        const leg_share_t *leg = &times->legs[node];
        if (leg->procedures == 0)
            continue;
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_text(sink, "name", node_name(node));
        put_number(sink, "procedures", (int64_t)leg->procedures);
        put_seconds(sink, "mean", true, leg->in_leg / (nanos_t)leg->procedures);
        put_number(sink, "percent", leg->in_all > 0 ? (int64_t)(100 * (double)leg->in_leg / (double)leg->in_all) : 0);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
    put_mark(sink, NULL, VALUE_END_OBJECT);
}

static void put_capture(const sink_t *sink, const tally_t *tally)
{
    const capture_t *capture = &tally->plain.capture;
    GPtrArray *flaws = tally_flaws(tally);
    GPtrArray *hints = hints_for(capture, counts_total(&tally_all(tally)->counts) == 0);
    put_number(sink, "frames", (int64_t)capture->counts[COUNT_FRAMES]);
    put_text(sink, "from", time_label(capture->first).text);
    put_text(sink, "to", time_label(capture->last).text);
    put_number(sink, "batches", capture->last / BATCH - capture->first / BATCH + 1);
    put_text(sink, "zone", zone_name());
    put_text(sink, "duration", span_label(capture->last - capture->first).text);
    put_texts(sink, "flaws", flaws);
    put_texts(sink, "hints", hints);
    g_ptr_array_free(flaws, true);
    g_ptr_array_free(hints, true);
}

static void print(void *report)
{
    static const char *const keys[DIMENSION_COUNT] = {
        [BY_ROOT_CAUSE] = "root_causes",
        [BY_PARTY] = "parties",
        [BY_REJECT_CAUSE] = "reject_causes",
        [BY_MOVE] = "moves",
        [BY_AREA] = "areas",
        [BY_CELL] = "cells",
        [BY_RAN_NODE] = "ran_nodes",
        [BY_SGSN] = "sgsns",
        [BY_HOME_NETWORK] = "home_networks",
        [BY_MODEL] = "models",
        [BY_NOTE] = "notes",
        [BY_WARNING] = "warnings",
        [BY_ERROR] = "errors",
        [BY_RESTLESS_SUBSCRIBER] = "restless",
    };
    const tally_t *tally = report;
    const sink_t sink = json_begin(json_line_new());
    put_mark(&sink, "all", VALUE_BEGIN_OBJECT);
    put_figures(&sink, tally_all(tally));
    put_mark(&sink, NULL, VALUE_END_OBJECT);
    put_number(&sink, "subscribers", tally->plain.subscribers);
    put_number(&sink, "error_count", tally_findings(tally, SEVERITY_ERROR));
    put_number(&sink, "warning_count", tally_findings(tally, SEVERITY_WARNING));
    for (dimension_t dimension = 0; dimension < DIMENSION_COUNT; dimension++)
        if (keys[dimension])
            put_dimension(&sink, tally, dimension, keys[dimension]);
    put_incidents(&sink, tally);
    put_outliers(&sink, tally);
    put_rows(&sink, tally);
    put_timeline(&sink, &tally->plain.timeline);
    put_response_times(&sink, &tally->response_times);
    put_capture(&sink, tally);
    json_print(&sink);
    json_line_free(sink.context);
}

static void *make(void)
{
    return tally_new();
}

const report_kind_t figures_report = {.make = make, .print = print, .release = tally_free};
