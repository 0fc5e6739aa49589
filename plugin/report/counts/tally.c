#include "report/counts/tally.h"

#include "facts/leg_failure.h"
#include "naming/given_names.h"
#include "naming/operators.h"
#include "report/records/json.h"
#include "report/records/story.h"
#include "view/names.h"

#define ALL "all"
#define EXAMPLE_STEPS 40

/* A procedure on its way into the groups. */
typedef struct {
    tally_t *tally;
    const procedure_t *procedure;
    outcome_t outcome;
} entry_t;

tally_t *tally_new(void)
{
    tally_t *tally = g_new(tally_t, 1);
    *tally = (tally_t){.response_times = response_times_new(),
                       .subscriber_counts = subscriber_counts_new(),
                       .quality = quality_new(),
                       .chronicle = chronicle_new()};
    for (dimension_t dimension = 0; dimension < DIMENSION_COUNT; dimension++)
        tally->by[dimension] = groups_new();
    return tally;
}

void tally_free(void *data)
{
    tally_t *tally = data;
    for (dimension_t dimension = 0; dimension < DIMENSION_COUNT; dimension++)
        g_hash_table_destroy(tally->by[dimension]);
    g_hash_table_destroy(tally->subscriber_counts);
    g_tree_destroy(tally->response_times.by_millisecond);
    quality_free(tally->quality);
    chronicle_free(&tally->chronicle);
    g_free(tally);
}

static const char *type_row(update_type_t type)
{
    return update_type_key(type) ? update_type_key(type) : "type unknown";
}

static const char *access_row(access_t access)
{
    return access_key(access) ? access_key(access) : "access unknown";
}

static const char *scope_row(scope_t scope)
{
    return scope_key(scope) ? scope_key(scope) : "scope unknown";
}

/* Takes no notice of a name that is NULL or empty. */
static group_t *count_in(const entry_t *entry, dimension_t dimension, const char *name)
{
    const procedure_t *procedure = entry->procedure;
    if (!name || !name[0])
        return NULL;
    group_t *group = group_in(entry->tally->by[dimension], name);
    group->figures.counts.outcomes[entry->outcome]++;
    if (outcome_is_failure(entry->outcome)) {
        group_take(group, event_stamp(procedure->first), procedure_result(procedure)->at.frame);
        subscriber_counts_take_failure(entry->tally->subscriber_counts, procedure, group);
    }
    return group;
}

static void count_kinds(const entry_t *entry)
{
    const procedure_t *procedure = entry->procedure;
    count_in(entry, BY_KIND, ALL);
    count_in(entry, BY_KIND, type_row(request_of(procedure)->update_type));
    count_in(entry, BY_KIND, access_row(procedure_access(procedure)));
    count_in(entry, BY_KIND, scope_row(procedure->scope));
    for (trait_t trait = 0; trait < TRAIT_COUNT; trait++)
        if (procedure_has_trait(procedure, trait))
            count_in(entry, BY_KIND, trait_key(trait));
}

static void count_gmm_cause(const entry_t *entry, dimension_t dimension, const char *meaning)
{
    int cause = answer_of(entry->procedure)->cause;
    count_in(entry, dimension,
             sentence_printf("%s: %s", cause == ABSENT ? "no cause" : cause_label((unsigned)cause).text, meaning).text);
}

static void keep_story(const tally_t *tally, group_t *group, const procedure_t *procedure, verdict_t verdict)
{
    if (!tally->keeps_stories || group->story)
        return;
    GString *json = json_line_new();
    const sink_t sink = json_begin(json);
    story_write(&sink, procedure, verdict, EXAMPLE_STEPS);
    group->story = g_string_free(g_string_append_c(json, '}'), false);
}

