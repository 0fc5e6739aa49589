/* A window with one table, which is filled from a tally whenever Wireshark draws it. */
#pragma once

#include "report/counts/tally.h"
#include "report/selection.h"

#include <epan/stat_tap_ui.h>

typedef stat_tap_table_item_type cell_t;

typedef struct table table_t;

/* epan has one table for all windows of a kind, so each kind has one of these. */
struct table {
    stat_tap_table_ui ui; /* with its title, its option and its columns */
    const char *title;
    void (*fill)(table_t *table);

    stat_tap_table *rows;
    tally_t *tally;
    selection_t *selection;
    bool is_listening, is_on_first_pass, is_provisional;
};

void table_register(table_t *table);
void table_set_row(const table_t *table, unsigned row, const cell_t *cells);
cell_t number_cell(unsigned number);
cell_t text_cell(const char *text);
