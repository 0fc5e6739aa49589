#include "report/selection.h"

#include "base/numbered.h"
#include "order/backlog.h"
#include "report/choice.h"
#include "rules/verdict.h"

#include <epan/tap.h>

struct selection {
    const report_kind_t *kind;
    void *report;
    GByteArray *marks; /* by the procedure's number, from `first_marked` on */
    uint32_t first_marked;
    uint32_t first_waiting;
    uint32_t last_late_frame;
    bool waits_for_the_end;
    GHashTable *passed_frames; /* that are held back, or may be tracked again */
    GQueue lone_events;        /* which had no procedure when they came, in order */
    wmem_allocator_t *scratch; /* for the findings of one procedure */
};

enum {
    PASSED_OVER,
    WAITING,
    GIVEN
};

static GSList *selections;
static bool fed;

bool selections_are_fed(void)
{
    return fed;
}

selection_t *selection_new(const report_kind_t *kind, void *report)
{
    selection_t *selection = g_new(selection_t, 1);
    *selection = (selection_t){.kind = kind,
                               .report = report,
                               .marks = g_byte_array_new(),
                               .passed_frames = g_hash_table_new(g_direct_hash, g_direct_equal),
                               .first_waiting = NO_NUMBER,
                               .scratch = wmem_allocator_new(WMEM_ALLOCATOR_BLOCK_FAST)};
    selections = g_slist_prepend(selections, selection);
    return selection;
}

void selection_free(selection_t *selection)
{
    if (selection->waits_for_the_end)
        remove_tap_listener(selection);
    selections = g_slist_remove(selections, selection);
    if (selection->kind->release)
        selection->kind->release(selection->report);
    g_byte_array_free(selection->marks, true);
    g_hash_table_destroy(selection->passed_frames);
    g_queue_clear(&selection->lone_events);
    wmem_destroy_allocator(selection->scratch);
    g_free(selection);
}

static uint8_t *mark_of(selection_t *selection, uint32_t number)
{
    number -= selection->first_marked;
    while (selection->marks->len <= number)
        g_byte_array_append(selection->marks, &(uint8_t){PASSED_OVER}, 1);
    return &selection->marks->data[number];
}

static void selection_add(selection_t *selection, const event_t *event)
{
    if (!event->procedure) {
        if (selection->kind->add_finding || is_update(event))
            g_queue_push_tail(&selection->lone_events, (void *)event);
        return;
    }
    uint8_t *mark = mark_of(selection, event->procedure->number);
    if (*mark == PASSED_OVER) {
        *mark = WAITING;
        selection->first_waiting = MIN(selection->first_waiting, event->procedure->number);
    }
}

void selection_take(selection_t *selection, const tap_record_t *record)
{
    fed = true;
    if (record->first_pass && (!record->event || order_may_start_over()))
        g_hash_table_add(selection->passed_frames, GUINT_TO_POINTER(record->frame));
    if (record->event)
        selection_add(selection, record->event);
}

void selections_take_late_frame(uint32_t frame, frame_events_t events)
{
    for (const GSList *entry = selections; entry; entry = entry->next) {
        selection_t *selection = entry->data;
        void *last = GUINT_TO_POINTER(selection->last_late_frame);
        if (frame != selection->last_late_frame && !order_may_start_over())
            g_hash_table_remove(selection->passed_frames, last);
        selection->last_late_frame = frame;
        for (size_t i = 0; i < events.count; i++)
            if (events.events[i]->at.frame == frame &&
                g_hash_table_contains(selection->passed_frames, GUINT_TO_POINTER(frame)))
                selection_add(selection, events.events[i]);
    }
}

static void forget_marks(selection_t *selection)
{
    g_byte_array_set_size(selection->marks, 0);
    g_queue_clear(&selection->lone_events);
    selection->first_marked = 0;
    selection->first_waiting = NO_NUMBER;
}

void selections_start_over(void)
{
    for (const GSList *entry = selections; entry; entry = entry->next)
        forget_marks(entry->data);
}

static void give_findings(const selection_t *selection, const finding_t *findings)
{
    for (const finding_t *finding = findings; finding && selection->kind->add_finding; finding = finding->next)
        selection->kind->add_finding(selection->report, finding);
    wmem_free_all(selection->scratch);
}

