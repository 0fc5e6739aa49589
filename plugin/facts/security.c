#include "facts/security.h"

#include "base/settings.h"
#include "facts/delivery.h"

static bool is_question(const event_t *event)
{
    return event->type == AUTHENTICATION_REQUEST || event->type == IDENTITY_REQUEST;
}

/* The MS has given the update up by then, so a reply does not make the silence the SGSN's (4.7.5.1.5 c). */
static bool is_too_late(const procedure_t *procedure, const event_t *event)
{
    return !procedure->response && procedure->requests >= MAX_TRANSMISSIONS && event->direction == UPLINK &&
           elapsed(procedure->last_request->at, event->at) > latest_expiry(stretched(procedure, settings.t3330));
}

static bool is_timely_message(const procedure_t *procedure, const event_t *event)
{
    return event->kind == EVENT_GMM && !is_duplicate(event) && !is_too_late(procedure, event);
}

const event_t *procedure_open_question(const procedure_t *procedure)
{
    const event_t *question = NULL;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        if (!is_timely_message(procedure, event) || event->type == RAU_REQUEST)
            continue;
        question = is_question(event) ? event : NULL;
    }
    /* An MS that keeps asking is in reach, so the capture may have lost its reply. */
    bool reply_may_be_unseen =
        question && before(question->at, procedure->last_request->at) && reply_blind_spot(question, CROSSING);
    return reply_may_be_unseen ? NULL : question;
}

bool security_command_is_open(const procedure_t *procedure)
{
    const moment_t command = procedure->security_command;
    const early_release_t *release = &procedure->losses->release;
    if (!command.frame || is_message(procedure->response, RAU_ACCEPT))
        return false;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        if (before(command, event->at) &&
            (event->kind == EVENT_LEG ? step_kinds[event->type].role == ROLE_ASKS && !may_coincide(command, event->at)
                                      : event->direction == DOWNLINK && event != procedure->response))
            return false;
    /* An SGSN that goes on at once has had the answer, and the capture has not. */
    const moment_t end = procedure->response ? procedure->response->at : release->at;
    return !end.frame || (release->by_ran && !procedure->response) || elapsed(command, end) >= SECOND;
}

bool identification_has_failed(const procedure_t *procedure)
{
    unsigned unanswered = 0;
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure)
        unanswered = is_message(event, IDENTITY_RESPONSE)
                         ? 0
                         : unanswered + (is_message(event, IDENTITY_REQUEST) && !is_duplicate(event));
    return unanswered >= MAX_TRANSMISSIONS;
}

typedef struct {
    security_t found;
    const event_t *challenge, *response, *first_synch_failure;
    unsigned unanswered, synch_failures;
} course_t;

static void set_fault(course_t *course, security_fault_t fault, const event_t *event, const event_t *reply,
                      unsigned times)
{
    course->found = (security_t){fault, event, course->challenge, reply, times, false};
}

static void take_failure(course_t *course, const event_t *failure)
{
    course->response = NULL;
    if (failure->values->other.cause != CAUSE_SYNCH_FAILURE) {
        set_fault(course, SECURITY_CHALLENGE_REFUSED, failure, NULL, 1);
    } else if (++course->synch_failures == 1) {
        course->first_synch_failure = failure;
    } else {
        set_fault(course, SECURITY_OUT_OF_SYNCH, failure, course->first_synch_failure, course->synch_failures);
    }
}

static void take_rejection(course_t *course, const event_t *reject)
{
    if (security_has_failed(course->found))
        return;
    if (course->response && course->unanswered == 0)
        set_fault(course,
                  course->response->response == RESPONSE_RIGHT ? SECURITY_RIGHT_RESPONSE_REFUSED
                                                               : SECURITY_WRONG_RESPONSE,
                  reject, course->response, 1);
    else if (course->synch_failures > 0 && course->unanswered == 0)
        set_fault(course, SECURITY_OUT_OF_SYNCH, reject, course->first_synch_failure, course->synch_failures);
    else if (course->unanswered < MAX_TRANSMISSIONS)
        set_fault(course, SECURITY_REJECTED, reject, NULL, 1);
}

static void take_message(course_t *course, const event_t *event)
{
    bool by_authentication = course->found.fault != SECURITY_MODE_REJECTED;
    switch (event->type) {
    case AUTHENTICATION_REQUEST:
        course->challenge = event;
        course->unanswered++;
        break;
    case AUTHENTICATION_RESPONSE:
        course->response = event;
        course->unanswered = 0;
        course->found.overcome |= by_authentication;
        break;
    case AUTHENTICATION_FAILURE:
        course->unanswered = 0;
        take_failure(course, event);
        break;
    case AUTHENTICATION_REJECT:
        take_rejection(course, event);
        break;
    case RAU_REJECT:
        if (event->values->answer.cause == CAUSE_ILLEGAL_MS && course->response &&
            course->response->response != RESPONSE_RIGHT)
            take_rejection(course, event);
        break;
    case RAU_ACCEPT:
        course->unanswered = 0;
        course->found.overcome |= by_authentication || event->integrity != INTEGRITY_OFF;
        break;
    default:
        break;
    }
}

security_t procedure_security(const procedure_t *procedure, bool timed_out)
{
    course_t course = {0};
    for (const event_t *event = procedure->first; event; event = event->next_in_procedure) {
        if (is_notice(event, NOTICE_SECURITY_REJECT))
            set_fault(&course, SECURITY_MODE_REJECTED, event, NULL, 1);
        else if (is_timely_message(procedure, event) && event->part != PART_HANDED_BACK)
            take_message(&course, event);
    }
    course.found.overcome |= procedure->complete || has_ciphered_answer(procedure);
    bool given_up = course.unanswered >= MAX_TRANSMISSIONS && !procedure->complete && !has_ciphered_answer(procedure);
    if (!security_has_failed(course.found) && course.unanswered > 0 &&
        (given_up || (timed_out && procedure_open_question(procedure) == course.challenge)))
        set_fault(&course, SECURITY_UNANSWERED, course.challenge, NULL, course.unanswered);
    return course.found;
}
