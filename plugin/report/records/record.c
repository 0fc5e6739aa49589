#include "report/records/record.h"

#include "facts/leg_failure.h"
#include "naming/given_names.h"
#include "naming/operators.h"
#include "view/names.h"

static void put_node_name(const sink_t *sink, const char *key, const char *node)
{
    const label_t name = name_of_node(node);
    put_text(sink, key, name.text[0] ? name.text : NULL);
}

static void names(const sink_t *sink, const procedure_t *procedure, const char *home_network)
{
    bool has_names = has_given_names();
    put_node_name(sink, "sgsn_name", procedure->peers->sgsn);
    put_node_name(sink, "ran_node_name", procedure->peers->ran_node);
    put_text(sink, "area_name", has_names ? name_of_value(rai_label(procedure_place(procedure)).text) : NULL);
    put_text(sink, "cell_name", has_names ? name_of_value(cell_label(procedure).text) : NULL);
    put_text(sink, "model_name", has_names ? name_of_value(model_label(procedure).text) : NULL);
    put_text(sink, "home_network_name", operator_name(home_network));
}

static void legs(const sink_t *sink, const procedure_t *procedure)
{
    const leg_failure_t failed = procedure_failed_leg(procedure);
    put_text(sink, "failed_leg", failed.fault ? leg_failure_text(failed).text : NULL);
    put_mark(sink, "legs", VALUE_BEGIN_LIST);
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++) {
        const leg_t leg = procedure_leg(procedure, node);
        nanos_t nanos = 0;
        if (!leg.first)
            continue;
        bool timed = leg_time(leg, &nanos);
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_text(sink, "leg", leg_key(node));
        put_frame(sink, "frame", leg.first);
        put_seconds(sink, "time", timed, nanos);
        put_text(sink, "node", leg_node(leg));
        put_node_name(sink, "node_name", leg_node(leg));
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
}

static void contexts(const sink_t *sink, const procedure_t *procedure)
{
    put_mark(sink, "dropped_nsapis", VALUE_BEGIN_LIST);
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++)
        if (procedure_dropped_nsapis(procedure) >> nsapi & 1)
            put_number(sink, NULL, nsapi);
    put_mark(sink, NULL, VALUE_END_LIST);
    put_mark(sink, "downlink_pending", VALUE_BEGIN_LIST);
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++) {
        if (procedure_pending_npdus(procedure, nsapi) == ABSENT)
            continue;
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_number(sink, "nsapi", nsapi);
        put_number(sink, "npdus", procedure_pending_npdus(procedure, nsapi));
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
}

static void traits(const sink_t *sink, const procedure_t *procedure)
{
    for (trait_t trait = 0; trait < TRAIT_COUNT; trait++)
        sink->write(sink->context, trait_key(trait),
                    procedure_shows_trait(procedure, trait) ? VALUE_LITERAL : VALUE_NULL,
                    procedure_has_trait(procedure, trait) ? "true" : "false");
}

