#include "report/selection.h"

#include "rules/verdict.h"

struct selection {
    const report_kind_t *kind;
    void *report;
    GPtrArray *procedures; /* by index, with gaps */
    GPtrArray *loose;      /* events that have, so far, no procedure */
    unsigned first_new;
    wmem_allocator_t *scratch; /* for the findings of one procedure */
};

/* Stands in the place of a procedure that has been handed over. */
static char done;
static GSList *selections;

selection_t *selection_new(const report_kind_t *kind, void *report)
{
    selection_t *selection = g_new(selection_t, 1);
    *selection = (selection_t){
        kind, report, g_ptr_array_new(), g_ptr_array_new(), UINT_MAX, wmem_allocator_new(WMEM_ALLOCATOR_BLOCK_FAST)};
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
    wmem_destroy_allocator(selection->scratch);
    g_free(selection);
}

void selection_add(selection_t *selection, const event_t *event)
{
    const procedure_t *procedure = event->procedure;
    if (!procedure) {
        if (selection->kind->add_finding || is_update(event))
            g_ptr_array_add(selection->loose, (void *)event);
        return;
    }
    if (procedure->number >= selection->procedures->len)
        g_ptr_array_set_size(selection->procedures, (int)procedure->number + 1);
    if (!selection->procedures->pdata[procedure->number]) {
        selection->procedures->pdata[procedure->number] = (void *)procedure;
        selection->first_new = MIN(selection->first_new, procedure->number);
    }
}

static void give_findings(const selection_t *selection, const finding_t *findings)
{
    for (const finding_t *finding = findings; finding && selection->kind->add_finding; finding = finding->next)
        selection->kind->add_finding(selection->report, finding);
    if (findings)
        wmem_free_all(selection->scratch);
}

static void give_procedure(const selection_t *selection, const procedure_t *procedure)
{
    const finding_t *findings = verdict_on_procedure(procedure, selection->scratch);
    if (selection->kind->add_procedure)
        selection->kind->add_procedure(selection->report, procedure, findings);
    give_findings(selection, findings);
}

void selection_flush(selection_t *selection)
{
    for (unsigned i = 0; i < selection->loose->len; i++) {
        const event_t *event = selection->loose->pdata[i];
        if (event->procedure)
            selection_add(selection, event);
        else
            give_findings(selection, verdict_for_reports(event, selection->scratch));
    }
    g_ptr_array_set_size(selection->loose, 0);
    for (unsigned i = selection->first_new; i < selection->procedures->len; i++) {
        const procedure_t *procedure = selection->procedures->pdata[i];
        if (!procedure || (const void *)procedure == &done)
            continue;
        selection->procedures->pdata[i] = &done;
        give_procedure(selection, procedure);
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
