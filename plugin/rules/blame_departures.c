/* The root cause where the MS has gone away in mid-update. */
#include "base/settings.h"
#include "facts/departure.h"
#include "rules/blame.h"

/* From the MS's going to the moment that its next node shows it. */
#define TIME_TO_SHOW (2 * SECOND)
/* The end of the radio link and the MS's going are one event if they are this close. */
#define SAME_MOMENT (3 * SECOND / 2)
/* An MS that is in reach has replied within this time. */
#define TIME_TO_REPLY (9 * SECOND / 10)

typedef struct {
    nanos_t time; /* the latest that the MS can have gone */
    bool is_exact;
    uint32_t frame;
    const char *how; /* NULL if it has not gone */
} going_t;

/* A hold-up that has outlasted one of the SGSN's own timers is more than the update's normal course. */
static nanos_t patience(void)
{
    return (nanos_t)settings.t3350 * SECOND;
}

/* Since when the MS had been waiting for the network by then. It does not while a question to it is open. */
static const event_t *start_of_stall(const procedure_t *procedure, nanos_t time)
{
    const leg_failure_t failure = procedure_leg_failure(procedure);
    const event_t *progress = procedure->request;
    if (failure.fault)
        return failure.question;
    if (!progress ||
        (!procedure->response && (procedure_open_question(procedure) || security_command_is_open(procedure))))
        return NULL;
    for (const event_t *event = progress; event && procedure->requests == 1; event = event->next_in_procedure)
        if (event->at.time < time &&
            (event->direction == UPLINK || (event->kind == EVENT_LEG && step_kinds[event->type].role == ROLE_ANSWERS)))
            progress = event;
    return progress;
}

bool stalled_before(const procedure_t *procedure, nanos_t time)
{
    const event_t *start = start_of_stall(procedure, time);
    return start && time - start->at.time >= patience();
}

/* It repeats a question or an Accept five times, unless it is told that the MS is elsewhere. */
static bool sgsn_has_stopped_asking(const procedure_t *procedure)
{
    const event_t *last = procedure->response ? procedure->last_response : procedure_open_question(procedure);
    unsigned sendings = 0;
    for (const event_t *event = procedure->first; last && event; event = event->next_in_procedure)
        sendings += is_message(event, last->type) && !is_duplicate(event);
    return last && sendings < MAX_TRANSMISSIONS && (!procedure->response || procedure_complete_is_due(procedure)) &&
           !procedure->losses->reported.frame && before(procedure->last_request->at, last->at) &&
           at_least(procedure->closing.stopped_at - last->at.time) > patience();
}

/* An MS that had stayed would have asked again on T3330, or after T3311. */
static going_t going_by_next_request(const procedure_t *procedure)
{
    const next_request_t *next_request = procedure->closing.next_request;
    nanos_t retry_due = procedure->last_request->at.time + stretched(procedure, settings.t3330) * SECOND;
    if (procedure->requests >= MAX_TRANSMISSIONS || !procedure->closing.concluded)
        return (going_t){0};
    if (!next_request && procedure->closing.stopped_at >= retry_due && sgsn_has_stopped_asking(procedure))
        return (going_t){retry_due, false, 0, "leaves for another node"};
    if (!next_request)
        return (going_t){procedure->closing.stopped_at, true, 0,
                         procedure->closing.stop == STOP_OTHER_PROCEDURE && procedure->closing.stopped_at < retry_due
                             ? "starts another procedure"
                             : NULL};
    bool at_once = next_request->at.time < retry_due - SECOND;
    bool elsewhere = procedure_shows_progress(procedure) && !procedure->response;
    const char *how =
        next_request->mapped && (!next_request_has_old_values(procedure) || sgsn_has_stopped_asking(procedure))
            ? "leaves for LTE"
        : next_request->moved || elsewhere || sgsn_has_stopped_asking(procedure) ? "enters another routing area"
        : at_once && !next_request->same_request && !procedure->closing.release  ? "starts another procedure"
                                                                                 : NULL;
    return (going_t){MIN(next_request->at.time, retry_due),
                     at_once || (next_request->moved && next_request_has_old_values(procedure)), next_request->at.frame,
                     how};
}

static going_t going_of(const procedure_t *procedure)
{
    const event_t *abort = procedure_abort(procedure);
    const event_t *departure = procedure_departure(procedure);
    if (is_notice(departure, NOTICE_SUSPEND))
        return (going_t){departure->at.time, true, frame_of(departure), "is suspended for a call"};
    if (departure)
        return (going_t){departure->at.time - TIME_TO_SHOW, true, frame_of(departure), "leaves for another node"};
    if (abort && abort->direction == UPLINK)
        return (going_t){abort->at.time, true, frame_of(abort),
                         procedure_was_left(procedure) ? "leaves for LTE" : "detaches or is switched off"};
    return abort || !procedure->request ? (going_t){0} : going_by_next_request(procedure);
}

