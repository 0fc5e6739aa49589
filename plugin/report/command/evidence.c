/* What an extract is made from, in JSON Lines: each record with its context, then the frames of each subscriber. The
 * command parses few of the records, so a short line before each says what it needs of all. */
#include "facts/context.h"
#include "facts/event_log.h"
#include "facts/frame_list.h"
#include "report/choice.h"
#include "report/records/json.h"
#include "report/records/record.h"
#include "report/report.h"

#include <wsutil/to_str.h>

#define LONGEST_LINE 65536

static void *make(void)
{
    frame_list_keep();
    return json_line_new();
}

static void print_entry(GString *line, const procedure_t *procedure)
{
    const sink_t sink = json_begin(line);
    outcome_t outcome = procedure_outcome(procedure);
    const int64_t values[] = {procedure->number, subscriber_root(procedure->subscriber)->number,
                              procedure->first->at.frame, choice_has_procedure(procedure),
                              outcome == OUTCOME_ACCEPTED || outcome == OUTCOME_RA_ONLY};
    sink.write(sink.context, "entry", VALUE_BEGIN_LIST, NULL);
    FOR_EACH (int64_t, value, values)
        put_number(&sink, NULL, *value);
    sink.write(sink.context, NULL, VALUE_END_LIST, NULL);
    json_print(&sink);
}

static void add_procedure(void *line, const procedure_t *procedure, verdict_t verdict)
{
    print_entry(line, procedure);
    const sink_t sink = json_begin(line);
    GPtrArray *context = context_of(procedure);
    record_write(&sink, procedure, verdict);
    put_texts(&sink, "context", context);
    json_print(&sink);
    g_ptr_array_free(context, true);
}

static bool opens_exchange(const event_t *event)
{
    return !is_duplicate(event) && (is_message(event, ATTACH_REQUEST) || is_message(event, SERVICE_REQUEST) ||
                                    (is_message(event, DETACH_REQUEST) && !event->procedure));
}

/* Many pairs go into one line. */
typedef struct {
    const char *key;
    GString *line;
} pairs_t;

static void flush_pairs(const pairs_t *pairs)
{
    if (pairs->line->len > 0)
        printf("{\"%s\":[%s]}\n", pairs->key, pairs->line->str + 1);
    g_string_truncate(pairs->line, 0);
}

static void add_pair(const pairs_t *pairs, uint32_t owner, uint32_t frame)
{
    const uint32_t numbers[] = {owner, frame};
    char digits[16];
    FOR_EACH (uint32_t, number, numbers) {
        uint32_to_str_buf(*number, digits, sizeof digits);
        g_string_append(g_string_append_c(pairs->line, ','), digits);
    }
    if (pairs->line->len > LONGEST_LINE)
        flush_pairs(pairs);
}

static void print_pairs(void)
{
    const pairs_t loose = {"loose", g_string_new("")};
    const pairs_t exchanges = {"exchanges", g_string_new("")};
    const pairs_t fragments = {"fragments", g_string_new("")};
    const pairs_t all[] = {loose, exchanges, fragments};
    for (uint32_t number = 0; number < event_log_end(); number++) {
        const event_t *event = event_log_at(number);
        if (event && !event->procedure && event_subscriber(event))
            add_pair(opens_exchange(event) ? &exchanges : &loose, subscriber_root(event_subscriber(event))->number,
                     event->at.frame);
    }
    for (unsigned i = 0; frame_list_at(i); i++) {
        const listed_frame_t *listed = frame_list_at(i);
        if (listed->needed_by)
            add_pair(&fragments, listed->needed_by, listed->frame);
        else
            add_pair(&loose, subscriber_root(listed->subscriber)->number, listed->frame);
    }
    FOR_EACH (pairs_t, pairs, all) {
        flush_pairs(pairs);
        g_string_free(pairs->line, true);
    }
}

static void print_frames(void *line)
{
    print_pairs();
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
