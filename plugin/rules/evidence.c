#include "rules/evidence.h"

#include "facts/outcome.h"

static severity_t by_release(const facts_t *facts)
{
    const rule_t *rule = facts->rule;
    severity_t usual = rule->severity ? rule->severity : finding_kinds[rule->finding].severity;
    if (rule->since && settings.release != RELEASE_LENIENT)
        return settings.release >= (int)rule->since ? rule->strict : SEVERITY_NONE;
    switch (rule->lenience) {
    case LENIENT_DROPS:
        return SEVERITY_NONE;
    case LENIENT_IF_SENDER_SHOWS_IT:
        return sent(facts)->release >= rule->since ? usual : SEVERITY_NONE;
    case LENIENT_DOUBTS_OLD_MS:
        return asked(facts)->common.release >= rule->since ? usual : SEVERITY_NOTE;
    default:
        return usual;
    }
}

static bool is_sound(const event_t *event)
{
    return !event || !event->damaged;
}

/* Whether the MS may have updated or attached unseen, since the last thing that the history has. */
static bool history_may_be_stale(const facts_t *facts)
{
    const history_t *history = facts->procedure->history;
    const registration_t *registration = &history->registration;
    const event_t *request = facts->procedure->request;
    if (!request)
        return false;
    nanos_t from =
        MAX(MAX(registration->allocated.time, registration->state_changed.time), history->last_attempt.last.time);
    if (request->uplink_sequence == SEQUENCE_UNBROKEN && history->access == ACCESS_GB)
        return false;
    /* LLC starts afresh after a visit to another access, where the SGSN then expects it. */
    if (request->uplink_sequence == SEQUENCE_RESTARTS && !ms_restarts_sequence(facts->procedure))
        return true;
    if (request->uplink_sequence == SEQUENCE_SKIPS && has_seen(facts->procedure, SEEN_DOWNLINK_SKIP))
        return true;
    /* It has made a periodic update meanwhile, or has been out of reach. */
    nanos_t period = (registration->timers.t3312 + (nanos_t)MAX(registration->timers.ready, 0)) * SECOND;
    bool is_periodic = request_of(facts->procedure)->update_type == UPDATE_PERIODIC;
    if (registration->timers.t3312 > 0 && request->link &&
        request->at.time - MAX(from, procedure_last_contact(facts->procedure).time) >
            (is_periodic ? 2 * period - period / 8 : period + period / 8) &&
        registration->now.rai == request->values->common.rai && registration->state == MS_NORMAL_SERVICE &&
        history->access == ACCESS_IU)
        return true;
    return link_was_blind(history->link, from, request->at.time) ||
           link_was_blind(request->link, from, request->at.time);
}

/* The highest severity that the evidence bears. */
static severity_t by_evidence(const facts_t *facts)
{
    const procedure_t *procedure = facts->procedure;
    evidence_t needs = facts->rule->needs;
    if (needs >= NEEDS_OCTETS && !is_sound(facts->event))
        return SEVERITY_NOTE;
    if (needs >= NEEDS_PAIR &&
        !(is_sound(procedure->request) && is_sound(procedure->last_response) && is_sound(procedure->complete)))
        return SEVERITY_NOTE;
    if ((needs == NEEDS_PAIR && has_seen(procedure, SEEN_AMBIGUITY)) ||
        (needs == NEEDS_HISTORY && history_may_be_stale(facts)))
        return SEVERITY_NOTE;
    return needs >= NEEDS_PAIR && procedure_is_guessed(procedure) ? SEVERITY_WARNING : SEVERITY_ERROR;
}

static const char *flow_clause(const procedure_t *procedure)
{
    static const char *const on_gb[2][SCOPE_COUNT] = {
        {"TS 23.060 6.9.1.2", "TS 23.060 6.9.1.2.1", "TS 23.060 6.9.1.2.2"},
        {"TS 23.060 6.9.1.3", "TS 23.060 6.9.1.3.1", "TS 23.060 6.9.1.3.2"},
    };
    if (procedure_access(procedure) == ACCESS_GB)
        return on_gb[is_combined(request_of(procedure)->update_type)][procedure->scope];
    return procedure_access(procedure) == ACCESS_IU ? "TS 23.060 6.9.2.1" : FLOW;
}

static void place(finding_t *finding, const event_t *event)
{
    finding->frame = event->at.frame;
    finding->stamp = event_stamp(event);
    finding->procedure = event->procedure ? (int64_t)event->procedure->number : ABSENT;
}

G_GNUC_PRINTF(3, 0)
static void raise_finding(const facts_t *facts, bool in_doubt, const char *format, va_list arguments)
{
    const rule_t *rule = facts->rule;
    severity_t severity = by_release(facts);
    if (severity == SEVERITY_NONE)
        return;
    severity = in_doubt ? SEVERITY_NOTE : MIN(severity, by_evidence(facts));
    side_t side = rule->side == SIDE_SENDER ? side_of_sender(facts->event->direction) : rule->side;
    finding_t *finding = finding_addv(facts->found, facts->scope, rule->finding, severity, side, format, arguments);
    finding->clause = strcmp(rule->clause, FLOW) == 0 ? flow_clause(facts->procedure) : rule->clause;
    place(finding, facts->event);
}

void flag(const facts_t *facts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    raise_finding(facts, false, format, arguments);
    va_end(arguments);
}

void flag_with_doubt(const facts_t *facts, bool in_doubt, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    raise_finding(facts, in_doubt, format, arguments);
    va_end(arguments);
}

void flag_flaws(const facts_t *facts)
{
    for (const finding_t *flaw = facts->event->remarks->flaws; flaw; flaw = flaw->next) {
        finding_t *finding = finding_append(facts->found, facts->scope, *flaw);
        place(finding, facts->event);
        if (facts->event->damaged)
            finding->severity = SEVERITY_NOTE;
    }
}