/* The first sending of the SGSN's last message, if the MS has not replied to that. */
static const event_t *first_unheard(const procedure_t *procedure)
{
    const event_t *question = procedure->response ? NULL : procedure_open_question(procedure);
    const event_t *first = procedure->response;
    for (const event_t *event = procedure->first; question && event != question->next_in_procedure;
         event = event->next_in_procedure) {
        if (event->kind == EVENT_GMM && event->direction == UPLINK && event->type != RAU_REQUEST)
            first = NULL;
        else if (!first && is_message(event, question->type))
            first = event;
    }
    return first;
}

/* One that stays asks again on T3330. Gb has no connection whose end would tell, and an MS that has fallen back from
 * LTE returns there without a word. */
bool may_have_gone(const procedure_t *procedure)
{
    const event_t *unheard = first_unheard(procedure);
    const next_request_t *next_request = procedure->closing.next_request;
    if (!unheard || !procedure->request || procedure_access(procedure) != ACCESS_GB ||
        before(unheard->at, procedure->last_request->at))
        return false;
    if (!next_request)
        return procedure->opening.mapped || procedure->closing.superseded;
    return next_request->moved &&
           elapsed(procedure->last_request->at, next_request->at) >= earliest_expiry(settings.t3330);
}

/* Whether something else had gone wrong well before. */
static bool had_failed_before(const procedure_t *procedure, going_t going)
{
    const security_t security = procedure_final_security(procedure);
    const moment_t radio_failure = procedure->losses->reported;
    const event_t *unheard = first_unheard(procedure);
    if ((security_has_failed(security) && security.fault != SECURITY_UNANSWERED) ||
        (procedure->response && answer_discard(procedure)) || has_seen(procedure, SEEN_RELEASE_BY_SGSN))
        return true;
    if (procedure->losses->contact_lost && !(going.is_exact && going.time < radio_failure.time - SECOND / 2))
        return (unheard && radio_failure.time - unheard->at.time >= TIME_TO_REPLY) ||
               (going.is_exact && going.time - radio_failure.time > SAME_MOMENT);
    if (procedure->closing.stop == STOP_RELEASE && !procedure->losses->contact_lost &&
        (procedure->losses->release.by_ran || !unheard))
        return !going.is_exact || going.time - procedure->closing.released_at > SAME_MOMENT ||
               procedure->losses->release.by_ran;
    if (!unheard)
        return false;
    /* The connection has ended in order after that message, with the MS still on it. */
    if (procedure->closing.release == RELEASE_ORDINARY && going.is_exact &&
        going.time - procedure->closing.released_at > SAME_MOMENT)
        return true;
    return (procedure->request && procedure->last_request->at.time - unheard->at.time > CROSSING) ||
           (going.is_exact && going.time - unheard->at.time >= patience());
}

const root_cause_t *blame_for_departure(const inquiry_t *inquiry)
{
    const procedure_t *procedure = inquiry->procedure;
    going_t going = going_of(procedure);
    if (!going.how || had_failed_before(procedure, going))
        return NULL;
    if (procedure->losses->contact_lost)
        going.time = MIN(going.time, procedure->losses->reported.time);
    if (!procedure->response && stalled_before(procedure, going.time))
        return NULL;
    if (procedure->response && going.time - (going.is_exact ? 0 : patience() / 2) < procedure->response->at.time &&
        stalled_before(procedure, going.time))
        return procedure_leg_failure(procedure).fault
                   ? blame_leg(inquiry)
                   : blame_sgsn_if_seen(inquiry, legs_of_registration(procedure),
                                        PROOF(frame_of(procedure->request), going.frame, frame_of(procedure->response)),
                                        "answers only after the MS has gone");
    const proof_t proof = PROOF(frame_of(procedure->request), going.frame);
    if (procedure->losses->contact_lost && !going.is_exact && first_unheard(procedure))
        return blame(inquiry, PARTY_UNKNOWN, proof,
                     "Radio contact is lost, and at some time the MS %s. Its log would tell which came first",
                     going.how);
    const sentence_t what = sentence_printf("The MS %s in mid-update", going.how);
    return procedure_abort(procedure) || is_notice(procedure_departure(procedure), NOTICE_SUSPEND)
               ? blame(inquiry, PARTY_MS, proof, "%s", what.text)
               : infer(inquiry, PARTY_MS, proof, what.text, "nothing had failed before");
}
