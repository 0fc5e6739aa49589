#include "report/records/story.h"

#include "facts/delivery.h"
#include "rules/verdict.h"
#include "view/names.h"

typedef struct {
    moment_t at;
    const char *from, *to, *name;
    label_t gist;
    bool is_sign; /* no message of the procedure, but what shows its fate */
} story_step_t;

static void add_message(GArray *steps, const event_t *event)
{
    const story_step_t step = {
        event->at, event_sender(event), event_receiver(event), event_short_name(event), event_gist(event), false};
    g_array_append_val(steps, step);
}

static bool has_step(const GArray *steps, const story_step_t *sought)
{
    for (unsigned i = 0; i < steps->len; i++) {
        const story_step_t *step = &g_array_index(steps, story_step_t, i);
        if (step->at.frame == sought->at.frame && g_str_equal(step->name, sought->name))
            return true;
    }
    return false;
}

static void add_signs(GArray *steps, const procedure_t *procedure)
{
    const losses_t *losses = procedure->losses;
    const char *ms = node_name(NODE_MS);
    const char *sgsn = node_name(NODE_SGSN);
    bool by_ran = losses->release.by_ran;
    bool is_receipt = procedure->receipt.frame != procedure->attach.frame && !procedure->complete;
    bool next_request_tells = procedure->closing.next_request && answer_delivery(procedure) == DELIVERY_MISSED;
    const story_step_t signs[] = {
        {losses->reported,
         ms,
         sgsn,
         losses->contact_lost ? "RAN: radio contact lost" : "RAN: frame discarded",
         {""},
         true},
        {losses->refused, ms, sgsn, "RAN: frame refused", {""}, true},
        {losses->release.at.frame == losses->reported.frame ? (moment_t){0} : losses->release.at,
         by_ran ? ms : sgsn,
         by_ran ? sgsn : ms,
         by_ran ? "RAN: Iu release" : "Iu release",
         {""},
         true},
        {is_receipt ? procedure->receipt : (moment_t){0}, ms, sgsn, "New identity in use", {""}, true},
        {procedure->attach, ms, sgsn, "Attach Request", {""}, true},
        {next_request_tells ? procedure->closing.next_request->at : (moment_t){0},
         ms,
         sgsn,
         "Next Request",
         {""},
         true},
    };
    FOR_EACH (story_step_t, sign, signs)
        if (sign->at.frame && !has_step(steps, sign))
            g_array_append_vals(steps, sign, 1);
}

static int in_order(const void *one, const void *other)
{
    uint32_t first = ((const story_step_t *)one)->at.turn;
    uint32_t second = ((const story_step_t *)other)->at.turn;
    return (first > second) - (first < second);
}

static void write_step(const sink_t *sink, const story_step_t *step, nanos_t start)
{
    put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
    put_number(sink, "frame", step->at.frame);
    put_seconds(sink, "time", true, step->at.time - start);
    put_text(sink, "from", step->from);
    put_text(sink, "to", step->to);
    put_text(sink, "name", step->name);
    put_text(sink, "gist", step->gist.text);
    sink->write(sink->context, "sign", VALUE_LITERAL, step->is_sign ? "true" : "false");
    put_mark(sink, NULL, VALUE_END_OBJECT);
}

void story_write(const sink_t *sink, const procedure_t *procedure, verdict_t verdict, unsigned most_steps)
{
    GArray *steps = g_array_new(false, false, sizeof(story_step_t));
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        add_message(steps, event);
    add_signs(steps, procedure);
    g_array_sort(steps, in_order);
    unsigned left_out = steps->len - MIN(steps->len, most_steps);
    g_array_remove_range(steps, MIN(most_steps / 2, steps->len), left_out);

    record_write(sink, procedure, verdict);
    put_mark(sink, "steps", VALUE_BEGIN_LIST);
    for (unsigned i = 0; i < steps->len; i++)
        write_step(sink, &g_array_index(steps, story_step_t, i), procedure->first->at.time);
    put_mark(sink, NULL, VALUE_END_LIST);
    put_number(sink, "steps_left_out", left_out);
    put_text(sink, "next", verdict_on_next_step(procedure).text);
    g_array_free(steps, true);
}
