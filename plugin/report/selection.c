#include "report/report.h"

#include "track/events.h"
#include "track/procedure.h"

struct selection {
    const report_kind_t *kind;
    void *report;
    GPtrArray *procedures; /* by index, with gaps */
    GPtrArray *loose;      /* events with findings and, so far, no procedure */
    unsigned first_new;
};

/* Stands in the place of a procedure that has been handed over. */
static char done;
static GSList *selections;

selection_t *selection_new(const report_kind_t *kind, void *report)
{
    selection_t *selection = g_new(selection_t, 1);
    *selection = (selection_t){kind, report, g_ptr_array_new(), g_ptr_array_new(), UINT_MAX};
    selections = g_slist_prepend(selections, selection);
    return selection;
}

void selection_free(selection_t *selection)
{
    selections = g_slist_remove(selections, selection);
    if (selection->kind->release)
        selection->kind->release(selection->report);
    g_ptr_array_free(selection->procedures, true);
    g_ptr_array_free(selection->loose, true);
    g_free(selection);
}

void selection_add(selection_t *selection, event_t *event)
{
    procedure_t *procedure = event_procedure(event);
    if (!procedure) {
        if (event->findings)
            g_ptr_array_add(selection->loose, event);
        return;
    }
    if (procedure->number >= selection->procedures->len)
        g_ptr_array_set_size(selection->procedures, (int)procedure->number + 1);
    if (!selection->procedures->pdata[procedure->number]) {
        selection->procedures->pdata[procedure->number] = procedure;
        selection->first_new = MIN(selection->first_new, procedure->number);
    }
}

static void give_findings(const selection_t *selection, const event_t *event)
{
    for (const finding_t *finding = event->findings; finding && selection->kind->add_finding; finding = finding->next)
        if (finding_counts(event, finding))
            selection->kind->add_finding(selection->report, event, finding);
}

void selection_flush(selection_t *selection)
{
    for (unsigned i = 0; i < selection->loose->len; i++) {
        event_t *event = selection->loose->pdata[i];
        if (event_procedure(event))
            selection_add(selection, event);
        else
            give_findings(selection, event);
    }
    g_ptr_array_set_size(selection->loose, 0);
    for (unsigned i = selection->first_new; i < selection->procedures->len; i++) {
        procedure_t *procedure = selection->procedures->pdata[i];
        if (!procedure || (void *)procedure == &done)
            continue;
        selection->procedures->pdata[i] = &done;
        procedure_settle(procedure);
        if (selection->kind->add_procedure)
            selection->kind->add_procedure(selection->report, procedure);
        for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
            give_findings(selection, event);
    }
    selection->first_new = UINT_MAX;
}

void selections_flush_all(void)
{
    for (const GSList *entry = selections; entry; entry = entry->next) {
        selection_t *selection = entry->data;
        selection_flush(selection);
        if (selection->kind->end_batch)
            selection->kind->end_batch(selection->report);
        g_ptr_array_set_size(selection->procedures, 0);
    }
}
