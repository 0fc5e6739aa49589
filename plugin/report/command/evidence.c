/* What an extract is made from, in JSON Lines: each record with its context, then the frames of each subscriber. */
#include "facts/context.h"
#include "facts/event_log.h"
#include "facts/frame_list.h"
#include "report/choice.h"
#include "report/records/json.h"
#include "report/records/record.h"
#include "report/report.h"

static void *make(void)
{
    frame_list_keep();
    return json_line_new();
}

static void add_procedure(void *line, const procedure_t *procedure, verdict_t verdict)
{
    const sink_t sink = json_begin(line);
    GPtrArray *context = context_of(procedure);
    record_write(&sink, procedure, verdict);
    put_number(&sink, "first_frame", procedure->first->at.frame);
    put_number(&sink, "is_chosen", choice_has_procedure(procedure));
    put_texts(&sink, "context", context);
    json_print(&sink);
    g_ptr_array_free(context, true);
}

static bool opens_exchange(const event_t *event)
{
    return !is_duplicate(event) && (is_message(event, ATTACH_REQUEST) || is_message(event, SERVICE_REQUEST) ||
                                    (is_message(event, DETACH_REQUEST) && !event->procedure));
}

/* `subscriber` may be NULL. */
static void print_frame(void *line, const subscriber_t *subscriber, uint32_t frame, const char *key, int64_t value)
{
    const sink_t sink = json_begin(line);
    put_number(&sink, "of", subscriber ? (int64_t)subscriber_root(subscriber)->number : ABSENT);
    put_number(&sink, "frame", frame);
    put_number(&sink, key, value);
    json_print(&sink);
}

static void print_frames(void *line)
{
    for (uint32_t number = 0; number < event_log_end(); number++) {
        const event_t *event = event_log_at(number);
        if (event && !event->procedure && event_subscriber(event))
            print_frame(line, event_subscriber(event), event->at.frame, "opens", opens_exchange(event));
    }
    for (unsigned i = 0; frame_list_at(i); i++)
        print_frame(line, frame_list_at(i)->subscriber, frame_list_at(i)->frame, "needed_by",
                    frame_list_at(i)->needed_by);
    for (unsigned i = 0; frame_list_note_at(i); i++) {
        const frame_note_t *note = frame_list_note_at(i);
        const sink_t sink = json_begin(line);
        put_number(&sink, "frame", note->frame);
        put_number(&sink, "early", MAX(note->shift, 0));
        put_number(&sink, "late", MAX(-note->shift, 0));
        put_number(&sink, "step_at", note->follows_step ? note->time : ABSENT);
        put_text(&sink, "ue",
                 note->session
                     ? label_printf("%u %s", note->session, note->imsi ? imsi_label(note->imsi).text : "").text
                     : NULL);
        json_print(&sink);
    }
    const sink_t sink = json_begin(line);
    put_number(&sink, "until", clock_reached());
    json_print(&sink);
}

const report_kind_t evidence_report = {.make = make,
                                       .add_procedure = add_procedure,
                                       .print = print_frames,
                                       .release = json_line_free,
                                       .ignores_choice = true};
