#include "report/windows/window.h"

#include "report/incidents/telling.h"
#include "report/windows/table.h"
#include "view/names.h"

/* A window sorts by its first column, upwards. That has room for the arrow. */
static stat_tap_table_item cause_columns[] = {
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "    Rank", "%8u"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Failures", "%8u"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Subscribers", "%11u"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Party", "%-8s"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Example frame", "%13u"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Root cause", "%s"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Basis and node", "%s"},
};

static void fill_causes(table_t *table)
{
    GPtrArray *ranked = groups_ranked(table->tally->by[BY_ROOT_CAUSE]);
    for (unsigned i = 0; i < ranked->len; i++) {
        const group_t *group = ranked->pdata[i];
        const cell_t row[G_N_ELEMENTS(cause_columns)] = {number_cell(i + 1),
                                                         number_cell(group->figures.times),
                                                         number_cell(group->figures.subscribers),
                                                         text_cell(cause_party(group).text),
                                                         number_cell(group->figures.example.frame),
                                                         text_cell(cause_sentence(group)),
                                                         text_cell(cause_grounds(table->tally, group).text)};
        table_set_row(table, i, row);
    }
    g_ptr_array_free(ranked, true);
}

static stat_tap_table_item incident_columns[] = {
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "When", "%-46s"},  {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Party", "%-8s"},
    {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Failures", "%8u"}, {TABLE_ITEM_UINT, TAP_ALIGN_RIGHT, "Example frame", "%13u"},
    {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Incident", "%s"}, {TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Root cause", "%s"},
};

static void fill_incidents(table_t *table)
{
    GArray *incidents = chronicle_incidents(&table->tally->chronicle);
    for (unsigned i = 0; i < incidents->len; i++) {
        const incident_t *incident = &g_array_index(incidents, incident_t, i);
        const cell_t row[G_N_ELEMENTS(incident_columns)] = {
            text_cell(incident_times(incident).text), text_cell(party_key(incident->party)),
            number_cell(incident->failures),          number_cell(incident->example.frame),
            text_cell(incident_gist(incident).text),  text_cell(text_of(incident->cause))};
        table_set_row(table, i, row);
    }
    g_array_unref(incidents);
}

void windows_register(void)
{
    static table_t causes = {.ui = {.title = "GPRS Routing Area Update Failures",
                                    .cli_string = "gmm_rau,causes",
                                    .nfields = G_N_ELEMENTS(cause_columns),
                                    .fields = cause_columns},
                             .title = "Failures by root cause",
                             .fill = fill_causes};
    static table_t incidents = {.ui = {.title = "GPRS Routing Area Update Incidents",
                                       .cli_string = "gmm_rau,incidents",
                                       .nfields = G_N_ELEMENTS(incident_columns),
                                       .fields = incident_columns},
                                .title = "Incidents",
                                .fill = fill_incidents};
    table_register(&causes);
    table_register(&incidents);
}
