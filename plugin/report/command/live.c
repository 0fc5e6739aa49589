/* The summary of a stream. Meanwhile it says when an incident begins and ends, and what the totals are. */
#include "report/incidents/telling.h"
#include "report/records/json.h"
#include "report/report.h"
#include "report/summary/figures.h"
#include "view/names.h"

/* Of real time, however fast the stream is. */
#define BETWEEN_TOTALS (G_USEC_PER_SEC / 2)

/* A run has one such report. */
static struct {
    GArray *open; /* of incident_t, as last seen */
    unsigned begun[PARTY_COUNT];
    int64_t last_totals;
} live;

static sink_t begin_line(const char *word)
{
    fprintf(stdout, "%s ", word);
    return json_begin(json_line_new());
}

static void end_line(const sink_t *sink)
{
    json_print(sink);
    json_line_free(sink->context);
    fflush(stdout);
}

static void announce(const incident_t *incident, const char *news)
{
    const sink_t sink = begin_line("incident");
    put_text(&sink, "news", news);
    incident_write(&sink, incident);
    end_line(&sink);
}

static void follow_incidents(const chronicle_t *chronicle, uint32_t marks_before)
{
    GArray *all = chronicle_incidents(chronicle);
    GArray *open = g_array_new(false, false, sizeof(incident_t));
    for (unsigned i = 0; i < all->len; i++) {
        const incident_t *incident = &g_array_index(all, incident_t, i);
        bool was_open = incident_with_mark(live.open, incident->mark);
        bool begins = !was_open && (incident->mark > marks_before || !incident->is_over);
        live.begun[incident->party] += incident->mark > marks_before;
        if (begins)
            announce(incident, "begins");
        if (incident->is_over && (was_open || begins))
            announce(incident, "ends");
        if (!incident->is_over)
            g_array_append_vals(open, incident, 1);
    }
    /* It has turned out to be part of another, or no more than chance. */
    for (unsigned i = 0; i < live.open->len; i++)
        if (!incident_with_mark(all, g_array_index(live.open, incident_t, i).mark))
            announce(&g_array_index(live.open, incident_t, i), "is withdrawn");
    g_array_unref(live.open);
    g_array_unref(all);
    live.open = open;
}

static void put_parties(const sink_t *sink, const tally_t *tally)
{
    put_mark(sink, "parties", VALUE_BEGIN_OBJECT);
    for (party_t party = 0; party < PARTY_COUNT; party++) {
        const group_t *group = g_hash_table_lookup(tally->by[BY_PARTY], party_key(party));
        unsigned open = 0;
        for (unsigned i = 0; i < live.open->len; i++)
            open += g_array_index(live.open, incident_t, i).party == party;
        put_mark(sink, party_key(party), VALUE_BEGIN_OBJECT);
        put_number(sink, "failures", group ? group->figures.times : 0);
        put_number(sink, "incidents", live.begun[party]);
        put_number(sink, "open_incidents", open);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_OBJECT);
}

static void put_findings(const sink_t *sink, const tally_t *tally, severity_t severity)
{
    GPtrArray *ranked = groups_ranked(tally->by[dimension_of_findings(severity)]);
    put_mark(sink, severity_name(severity), VALUE_BEGIN_OBJECT);
    for (unsigned i = 0; i < ranked->len; i++)
        put_number(sink, ((const group_t *)ranked->pdata[i])->name, ((const group_t *)ranked->pdata[i])->figures.times);
    put_mark(sink, NULL, VALUE_END_OBJECT);
    g_ptr_array_free(ranked, true);
}

static void print_totals(const tally_t *tally)
{
    const sink_t sink = begin_line("totals");
    put_counts(&sink, &tally_all(tally)->counts);
    put_parties(&sink, tally);
    put_mark(&sink, "findings", VALUE_BEGIN_OBJECT);
    for (severity_t severity = SEVERITY_NOTE; severity <= SEVERITY_ERROR; severity++)
        put_findings(&sink, tally, severity);
    put_mark(&sink, NULL, VALUE_END_OBJECT);
    put_bands(&sink, &tally->response_times);
    end_line(&sink);
    live.last_totals = g_get_monotonic_time();
}

static void pass_time(void *report)
{
    tally_t *tally = report;
    uint32_t marks = tally->chronicle.series->marks;
    if (chronicle_pass_time(&tally->chronicle))
        follow_incidents(&tally->chronicle, marks);
    if (g_get_monotonic_time() - live.last_totals >= BETWEEN_TOTALS)
        print_totals(tally);
}

static void *make(void)
{
    tally_t *tally = tally_new();
    live.open = live.open ? live.open : g_array_new(false, false, sizeof(incident_t));
    print_totals(tally);
    return tally;
}

static void print(void *report)
{
    tally_t *tally = report;
    follow_incidents(&tally->chronicle, tally->chronicle.series->marks);
    print_totals(tally);
    summary_report.print(tally);
}

static void release(void *report)
{
    g_clear_pointer(&live.open, g_array_unref);
    tally_free(report);
}

const report_kind_t live_report = {.make = make,
                                   .add_procedure = tally_procedure,
                                   .add_finding = tally_finding,
                                   .forget_subscriber = tally_forget_subscriber,
                                   .pass_time = pass_time,
                                   .end_batch = tally_end_batch,
                                   .print = print,
                                   .release = release};
