#include "rules/verdict.h"

#include "rules/evidence.h"

/* One table in each of the other files. Their order here is that of a message's findings. */
// clang-format off
#define TABLES(EACH) \
    EACH(capture) EACH(move) EACH(cause) EACH(protocol_error) EACH(request) EACH(access) EACH(identity) EACH(timer) \
    EACH(state) EACH(deviation) EACH(accept) EACH(core_network) EACH(complete) EACH(repeat) EACH(accept_repeat) \
    EACH(collision) EACH(other_traffic) EACH(security) EACH(ending) EACH(unfinished) EACH(failed_leg)
// clang-format on
#define DECLARE(name) extern const rule_t name##_rules[];
#define LIST(name) name##_rules,
TABLES(DECLARE)
static const rule_t *const tables[] = {TABLES(LIST)};

static uint64_t moments_in_procedure(const event_t *event, const procedure_t *procedure)
{
    uint64_t moments = 0;
    const event_t *accept = is_message(procedure->response, RAU_ACCEPT) ? procedure->response : NULL;
    if (event->part == PART_REQUEST && event->values->common.rai)
        moments |= ON_OLD_RAI;
    if (event->kind == EVENT_LEG)
        moments |= ON_LEG;
    if (event->kind == EVENT_GMM && !is_rau(event->type) && !is_duplicate(event))
        moments |= ON_OTHER_GMM;
    if (event->part == PART_ANSWER)
        moments |= event->type == RAU_ACCEPT ? ON_ACCEPT : ON_REJECT;
    if (event == procedure->response && is_refused_by_all(procedure) && procedure_ending(procedure) == ENDING_FINISHED)
        moments |= ON_REJECT;
    if (accept && procedure->complete &&
        event == (before(procedure->complete->at, accept->at) ? accept : procedure->complete))
        moments |= ON_COMPLETE;
    if (event == (procedure->response ? procedure->last_response : procedure->last_request))
        moments |= FIRST_ENDING_BIT << procedure_ending(procedure);
    return moments;
}

/* Those that run at any of the moments, ending with NULL. Few combinations occur, so each is picked once. */
static const rule_t *const *rules_at(uint64_t moments)
{
    static wmem_map_t *picked;
    if (!picked)
        picked = wmem_map_new(wmem_epan_scope(), g_int64_hash, g_int64_equal);
    wmem_array_t *rules = wmem_map_lookup(picked, &moments);
    if (rules)
        return wmem_array_get_raw(rules);
    rules = wmem_array_new(wmem_epan_scope(), sizeof(rule_t *));
    for (size_t table = 0; table < G_N_ELEMENTS(tables); table++)
        for (const rule_t *rule = tables[table]; rule->check; rule++)
            if (rule->when & moments)
                wmem_array_append_one(rules, rule);
    wmem_array_append(rules, &(const rule_t *){NULL}, 1);
    wmem_map_insert(picked, wmem_memdup(wmem_epan_scope(), &moments, sizeof moments), rules);
    return wmem_array_get_raw(rules);
}

static void judge(const event_t *event, wmem_allocator_t *scope, finding_t **found, bool with_flaws)
{
    facts_t facts = {.event = event, .procedure = event->procedure, .scope = scope, .found = found};
    uint64_t moments = UINT64_C(1) << event->part;
    if (event->kind == EVENT_NOTICE)
        moments |= ON_NOTICE;
    if (event->procedure)
        moments |= moments_in_procedure(event, event->procedure);
    if (with_flaws) {
        flag_flaws(&facts);
        moments |= ON_ANY;
    }
    for (const rule_t *const *rule = rules_at(moments); *rule; rule++) {
        facts.rule = *rule;
        facts.rule->check(&facts);
    }
}

const finding_t *verdict_on_event(const event_t *event, wmem_allocator_t *scope)
{
    finding_t *found = NULL;
    judge(event, scope, &found, true);
    return found;
}

const finding_t *verdict_for_reports(const event_t *event, wmem_allocator_t *scope)
{
    finding_t *found = NULL;
    judge(event, scope, &found, !is_duplicate(event));
    return found;
}

const finding_t *verdict_on_procedure(const procedure_t *procedure, wmem_allocator_t *scope)
{
    finding_t *found = NULL;
    finding_t **end = &found;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        judge(event, scope, end, !is_duplicate(event));
        while (*end)
            end = &(*end)->next;
    }
    return found;
}