static void count_causes(const entry_t *entry, verdict_t verdict, rai_t area)
{
    const procedure_t *procedure = entry->procedure;
    const answer_values_t *answer = answer_of(procedure);
    const leg_failure_t failed = procedure_failed_leg(procedure);
    if (entry->outcome == OUTCOME_REJECTED)
        count_gmm_cause(entry, BY_REJECT_CAUSE, reject_cause_of(answer_attempt(procedure, answer))->meaning);
    if (entry->outcome == OUTCOME_RA_ONLY)
        count_gmm_cause(entry, BY_RA_ONLY_CAUSE, ra_only_cause(answer->cause)->meaning);
    if (failed.fault)
        count_in(entry, BY_FAILED_LEG, leg_failure_text(failed).text);
    if (!verdict.cause)
        return;
    party_t party = verdict.cause->party;
    count_in(entry, BY_PARTY, party_key(party));
    if (party > PARTY_SGSN && verdict.cause->node)
        count_in(entry, BY_NODE_BEHIND,
                 sentence_printf("%s\t%s", party_key(party), node_with_name(verdict.cause->node).text).text);
    GString *name = g_string_new(party_key(party));
    g_string_append_printf(name, "\t%s", verdict.cause->sentence.text);
    keep_story(entry->tally, count_in(entry, BY_ROOT_CAUSE, name->str), procedure, verdict);
    size_t length = name->len;
    if (verdict.cause->basis) {
        const char *node = verdict.cause->node;
        g_string_append_printf(name, "\t%s%s%s", basis_key(verdict.cause->basis), node ? ", " : "",
                               node_with_name(node).text);
        count_in(entry, BY_ROOT_CAUSE_AND_NODE, name->str);
    }
    g_string_append_printf(g_string_truncate(name, length), "\t%s", value_with_name(rai_label(area).text).text);
    count_in(entry, BY_ROOT_CAUSE_AND_AREA, area ? name->str : NULL);
    g_string_free(name, true);
}

sentence_t cause_grounds(const tally_t *tally, const group_t *cause)
{
    size_t length = strlen(cause->name);
    const char *grounds = "";
    unsigned nodes = 0;
    GHashTableIter iterator;
    void *name = NULL;
    for (g_hash_table_iter_init(&iterator, tally->by[BY_ROOT_CAUSE_AND_NODE]);
         g_hash_table_iter_next(&iterator, &name, NULL);) {
        if (strncmp(name, cause->name, length) == 0 && ((const char *)name)[length] == '\t') {
            grounds = (const char *)name + length + 1;
            nodes++;
        }
    }
    return nodes > 1 ? sentence_printf("%.*s, %u nodes", (int)strcspn(grounds, ","), grounds, nodes)
                     : sentence_printf("%s", grounds);
}

static void count_places(const entry_t *entry, rai_t area)
{
    const procedure_t *procedure = entry->procedure;
    rai_t from = request_of(procedure)->common.rai;
    const label_t home = home_network_label(procedure);
    count_in(entry, BY_AREA, area ? value_with_name(rai_label(area).text).text : NULL);
    if (from && area && from != area)
        count_in(entry, BY_MOVE,
                 sentence_printf("%s -> %s",
                                 procedure->opening.mapped ? "LTE" : value_with_name(rai_label(from).text).text,
                                 value_with_name(rai_label(area).text).text)
                     .text);
    count_in(entry, BY_CELL, value_with_name(cell_label(procedure).text).text);
    count_in(entry, BY_RAN_NODE, node_with_name(procedure->peers->ran_node).text);
    count_in(entry, BY_SGSN, node_with_name(procedure->peers->sgsn).text);
    count_in(entry, BY_HOME_NETWORK, with_name(home.text, operator_name(home.text)).text);
    count_in(entry, BY_MODEL, value_with_name(model_label(procedure).text).text);
}

static group_t *group_of_finding(const tally_t *tally, const finding_t *finding)
{
    return group_in(tally->by[dimension_of_findings(finding->severity)], finding_kinds[finding->id].name);
}

