#include "report/incidents/sampling.h"

#include "base/settings.h"
#include "facts/core_hosts.h"
#include "facts/leg_failure.h"
#include "facts/paths.h"
#include "naming/given_names.h"
#include "view/names.h"

#define BIT(party) (1U << PARTY_##party)

static named_t named(const char *node)
{
    const label_t name = name_of_node(node);
    return (named_t){g_quark_from_string(node), name.text[0] ? g_quark_from_string(name.text) : 0};
}

static place_t *titled(place_t *place, const char *role, const char *value, bool is_node)
{
    if (!place->facts.title) {
        place->facts.value = g_quark_from_string(value);
        place->facts.title = g_quark_from_string(
            sentence_printf("%s %s", role, (is_node ? node_with_name(value) : value_with_name(value)).text).text);
    }
    return place;
}

/* NULL if it has no value. */
static place_t *place_of(series_t *series, place_kind_t kind, const char *value)
{
    static const char *const roles[] = {"SGSN", "RAN node", "routing area", "cell"};
    return value && value[0] ? titled(series_place(series, kind, value), roles[kind], value, kind <= PLACE_RAN_NODE)
                             : NULL;
}

/* A node that has a point code or a host name is the same behind any STP or agent. */
static place_t *place_of_leg(series_t *series, node_t role, const char *node, uint32_t host)
{
    if (!node)
        return NULL;
    const char *own = strchr(node, ' ') && !g_str_has_prefix(node, "PC ") ? strchr(node, ' ') + 1 : node;
    sentence_t key = {{(char)('0' + role)}};
    g_strlcpy(key.text + 1, own, sizeof key.text - 1);
    place_t *place =
        titled(series_place(series, PLACE_LEG, key.text), role == NODE_COUNT ? "node" : node_name(role), own, true);
    place->facts.hosts[1] = role == NODE_OLD_SGSN && host ? host : place->facts.hosts[1];
    return place;
}

/* A silent gateway costs a context, and seldom the update. */
static const root_cause_t *cause_of(const procedure_t *procedure, verdict_t verdict, root_cause_t *lost_context)
{
    if (verdict.cause)
        return verdict.cause;
    const leg_t leg = procedure_leg(procedure, NODE_GATEWAY);
    for (const finding_t *finding = verdict.findings; finding; finding = finding->next) {
        if (finding->id != FINDING_CONTEXT_LOST || finding->severity == SEVERITY_NOTE)
            continue;
        *lost_context = (root_cause_t){.party = PARTY_GATEWAY, .node = leg_node(leg)};
        lost_context->sentence =
            sentence_printf("The update is accepted, and loses a PDP context: %s",
                            leg.refusal ? refusal_text(refusal_in(leg.refusal)).text : "no answer from the gateway");
        return lost_context;
    }
    return NULL;
}

static failure_t failure_of(const procedure_t *procedure, const root_cause_t *cause)
{
    const subscriber_t *subscriber = subscriber_root(procedure->subscriber);
    const past_attempt_t *last = previous_attempt(procedure->history);
    const procedure_t *earlier = procedure_at(procedure->previous);
    const leg_fault_t fault = procedure_leg_failure(procedure).fault;
    failure_t failure = {
        .start = MAX(event_stamp(procedure->first), 0),
        .subscriber = subscriber->imsi ? subscriber->imsi : UINT64_C(1) << 63 | subscriber->number,
        .last_seen = earlier ? event_stamp(earlier->last) : 0,
        .example.frame = procedure_result(procedure)->at.frame,
        .procedure = procedure->number,
        .sgsn_host = procedure->peers->sgsn_host,
        .cause = g_quark_from_string(cause->sentence.text),
        .node = named(cause->node),
        .party = (uint8_t)cause->party,
        .is_retry = last && outcome_is_failure(last->outcome),
        .is_silence = fault ? fault != LEG_REFUSES : procedure_outcome(procedure) == OUTCOME_NO_RESPONSE,
    };
    outcome_t outcome = procedure_outcome(procedure);
    int given = answer_of(procedure)->cause;
    failure.symptom = (uint8_t)MAX(given, 0);
    if (procedure->last_request &&
        (!procedure->response || outcome == OUTCOME_INCOMPLETE || outcome == OUTCOME_ABORTED))
        failure.seconds_in_vain =
            (uint8_t)CLAMP((event_stamp(procedure->last_request) - failure.start) / SECOND, 0, UINT8_MAX);
    failure.lacks_context = tells_of_no_context(given) && !failure.is_silence && cause->party != PARTY_DNS;
    memcpy(failure.frames, cause->frames, sizeof failure.frames);
    return failure;
}

/* The EIR shares its leg with the HLR. If the update has got as far as the one, the other has served it. */
static void sample_earlier_node(series_t *series, const procedure_t *procedure, const failure_t *failure, uint32_t bin)
{
    const char *last = failure && failure->party == PARTY_HLR ? text_of(failure->node.value)
                                                              : leg_node(procedure_leg(procedure, NODE_HLR));
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (is_step(event, STEP_CHECK_IMEI) && g_strcmp0(event->values->leg.node, last) != 0 && event->values->leg.node)
            place_count(place_of_leg(series, NODE_HLR, event->values->leg.node, 0),
                        (bin_t){.second = bin, .passed = 1});
}

