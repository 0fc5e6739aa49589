/* Authentication and security mode control. */
#include "facts/departure.h"
#include "rules/evidence.h"

typedef struct {
    security_t security;
    bool holds, in_doubt;
    const char *consequence;
} reading_t;

/* Spares a procedure with thousands of challenges a reading for each. */
static bool is_among_the_last(const event_t *event)
{
    int later = 0;
    for (const event_t *next = event->next_in_procedure; next && later < MAX_TRANSMISSIONS;
         next = next->next_in_procedure)
        later += next->kind == event->kind && next->type == event->type && !is_duplicate(next);
    return later < MAX_TRANSMISSIONS;
}

/* An MS that has left cannot respond, and an SGSN that asks only once may have been told of that. */
static bool is_in_doubt(const procedure_t *procedure, security_t security)
{
    return security.overcome || procedure_is_pending(procedure) || procedure_outcome(procedure) == OUTCOME_ACCEPTED ||
           procedure_ending(procedure) == ENDING_ANSWER_UNSEEN ||
           (security.fault == SECURITY_UNANSWERED && (procedure_departure(procedure) || security.times == 1));
}

/* Whether the message in hand shows that fault. It is only a Note unless the update fails for it. */
static reading_t read_fault(const facts_t *facts, security_fault_t fault)
{
    const event_t *event = facts->event;
    bool may_show =
        is_message(event, AUTHENTICATION_REQUEST) ? fault == SECURITY_UNANSWERED : fault != SECURITY_UNANSWERED;
    if (!facts->procedure || !may_show || is_message(event, AUTHENTICATION_RESPONSE) || !is_among_the_last(event))
        return (reading_t){0};
    const security_t security = procedure_final_security(facts->procedure);
    bool holds = security.fault == fault && security.event == event;
    return (reading_t){security, holds, holds && is_in_doubt(facts->procedure, security),
                       security.overcome ? ". A later try succeeds" : ""};
}

static int cause_in(const facts_t *facts)
{
    return facts->event->values->other.cause;
}

static void challenge_refused(const facts_t *facts)
{
    const reading_t reading = read_fault(facts, SECURITY_CHALLENGE_REFUSED);
    if (reading.holds)
        flag_with_doubt(facts, reading.in_doubt, "The USIM refuses the network's challenge: %s%s",
                        cause_in(facts) == ABSENT ? "no cause" : cause_label((unsigned)cause_in(facts)).text,
                        reading.consequence);
}

static void out_of_synch(const facts_t *facts)
{
    const reading_t reading = read_fault(facts, SECURITY_OUT_OF_SYNCH);
    if (reading.holds)
        flag_with_doubt(facts, reading.in_doubt,
                        "The USIM reports #21 Synch failure %s; one resynchronisation was due to mend that%s",
                        reading.security.times > 1 ? label_printf("%u times", reading.security.times).text
                                                   : "and is rejected",
                        reading.consequence);
}

static void no_reply(const facts_t *facts)
{
    const reading_t reading = read_fault(facts, SECURITY_UNANSWERED);
    if (reading.holds)
        flag_with_doubt(facts, reading.in_doubt, "No response to %u authentication request%s; one was due within T3360",
                        reading.security.times, reading.security.times == 1 ? "" : "s");
}

static void wrong_response(const facts_t *facts)
{
    const reading_t reading = read_fault(facts, SECURITY_WRONG_RESPONSE);
    if (reading.holds)
        flag_with_doubt(facts, reading.in_doubt,
                        "Authentication Reject: the network finds the response in frame %u wrong",
                        reading.security.reply->at.frame);
}

static void right_response(const facts_t *facts)
{
    const reading_t reading = read_fault(facts, SECURITY_RIGHT_RESPONSE_REFUSED);
    if (reading.holds)
        flag_with_doubt(
            facts, reading.in_doubt,
            "Authentication Reject, although the response in frame %u is the one that the captured vector expects",
            reading.security.reply->at.frame);
}

static void rejected_unexplained(const facts_t *facts)
{
    const reading_t reading = read_fault(facts, SECURITY_REJECTED);
    if (reading.holds)
        flag_with_doubt(facts, reading.in_doubt,
                        "Authentication Reject, and the capture has no reply of the MS before it");
}

static void flag_mode_rejected(const facts_t *facts, bool by_radio)
{
    const reading_t reading = read_fault(facts, SECURITY_MODE_REJECTED);
    if (reading.holds && is_radio_failure(cause_in(facts)) == by_radio)
        flag_with_doubt(facts, reading.in_doubt, "Security Mode Reject from the RNC, cause %d: %s%s", cause_in(facts),
                        refusal_text(refusal_make(REFUSAL_RANAP, cause_in(facts))).text, reading.consequence);
}

static void mode_rejected(const facts_t *facts)
{
    flag_mode_rejected(facts, false);
}

static void mode_fails_on_the_radio(const facts_t *facts)
{
    flag_mode_rejected(facts, true);
}

// clang-format off
const rule_t security_rules[] = {
    RULE(SECURITY_FAILED, ON_OTHER_GMM, NETWORK, "4.7.7.6 f", OCTETS, challenge_refused),
    RULE(SECURITY_FAILED, ON_OTHER_GMM, NETWORK, "4.7.7.6 g", OCTETS, out_of_synch),
    RULE(SECURITY_FAILED, ON_OTHER_GMM, RADIO, "4.7.7.6 b", COURSE, no_reply),
    RULE(SECURITY_FAILED, ON_OTHER_GMM | ON_REJECT, MS, "4.7.7.5", OCTETS, wrong_response),
    RULE(SECURITY_FAILED, ON_OTHER_GMM, NETWORK, "4.7.7.3", OCTETS, right_response),
    RULE(SECURITY_FAILED, ON_OTHER_GMM | ON_REJECT, NETWORK, "4.7.7.5", OCTETS, rejected_unexplained),
    RULE(SECURITY_FAILED, ON_NOTICE, NETWORK, "TS 25.413 8.18.3", NOTHING, mode_rejected),
    RULE(SECURITY_FAILED, ON_NOTICE, RADIO, "TS 25.413 8.18.3", NOTHING, mode_fails_on_the_radio),
    END_OF_RULES,
};
// clang-format on