void tally_procedure(void *data, const procedure_t *procedure, verdict_t verdict)
{
    tally_t *tally = data;
    const entry_t entry = {tally, procedure, procedure_outcome(procedure)};
    rai_t area = procedure_place(procedure);
    count_kinds(&entry);
    count_places(&entry, area);
    if (outcome_is_failure(entry.outcome))
        count_causes(&entry, verdict, area);
    for (const finding_t *finding = verdict.findings; finding; finding = finding->next)
        if (finding->severity == SEVERITY_ERROR)
            keep_story(tally, group_of_finding(tally, finding), procedure, verdict);
    timeline_take(&tally->plain.timeline, event_stamp(procedure->first), entry.outcome);
    response_times_take(&tally->response_times, procedure);
    subscriber_counts_follow(tally->subscriber_counts, procedure, area);
    chronicle_take(&tally->chronicle, procedure, verdict);
    quality_take_procedure(tally->quality, procedure);
    tally->plain.scope_is_biased |= procedure->scope_by_accept;
}

void tally_finding(void *data, const finding_t *finding)
{
    group_take(group_of_finding(data, finding), finding->stamp, finding->frame);
}

void tally_forget_subscriber(void *data, const subscriber_t *subscriber)
{
    tally_t *tally = data;
    tally->plain.subscribers +=
        subscriber_counts_end_one(tally->subscriber_counts, subscriber, tally->by[BY_RESTLESS_SUBSCRIBER]);
}

void tally_pass_time(void *data)
{
    chronicle_pass_time(&((tally_t *)data)->chronicle);
}

void tally_end_batch(void *data)
{
    tally_t *tally = data;
    tally->plain.subscribers += subscriber_counts_end_all(tally->subscriber_counts, tally->by[BY_RESTLESS_SUBSCRIBER]);
    tally->plain.capture = capture_sum(tally->plain.capture, capture_so_far());
    quality_end_batch(tally->quality);
    chronicle_take_alarms(&tally->chronicle);
}

const figures_t *tally_all(const tally_t *tally)
{
    return &group_in(tally->by[BY_KIND], ALL)->figures;
}

static void add_row(GArray *rows, const tally_t *tally, const char *name, bool has_rate)
{
    const group_t *group = g_hash_table_lookup(tally->by[BY_KIND], name);
    if (group && counts_total(&group->figures.counts) > 0)
        g_array_append_vals(rows, &(tally_row_t){name, &group->figures.counts, has_rate}, 1);
}

GArray *tally_rows(const tally_t *tally)
{
    GArray *rows = g_array_new(false, false, sizeof(tally_row_t));
    add_row(rows, tally, ALL, true);
    for (update_type_t type = 0; type < UPDATE_TYPE_COUNT; type++)
        add_row(rows, tally, type_row(type), true);
    for (access_t access = ACCESS_UNKNOWN; access <= ACCESS_IU; access++)
        add_row(rows, tally, access_row(access), true);
    for (scope_t scope = 0; scope < SCOPE_COUNT; scope++)
        add_row(rows, tally, scope_row(scope), !tally->plain.scope_is_biased || scope == SCOPE_INTER_SGSN);
    for (trait_t trait = 0; trait < TRAIT_COUNT; trait++)
        add_row(rows, tally, trait_key(trait), trait != TRAIT_OFFLOADED); /* only an Accept shows it */
    return rows;
}

static void add_times(void *name G_GNUC_UNUSED, void *group, void *sum)
{
    *(unsigned *)sum += ((const group_t *)group)->figures.times;
}

unsigned tally_findings(const tally_t *tally, severity_t severity)
{
    unsigned sum = 0;
    g_hash_table_foreach(tally->by[dimension_of_findings(severity)], add_times, &sum);
    return sum;
}

GPtrArray *tally_flaws(const tally_t *tally)
{
    GPtrArray *lines = quality_lines(tally->quality);
    GPtrArray *added = groups_ranked(tally->by[BY_FLAW]);
    for (unsigned i = 0; i < added->len; i++)
        g_ptr_array_add(lines, g_strdup(((const group_t *)added->pdata[i])->name));
    g_ptr_array_free(added, true);
    return lines;
}