static void sample_legs(series_t *series, const procedure_t *procedure, const failure_t *failure, uint32_t bin)
{
    for (node_t role = FIRST_LEG; role < NODE_COUNT; role++) {
        const leg_t leg = procedure_leg(procedure, role);
        bool has_failed = failure && failure->party == party_of_leg(role);
        if (role == NODE_RNC || (!has_failed && (!leg.last_answer || leg.refusal || leg.unanswered)))
            continue;
        place_t *place = place_of_leg(series, role, has_failed ? text_of(failure->node.value) : leg_node(leg),
                                      leg.refusal         ? leg.refusal->values->leg.from
                                      : leg.last_question ? leg.last_question->values->leg.to
                                                          : 0);
        if (has_failed) /* one that the SGSN has not asked has no name */
            place_add_failure(place ? place : place_of_leg(series, role, "", 0), failure);
        else if (place)
            place_count(place, (bin_t){.second = bin, .passed = 1});
    }
}

/* A repeated Request tells of trouble, and at the end of a capture there may have been no time for one. */
static bool shows_all_well(const procedure_t *procedure)
{
    outcome_t outcome = procedure_outcome(procedure);
    return (outcome == OUTCOME_ACCEPTED || outcome == OUTCOME_RA_ONLY) && procedure->requests <= 1 &&
           (procedure->complete || !procedure->request ||
            clock_reached() - procedure->request->at.time >= earliest_expiry(settings.t3330));
}

void sample_procedure(series_t *series, const procedure_t *procedure, verdict_t verdict)
{
    /* Who may fail at each kind of place. */
    static const unsigned parties[] = {[PLACE_SGSN] = BIT(SGSN) | BIT(UNKNOWN),
                                       [PLACE_RAN_NODE] = BIT(SGSN) | BIT(UNKNOWN) | BIT(RAN),
                                       [PLACE_AREA] = BIT(SGSN) | BIT(UNKNOWN) | BIT(RAN) | BIT(RADIO),
                                       [PLACE_CELL] = BIT(SGSN) | BIT(UNKNOWN) | BIT(RAN) | BIT(RADIO)};
    const peers_t *peers = procedure->peers;
    rai_t area = procedure_place(procedure);
    root_cause_t lost_context;
    const root_cause_t *cause = cause_of(procedure, verdict, &lost_context);
    const failure_t failure = cause ? failure_of(procedure, cause) : (failure_t){0};
    nanos_t start = event_stamp(procedure->first);
    bool has_address = peers->sgsn && !g_str_has_prefix(peers->sgsn, "PC ");
    const char *point_code = has_address ? strchr(peers->sgsn, ' ') : NULL;
    /* By its address alone, an SGSN is one place on Gb and Iu. */
    const label_t box = point_code ? label_printf("%.*s", (int)(point_code - peers->sgsn), peers->sgsn) : (label_t){""};
    place_t *const places[] = {place_of(series, PLACE_SGSN, peers->sgsn), place_of(series, PLACE_SGSN, box.text),
                               place_of(series, PLACE_RAN_NODE, peers->ran_node),
                               place_of(series, PLACE_AREA, area ? rai_label(area).text : NULL),
                               place_of(series, PLACE_CELL, cell_label(procedure).text)};
    bool is_all_well = shows_all_well(procedure);
    series->updates++;
    series->latest = MAX(series->latest, start);
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
        place_t *place = places[i];
        if (!place)
            continue;
        if (place->facts.kind == PLACE_SGSN && has_address) {
            place->facts.hosts[0] = peers->sgsn_host;
            place->facts.hosts[1] = place->facts.hosts[1] ? place->facts.hosts[1] : sgsn_gn_host(peers->sgsn);
        }
        bool has_failed_here = cause && parties[place->facts.kind] >> cause->party & 1;
        bool has_passed = !has_failed_here && is_all_well;
        place_count(place, (bin_t){bin_of(start), has_passed, !has_passed});
        if (has_failed_here)
            place_add_failure(place, &failure);
    }
    sample_earlier_node(series, procedure, cause ? &failure : NULL, bin_of(start));
    sample_legs(series, procedure, cause ? &failure : NULL, bin_of(start));
}

static void add_alarms(const series_t *series, place_t *place, wmem_array_t *outages, party_t party, const char *node)
{
    for (unsigned count = outages ? wmem_array_get_count(outages) : 0, i = 0; i < count; i++) {
        const outage_t *outage = wmem_array_index(outages, i);
        nanos_t to = outage->to == STILL_OUT ? STILL_OUT : outage->to - outage->shift;
        if (to >= series->kept_from)
            place_add_alarm(place, &(alarm_t){.from = MAX(outage->from.time - outage->shift, 0),
                                              .to = to,
                                              .sign.frame = outage->from.frame,
                                              .node = named(node),
                                              .party = (uint8_t)party,
                                              .trouble = (uint8_t)outage->trouble});
    }
}

void sample_alarms(series_t *series)
{
    for (unsigned i = 0; i < series->places->len; i++) {
        place_t *place = series->places->pdata[i];
        const char *node = text_of(place->facts.value);
        for (int restarts = 0; restarts <= 1 && place->facts.kind <= PLACE_RAN_NODE; restarts++)
            add_alarms(series, place, node_troubles(node, restarts),
                       place->facts.kind == PLACE_SGSN ? PARTY_SGSN : PARTY_RAN, node);
    }
    for (unsigned i = 0; path_at(i); i++) {
        const path_t *path = path_at(i);
        if (path->outages)
            add_alarms(series, place_of_leg(series, path->role, path->name ? path->name : "", path->place),
                       path->outages, party_of_leg(path->role), path->name);
    }
}
