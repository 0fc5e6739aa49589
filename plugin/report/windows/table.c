#include "report/windows/table.h"

#include <epan/packet.h>

static GSList *tables;

cell_t number_cell(unsigned number)
{
    return (cell_t){.type = TABLE_ITEM_UINT, .value.uint_value = number};
}

/* The window may show a cell after its tally has gone. */
cell_t text_cell(const char *text)
{
    return (cell_t){.type = TABLE_ITEM_STRING, .value.string_value = g_intern_string(text ? text : "")};
}

void table_set_row(const table_t *table, unsigned row, const cell_t *cells)
{
    stat_tap_init_table_row(table->rows, row, (unsigned)table->ui.nfields, cells);
}

static table_t *table_with(const stat_tap_table *rows)
{
    const GSList *entry = tables;
    while (entry && ((table_t *)entry->data)->rows != rows)
        entry = entry->next;
    return entry ? entry->data : NULL;
}

static void blank_rows(const table_t *table)
{
    for (unsigned row = 0; row < table->rows->num_elements; row++)
        memset(table->rows->elements[row], 0, table->ui.nfields * sizeof(cell_t));
}

static void close_tally(table_t *table)
{
    if (table->is_listening)
        remove_tap_listener(table);
    g_clear_pointer(&table->selection, selection_free);
}

static void reset_table(stat_tap_table *rows)
{
    close_tally(table_with(rows));
    blank_rows(table_with(rows));
}

static void start_table(stat_tap_table_ui *ui)
{
    table_t *table = (table_t *)ui;
    table->rows = stat_tap_find_table(ui, table->title);
    if (!table->rows) {
        table->rows = stat_tap_init_table(table->title, (int)ui->nfields, 0, NULL);
        stat_tap_add_table(ui, table->rows);
    }
    reset_table(table->rows);
}

/* Wireshark frees the table when the last window closes. */
static void forget_cell(stat_tap_table *rows, unsigned row G_GNUC_UNUSED, unsigned column G_GNUC_UNUSED,
                        cell_t *cell G_GNUC_UNUSED)
{
    close_tally(table_with(rows));
}

static void fill(void *data)
{
    table_t *table = data;
    /* In a live capture, a procedure may have gone on since it was counted. */
    if (table->is_provisional)
        selection_start_again(table->selection, table->tally = tally_new());
    table->is_provisional = table->is_on_first_pass;
    selection_flush(table->selection);
    chronicle_take_alarms(&table->tally->chronicle);
    blank_rows(table);
    table->fill(table);
}

static tap_packet_status ask_to_draw(void *data G_GNUC_UNUSED, packet_info *pinfo G_GNUC_UNUSED,
                                     epan_dissect_t *edt G_GNUC_UNUSED, const void *record G_GNUC_UNUSED,
                                     tap_flags_t flags G_GNUC_UNUSED)
{
    return TAP_PACKET_REDRAW;
}

static void stop_listening(void *table)
{
    ((table_t *)table)->is_listening = false;
}

static tap_packet_status take_packet(void *data, packet_info *pinfo G_GNUC_UNUSED, epan_dissect_t *edt G_GNUC_UNUSED,
                                     const void *record, tap_flags_t flags G_GNUC_UNUSED)
{
    static const report_kind_t kind = {COUNTING_REPORT};
    table_t *table = (table_t *)((stat_data_t *)data)->stat_tap_data;
    if (!table->selection) {
        table->tally = tally_new();
        table->is_provisional = false;
        table->selection = selection_new(&kind, table->tally);
        /* Such a window has no hook for its drawing, but a listener that registers later is drawn earlier. */
        table->is_listening = !register_tap_listener("gmm_rau", table, NULL, TL_REQUIRES_NOTHING, NULL, ask_to_draw,
                                                     fill, stop_listening);
    }
    if (table->rows->num_elements == 0) { /* so that forget_cell() is called */
        cell_t *blank = g_new0(cell_t, table->ui.nfields);
        table_set_row(table, 0, blank);
        g_free(blank);
    }
    table->is_on_first_pass = ((const tap_record_t *)record)->first_pass;
    selection_take(table->selection, record);
    return TAP_PACKET_REDRAW;
}

/* tshark leaves its tables open. */
static void free_tables(void)
{
    for (const GSList *entry = tables; entry; entry = entry->next) {
        table_t *table = entry->data;
        if (table->ui.tables) {
            free_stat_tables(&table->ui);
            g_array_free(table->ui.tables, true);
        }
    }
    g_clear_pointer(&tables, g_slist_free);
}

void table_register(table_t *table)
{
    static tap_param parameters[] = {{PARAM_FILTER, "filter", "Filter", NULL, true}};
    stat_tap_table_ui *ui = &table->ui;
    ui->group = REGISTER_PACKET_STAT_GROUP_UNSORTED;
    ui->tap_name = "gmm_rau";
    ui->stat_tap_init_cb = start_table;
    ui->packet_func = take_packet;
    ui->stat_tap_reset_table_cb = reset_table;
    ui->stat_tap_free_table_item_cb = forget_cell;
    ui->nparams = G_N_ELEMENTS(parameters);
    ui->params = parameters;
    if (!tables)
        register_shutdown_routine(free_tables);
    tables = g_slist_prepend(tables, table);
    register_stat_tap_table_ui(ui);
}
