/* The root cause where the SGSN has no context for an MS that it has served. */
#include "facts/paths.h"
#include "message/message.h"
#include "rules/blame.h"

/* By default the mobile reachable timer is this much longer than T3312 (4.7.2.2). */
#define REACHABLE_MARGIN (240 * SECOND)
/* Table 11.3a */
#define DEFAULT_T3312 3240

static proof_t proof_from(const procedure_t *procedure, uint32_t frame)
{
    return PROOF(frame, frame_of(procedure->request), frame_of(procedure->response));
}

static const root_cause_t *blame_for_deregistration(const inquiry_t *inquiry)
{
    const registration_t *held = &inquiry->procedure->history->registration;
    unsigned by = held->state_changed_by;
    if ((held->state != MS_DEREGISTERED && held->state != MS_DETACHING) || by == RAU_REJECT)
        return NULL;
    return infer(inquiry, PARTY_MS, proof_from(inquiry->procedure, held->state_changed.frame),
                 sentence_printf("The MS updates after the %s that has ended its context", message_kind(by)->name).text,
                 "an attach was due");
}

static const root_cause_t *blame_for_loss(const inquiry_t *inquiry, const deviation_t *gone)
{
    const proof_t proof = proof_from(inquiry->procedure, gone->since.frame);
    if (gone->seen == LOSS_BY_WITHDRAWAL)
        return blame(inquiry, PARTY_HLR, proof,
                     "The HLR has withdrawn the subscription, and the SGSN has dropped the context");
    if (gone->seen == LOSS_BY_MOVE)
        return infer(inquiry, PARTY_MS, proof,
                     "The MS has moved to LTE or another SGSN, and returns with the identity that it had here",
                     "the SGSN had to drop the context");
    return blame(inquiry, PARTY_SGSN, proof, "The SGSN has purged the MS before its timers ran out");
}

static const root_cause_t *blame_for_restart(const inquiry_t *inquiry, const outage_t *restart, bool is_in_time)
{
    const proof_t proof = proof_from(inquiry->procedure, restart->from.frame);
    const sentence_t what =
        sentence_printf("The SGSN has lost the context in a restart: it %s", trouble_text(restart->trouble));
    return is_in_time ? blame(inquiry, PARTY_SGSN, proof, "%s", what.text)
                      : infer(inquiry, PARTY_SGSN, proof, what.text, "the MS was not yet overdue then");
}

/* In seconds. After a Reject without protection the MS draws its own T3346 (4.7.5.1.4). */
static nanos_t longest_backoff(const procedure_t *procedure)
{
    const past_attempt_t *last = previous_attempt(procedure->history);
    const deviation_t *backoff = deviation_among(procedure->deviations, DEVIATION_BACKOFF);
    if (backoff)
        return (nanos_t)backoff->due;
    if (!last || last->after.wait != WAIT_T3346)
        return 0;
    return last->secured ? last->attempt.t3346 : MAX(last->attempt.t3346, LONGEST_RANDOM_T3346);
}

/* How long the MS may stay silent, or ABSENT if the capture does not say. The SGSN's timers must outlast a T3346 that
 * it has given (4.7.2.2). */
static nanos_t longest_silence(const procedure_t *procedure)
{
    const timers_t timers = procedure->history->registration.timers;
    if (timers.t3312 == ABSENT)
        return ABSENT;
    nanos_t seconds = MAX(timers.t3312 + (nanos_t)MAX(timers.ready, 0), longest_backoff(procedure));
    return timers.t3312 <= 0 ? INT64_MAX : seconds * SECOND + REACHABLE_MARGIN;
}

const root_cause_t *blame_by_standing(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    const deviation_t *gone = deviation_among(procedure->deviations, DEVIATION_CONTEXT_GONE);
    const moment_t contact = procedure_last_contact(procedure);
    if (procedure->scope != SCOPE_INTRA_SGSN || !procedure->request)
        return NULL;
    const root_cause_t *cause = blame_for_deregistration(inquiry);
    if (cause || !contact.frame)
        return cause;
    if (gone && gone->seen != LOSS_BY_PURGE)
        return blame_for_loss(inquiry, gone);
    const outage_t *restart = node_trouble(procedure->peers->sgsn, true, contact.time, procedure->last->at.time);
    if (gone && restart && gone->since.time > restart->from.time) /* it still had a context to purge */
        restart = NULL;
    nanos_t allowed = longest_silence(procedure);
    nanos_t silence = elapsed(contact, restart ? restart->from : procedure->request->at);
    bool is_overdue = silence > (allowed == ABSENT ? DEFAULT_T3312 * SECOND + REACHABLE_MARGIN : allowed);
    if (is_overdue && allowed != ABSENT)
        return infer(inquiry, PARTY_MS, proof_from(procedure, contact.frame),
                     "The MS has been absent for longer than T3312 and its margin, and the SGSN has detached it",
                     "it has made no periodic update");
    if (restart)
        return blame_for_restart(inquiry, restart,
                                 allowed != ABSENT && elapsed(contact, procedure->request->at) <= allowed);
    if (is_overdue || gone)
        return is_overdue || allowed == ABSENT ? NULL : blame_for_loss(inquiry, gone);
    return infer(inquiry, PARTY_SGSN, proof_from(procedure, contact.frame),
                 sentence_printf("The SGSN serves the old routing area and has no context for the MS: %s",
                                 cause_label((unsigned)answer_of(procedure)->cause).text)
                     .text,
                 "the MS was heard within its timers");
}
