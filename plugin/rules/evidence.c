#include "rules/evidence.h"

#include "facts/capture.h"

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

static bool holds_at(uint32_t from_frame, const facts_t *facts)
{
    return from_frame && (facts->rule->needs == NEEDS_SILENCE || from_frame <= facts->event->at.frame);
}

static severity_t by_evidence(const facts_t *facts, severity_t severity)
{
    const procedure_t *procedure = facts->procedure;
    if (facts->rule->needs == NEEDS_NOTHING)
        return severity;
    if (procedure && holds_at(procedure->damaged_from, facts))
        return SEVERITY_NOTE;
    /* A Warning assumes that no frame is missing, which a snap length may have disproved. */
    if (severity == SEVERITY_WARNING && facts->rule->needs != NEEDS_SILENCE &&
        holds_at(capture_so_far()->first_snapped, facts))
        return SEVERITY_NOTE;
    return procedure && holds_at(procedure->unsure_from, facts) ? MIN(severity, SEVERITY_WARNING) : severity;
}

static void place(finding_t *finding, const event_t *event)
{
    finding->frame = event->at.frame;
    finding->stamp = event->at.stamp;
}

G_GNUC_PRINTF(3, 0)
static void raise_finding(const facts_t *facts, bool in_doubt, const char *format, va_list arguments)
{
    const rule_t *rule = facts->rule;
    severity_t severity = by_release(facts);
    if (severity == SEVERITY_NONE)
        return;
    severity = in_doubt ? SEVERITY_NOTE : by_evidence(facts, severity);
    side_t side = rule->side == SIDE_SENDER ? side_of_sender(facts->event->direction) : rule->side;
    finding_t *finding = finding_addv(facts->found, facts->scope, rule->finding, severity, side, format, arguments);
    finding->clause = rule->clause;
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