static void reroutes(const sink_t *sink, const procedure_t *procedure)
{
    put_mark(sink, "reroutes", VALUE_BEGIN_LIST);
    for (const event_t *event = procedure->first; event && is_rerouted(procedure); event = event->next_in_procedure) {
        if (event->part != PART_HANDED_BACK)
            continue;
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        put_frame(sink, "frame", event);
        put_text(sink, "sgsn", event->remarks->handed_back_by);
        put_number(sink, "cause", event->kind == EVENT_GMM ? event->values->answer.cause : ABSENT);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
}

void record_write_finding(const sink_t *sink, const finding_t *finding)
{
    put_text(sink, "name", finding_kinds[finding->id].name);
    put_text(sink, "severity", severity_name(finding->severity));
    put_number(sink, "frame", finding->frame);
    put_text(sink, "text", finding_text(finding).text);
    put_text(sink, "side", side_name(finding->side));
    put_text(sink, "clause", finding->clause[0] ? finding_clause(finding).text : NULL);
}

static void finding_list(const sink_t *sink, const finding_t *findings)
{
    put_mark(sink, "findings", VALUE_BEGIN_LIST);
    for (const finding_t *finding = findings; finding; finding = finding->next) {
        put_mark(sink, NULL, VALUE_BEGIN_OBJECT);
        record_write_finding(sink, finding);
        put_mark(sink, NULL, VALUE_END_OBJECT);
    }
    put_mark(sink, NULL, VALUE_END_LIST);
}

static void root_cause(const sink_t *sink, const root_cause_t *cause)
{
    put_mark(sink, "root_cause", cause ? VALUE_BEGIN_OBJECT : VALUE_NULL);
    if (!cause)
        return;
    put_text(sink, "party", party_key(cause->party));
    put_text(sink, "text", cause->sentence.text);
    put_mark(sink, "frames", VALUE_BEGIN_LIST);
    FOR_EACH (uint32_t, shown_in, cause->frames)
        if (*shown_in)
            put_number(sink, NULL, *shown_in);
    put_mark(sink, NULL, VALUE_END_LIST);
    put_text(sink, "basis", basis_key(cause->basis));
    put_text(sink, "node", cause->node);
    put_node_name(sink, "node_name", cause->node);
    put_mark(sink, NULL, VALUE_END_OBJECT);
}

static int ascending(const void *one, const void *other)
{
    return (*(const uint32_t *)one > *(const uint32_t *)other) - (*(const uint32_t *)one < *(const uint32_t *)other);
}

/* Those of its messages, and those that show its root cause. */
static void frames(const sink_t *sink, const procedure_t *procedure, const root_cause_t *cause)
{
    GArray *numbers = g_array_sized_new(false, false, sizeof(uint32_t), 16);
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        g_array_append_vals(numbers, &event->at.frame, 1);
    if (cause)
        g_array_append_vals(numbers, cause->frames, ROOT_CAUSE_FRAMES);
    g_array_sort(numbers, ascending);
    put_mark(sink, "frames", VALUE_BEGIN_LIST);
    for (uint32_t i = 0, last = 0; i < numbers->len; last = g_array_index(numbers, uint32_t, i++))
        if (g_array_index(numbers, uint32_t, i) != last)
            put_number(sink, NULL, g_array_index(numbers, uint32_t, i));
    put_mark(sink, NULL, VALUE_END_LIST);
    g_array_free(numbers, true);
}

void record_write(const sink_t *sink, const procedure_t *procedure, verdict_t verdict)
{
    const subscriber_t *ms = subscriber_root(procedure->subscriber);
    const ms_status_t after = procedure_ms_status(procedure);
    nanos_t nanos = 0;
    bool timed = procedure_response_time(procedure, &nanos);
    put_number(sink, "procedure", procedure->number);
    put_number(sink, "subscriber", ms->number);
    put_text(sink, "imsi", ms->imsi ? imsi_label(ms->imsi).text : NULL);
    put_moment(sink, "start", event_stamp(procedure->first));
    put_text(sink, "access", access_key(procedure_access(procedure)));
    put_text(sink, "update_type", update_type_key(request_of(procedure)->update_type));
    put_text(sink, "scope", scope_key(procedure->scope));
    put_area(sink, "old_rai", request_of(procedure)->common.rai);
    put_area(sink, "rai", answer_of(procedure)->common.rai);
    put_area(sink, "cell_rai", procedure->cell);
    put_number(sink, "cell_id", procedure->cell ? procedure->cell_id : ABSENT);
    put_text(sink, "outcome", outcome_key(procedure_outcome(procedure)));
    put_number(sink, "cause", answer_of(procedure)->cause);
    put_number(sink, "requests", procedure->requests);
    put_number(sink, "attempt_counter", procedure->request ? procedure->opening.attempt_counter : ABSENT);
    put_frame(sink, "request_frame", procedure->request);
    put_frame(sink, "response_frame", procedure->response);
    put_frame(sink, "complete_frame", procedure->complete);
    put_number(sink, "attach_frame", procedure->attach.frame ? (int64_t)procedure->attach.frame : ABSENT);
    put_seconds(sink, "response_time", timed, nanos);
    put_text(sink, "ms_state", try_val_to_str(after.state, ms_state_names));
    put_text(sink, "update_status", try_val_to_str(after.update_status, update_status_names));
    legs(sink, procedure);
    contexts(sink, procedure);
    finding_list(sink, verdict.findings);
    /* CSV's columns keep their places, so a new key goes last. */
    put_text(sink, "sgsn", procedure->peers->sgsn);
    put_text(sink, "ran_node", procedure->peers->ran_node);
    traits(sink, procedure);
    reroutes(sink, procedure);
    root_cause(sink, verdict.cause);
    put_text(sink, "imei", ms->imei ? imei_label(ms->imei).text : NULL);
    const label_t home_network = home_network_label(procedure);
    put_text(sink, "home_network", ms->imsi ? home_network.text : NULL);
    frames(sink, procedure, verdict.cause);
    names(sink, procedure, home_network.text);
}
