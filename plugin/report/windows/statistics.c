#include "report/windows/statistics.h"

#include "report/selection.h"
#include "view/names.h"

#include <epan/srt_table.h>
#include <epan/stats_tree.h>
#include <epan/stats_tree_priv.h>

typedef struct {
    stats_tree *tree;
    selection_t *selection;
    nanos_t origin; /* the time from which the tree counts */
} counter_t;

static GHashTable *counters; /* by tree */

/* Bursts are measured by the tree's own clock, which has moved on by the time that a procedure is counted. */
static int tick(const counter_t *counter, nanos_t stamp, const char *name, int parent)
{
    counter->tree->now = (double)(stamp - counter->origin) / MILLISECOND;
    return tick_stat_node(counter->tree, name, parent, true);
}

static void tick_outcome(const counter_t *counter, const procedure_t *procedure, const char *heading, const char *key)
{
    nanos_t first = event_stamp(procedure->first);
    int group = tick(counter, first, key ? key : "unknown", tick(counter, first, heading, 0));
    tick(counter, first, outcome_key(procedure_outcome(procedure)), group);
}

static void count_procedure(void *report, const procedure_t *procedure, verdict_t verdict G_GNUC_UNUSED)
{
    const counter_t *counter = report;
    nanos_t first = event_stamp(procedure->first);
    int outcome =
        tick(counter, first, outcome_key(procedure_outcome(procedure)), tick(counter, first, "Procedures", 0));
    if (answer_of(procedure)->cause != ABSENT)
        tick(counter, first, cause_label((unsigned)answer_of(procedure)->cause).text, outcome);
    tick_outcome(counter, procedure, "By update type", update_type_key(request_of(procedure)->update_type));
    tick_outcome(counter, procedure, "By access", access_key(procedure_access(procedure)));
    tick_outcome(counter, procedure, "By scope", scope_key(procedure->scope));
}

static void count_finding(void *report, const finding_t *finding)
{
    const counter_t *counter = report;
    int severity =
        tick(counter, finding->stamp, severity_name(finding->severity), tick(counter, finding->stamp, "Findings", 0));
    tick(counter, finding->stamp, finding_kinds[finding->id].name, severity);
}

static const report_kind_t tree_report = {.add_procedure = count_procedure, .add_finding = count_finding};

static void free_counter(void *data)
{
    counter_t *counter = data;
    selection_free(counter->selection);
    g_free(counter);
}

static void start_tree(stats_tree *tree)
{
    static const char *const headings[] = {"Procedures", "By update type", "By access", "By scope", "Findings"};
    counter_t *counter = g_new0(counter_t, 1);
    counter->tree = tree;
    counter->selection = selection_new(&tree_report, counter);
    g_hash_table_insert(counters, tree, counter);
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        stats_tree_create_node(tree, headings[i], 0, STAT_DT_INT, true);
}

static void end_tree(stats_tree *tree)
{
    if (counters)
        g_hash_table_remove(counters, tree);
}

/* Some versions of tshark free their trees after this, and some never do. */
static void end_all_trees(void)
{
    g_clear_pointer(&counters, g_hash_table_destroy);
}

static tap_packet_status tree_packet(stats_tree *tree, packet_info *pinfo, epan_dissect_t *edt G_GNUC_UNUSED,
                                     const void *data, tap_flags_t flags G_GNUC_UNUSED)
{
    const tap_record_t *record = data;
    counter_t *counter = g_hash_table_lookup(counters, tree);
    counter->origin = stamp_of(&pinfo->abs_ts) - (pinfo->rel_ts.secs * SECOND + pinfo->rel_ts.nsecs);
    selection_add_for_window(counter->selection, record);
    return TAP_PACKET_REDRAW;
}

static void start_table(struct register_srt *srt G_GNUC_UNUSED, GArray *tables)
{
    srt_stat_table *table = init_srt_table("GPRS routing area updates", NULL, tables, UPDATE_RESERVED + 1,
                                           "Update type", "gmm_rau.update_type", NULL);
    for (update_type_t type = 0; type <= UPDATE_RESERVED; type++)
        init_srt_table_row(table, (int)type, update_type_key(type));
}

static tap_packet_status table_packet(void *data, packet_info *pinfo, epan_dissect_t *edt G_GNUC_UNUSED,
                                      const void *tapped, tap_flags_t flags G_GNUC_UNUSED)
{
    const event_t *event = ((const tap_record_t *)tapped)->event;
    const procedure_t *procedure = event ? event->procedure : NULL;
    nanos_t nanos = 0;
    if (!procedure || event != procedure->response || !procedure_response_time(procedure, &nanos))
        return TAP_PACKET_DONT_REDRAW;
    nstime_t asked = nanos_to_nstime(event_stamp(event) - nanos);
    add_srt_table_data(g_array_index(((srt_data_t *)data)->srt_array, srt_stat_table *, 0),
                       MIN(request_of(procedure)->update_type, UPDATE_RESERVED), &asked, pinfo);
    return TAP_PACKET_REDRAW;
}

void statistics_register(void)
{
    counters = g_hash_table_new_full(g_direct_hash, g_direct_equal, NULL, free_counter);
    register_shutdown_routine(end_all_trees);
    stats_tree_register_plugin("gmm_rau", "gmm_rau", "GPRS Routing Area Updates", 0, tree_packet, start_tree, end_tree);
    register_srt_table(proto_gmm_rau, NULL, 1, table_packet, start_table, NULL);
}
