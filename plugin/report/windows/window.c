#include "report/windows/window.h"

#include "report/counts/tally.h"
#include "report/selection.h"

#include <epan/packet.h>
#include <epan/stat_tap_ui.h>

#define TITLE "Failures by root cause"

enum {
    COLUMN_RANK, /* the window sorts by its first column, upwards */
    COLUMN_FAILURES,
    COLUMN_SUBSCRIBERS,
    COLUMN_PARTY,
    COLUMN_EXAMPLE,
    COLUMN_CAUSE,
    COLUMN_GROUNDS,
    COLUMN_COUNT
};

/* epan has one table for all such windows. */
static struct {
    stat_tap_table *table;
    tally_t *tally;
    selection_t *selection;
} window;

static stat_tap_table_item_type number_cell(unsigned number)
{
    return (stat_tap_table_item_type){.type = TABLE_ITEM_UINT, .value.uint_value = number};
}

/* The window may show a cell after its tally has gone. */
static stat_tap_table_item_type text_cell(const char *text)
{
    return (stat_tap_table_item_type){.type = TABLE_ITEM_STRING, .value.string_value = g_intern_string(text)};
}

static void add_procedure(void *tally, const procedure_t *procedure, verdict_t verdict)
{
    if (!verdict.cause)
        return;
    tally_procedure(tally, procedure, verdict);
    GPtrArray *ranked = groups_ranked(window.tally->by[BY_ROOT_CAUSE]);
    for (unsigned i = 0; i < ranked->len; i++) {
        const group_t *group = ranked->pdata[i];
        const stat_tap_table_item_type row[COLUMN_COUNT] = {
            [COLUMN_RANK] = number_cell(i + 1),
            [COLUMN_FAILURES] = number_cell(group->figures.times),
            [COLUMN_SUBSCRIBERS] = number_cell(group->figures.subscribers),
            [COLUMN_PARTY] = text_cell(cause_party(group).text),
            [COLUMN_EXAMPLE] = number_cell(group->figures.example.frame),
            [COLUMN_CAUSE] = text_cell(cause_sentence(group)),
            [COLUMN_GROUNDS] = text_cell(cause_grounds(window.tally, group).text),
        };
        stat_tap_init_table_row(window.table, i, COLUMN_COUNT, row);
    }
    g_ptr_array_free(ranked, true);
}

static void close_tally(void)
{
    g_clear_pointer(&window.selection, selection_free);
}

static void reset_table(stat_tap_table *table)
{
    close_tally();
    for (unsigned row = 0; row < table->num_elements; row++)
        memset(table->elements[row], 0, COLUMN_COUNT * sizeof(stat_tap_table_item_type));
}

static void start_table(stat_tap_table_ui *ui)
{
    window.table = stat_tap_find_table(ui, TITLE);
    if (!window.table) {
        window.table = stat_tap_init_table(TITLE, COLUMN_COUNT, 0, NULL);
        stat_tap_add_table(ui, window.table);
    }
    reset_table(window.table);
}

/* Wireshark frees the table when the last window closes. */
static void forget_cell(stat_tap_table *table G_GNUC_UNUSED, unsigned row G_GNUC_UNUSED, unsigned column G_GNUC_UNUSED,
                        stat_tap_table_item_type *cell G_GNUC_UNUSED)
{
    close_tally();
}

static tap_packet_status take_packet(void *data G_GNUC_UNUSED, packet_info *pinfo G_GNUC_UNUSED,
                                     epan_dissect_t *edt G_GNUC_UNUSED, const void *record,
                                     tap_flags_t flags G_GNUC_UNUSED)
{
    static const report_kind_t kind = {.add_procedure = add_procedure,
                                       .forget_subscriber = tally_forget_subscriber,
                                       .end_batch = tally_end_batch,
                                       .release = tally_free};
    if (!window.selection) {
        window.tally = tally_new();
        window.selection = selection_new(&kind, window.tally);
    }
    /* A row exists from here on, so that forget_cell() is called. */
    if (window.table->num_elements == 0)
        stat_tap_init_table_row(window.table, 0, COLUMN_COUNT, (stat_tap_table_item_type[COLUMN_COUNT]){0});
    selection_add_for_window(window.selection, record);
    return TAP_PACKET_REDRAW;
}

static stat_tap_table_item columns[COLUMN_COUNT] = {
    [COLUMN_RANK] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "    Rank", "%8u"}, /* with room for the arrow */
    [COLUMN_FAILURES] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Failures", "%8u"},
    [COLUMN_SUBSCRIBERS] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Subscribers", "%11u"},
    [COLUMN_PARTY] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Party", "%-8s"},
    [COLUMN_EXAMPLE] = {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Example frame", "%13u"},
    [COLUMN_CAUSE] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Root cause", "%s"},
    [COLUMN_GROUNDS] = {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Basis and node", "%s"},
};

static tap_param parameters[] = {{PARAM_FILTER, "filter", "Filter", NULL, true}};

static stat_tap_table_ui window_ui = {
    .group = REGISTER_PACKET_STAT_GROUP_UNSORTED,
    .title = "GPRS Routing Area Update Failures",
    .tap_name = "gmm_rau",
    .cli_string = "gmm_rau,causes",
    .stat_tap_init_cb = start_table,
    .packet_func = take_packet,
    .stat_tap_reset_table_cb = reset_table,
    .stat_tap_free_table_item_cb = forget_cell,
    .nfields = COLUMN_COUNT,
    .fields = columns,
    .nparams = G_N_ELEMENTS(parameters),
    .params = parameters,
};

/* tshark leaves its table open. */
static void free_table(void)
{
    if (!window_ui.tables)
        return;
    free_stat_tables(&window_ui);
    g_array_free(window_ui.tables, true);
}

void window_register(void)
{
    register_stat_tap_table_ui(&window_ui);
    register_shutdown_routine(free_table);
}