static void give_procedure(selection_t *selection, const procedure_t *procedure)
{
    uint8_t *mark = mark_of(selection, procedure->number);
    if (*mark != WAITING)
        return;
    *mark = GIVEN;
    if ((!selection->kind->add_procedure && !selection->kind->add_finding) ||
        !(selection->kind->ignores_choice || choice_has_procedure(procedure)))
        return;
    const finding_t *findings = verdict_on_procedure(procedure, selection->scratch);
    if (selection->kind->add_procedure)
        selection->kind->add_procedure(selection->report, procedure,
                                       (verdict_t){findings, verdict_on_cause(procedure, selection->scratch)});
    give_findings(selection, findings);
}

/* One of them may have joined a procedure since. */
static void give_lone_events(selection_t *selection, uint32_t last_turn)
{
    for (const event_t *event = g_queue_peek_head(&selection->lone_events); event && event->at.turn <= last_turn;
         event = g_queue_peek_head(&selection->lone_events)) {
        g_queue_pop_head(&selection->lone_events);
        if (event->procedure)
            selection_add(selection, event);
        else if (choice_has_event(event))
            give_findings(selection, verdict_for_reports(event, selection->scratch));
    }
}

void selection_flush(selection_t *selection)
{
    order_flush();
    give_lone_events(selection, UINT32_MAX);
    for (uint32_t number = selection->first_waiting; number < selection->first_marked + selection->marks->len; number++)
        if (procedure_at(number))
            give_procedure(selection, procedure_at(number));
    selection->first_waiting = NO_NUMBER;
}

void selection_finish(selection_t *selection)
{
    selection_flush(selection);
    if (selection->kind->end_batch)
        selection->kind->end_batch(selection->report);
    if (selection->kind->print)
        selection->kind->print(selection->report);
}

void selection_start_again(selection_t *selection, void *report)
{
    selection->kind->release(selection->report);
    selection->report = report;
    selection->first_waiting = selection->first_marked;
    for (unsigned i = 0; i < selection->marks->len; i++)
        selection->marks->data[i] = MIN(selection->marks->data[i], WAITING);
}

static void flush_at_the_end(void *selection)
{
    selection_flush(selection);
}

static void stop_waiting(void *selection)
{
    ((selection_t *)selection)->waits_for_the_end = false;
}

void selection_add_for_window(selection_t *selection, const tap_record_t *record)
{
    selection_take(selection, record);
    if (!record->first_pass)
        selection_flush(selection);
    else if (!selection->waits_for_the_end) /* a listener that registers later is drawn earlier */
        selection->waits_for_the_end = !register_tap_listener("gmm_rau", selection, NULL, TL_REQUIRES_NOTHING, NULL,
                                                              NULL, flush_at_the_end, stop_waiting);
}

void selections_flush_all(void)
{
    fed = false;
    for (const GSList *entry = selections; entry; entry = entry->next) {
        selection_t *selection = entry->data;
        selection_flush(selection);
        if (selection->kind->end_batch)
            selection->kind->end_batch(selection->report);
        forget_marks(selection);
        g_hash_table_remove_all(selection->passed_frames);
    }
}

void selections_print_and_renew(void)
{
    for (const GSList *entry = selections; entry; entry = entry->next) {
        selection_t *selection = entry->data;
        if (selection->kind->print)
            selection->kind->print(selection->report);
        if (selection->kind->release)
            selection->kind->release(selection->report);
        selection->report = selection->kind->make();
    }
}

static void drop_old_marks(selection_t *selection)
{
    uint32_t gone = MIN(procedure_from(0)->number - selection->first_marked, selection->marks->len);
    if (gone <= selection->marks->len / 2)
        return;
    g_byte_array_remove_range(selection->marks, 0, gone);
    selection->first_marked += gone;
    selection->first_waiting = MAX(selection->first_waiting, selection->first_marked);
}

void selections_give_procedure(const procedure_t *procedure)
{
    for (const GSList *entry = selections; entry; entry = entry->next) {
        give_lone_events(entry->data, procedure->last->at.turn);
        give_procedure(entry->data, procedure);
        drop_old_marks(entry->data);
    }
    fflush(stdout);
}

void selections_give_event(const event_t *event)
{
    for (const GSList *entry = selections; entry; entry = entry->next)
        give_lone_events(entry->data, event->at.turn);
}

void selections_forget_subscriber(const subscriber_t *subscriber)
{
    for (const GSList *entry = selections; entry; entry = entry->next) {
        const selection_t *selection = entry->data;
        if (selection->kind->forget_subscriber)
            selection->kind->forget_subscriber(selection->report, subscriber);
    }
}

void selections_pass_time(void)
{
    for (const GSList *entry = selections; entry; entry = entry->next) {
        const selection_t *selection = entry->data;
        if (selection->kind->pass_time)
            selection->kind->pass_time(selection->report);
    }
}
