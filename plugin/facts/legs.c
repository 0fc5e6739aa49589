#include "facts/legs.h"

const legs_t no_legs = {.vlr_tmsi = ABSENT};

void legs_take(legs_t *legs, const event_t *event, const leg_news_t *news)
{
    node_t node = step_kinds[event->type].leg;
    legs->nodes |= (uint16_t)(1U << node);
    if (event->type == STEP_CONTEXT_RESPONSE && news->imsi && !refusal_in(event).kind && !legs->context_imsi)
        legs->context_imsi = news->imsi;
    if (event->type == STEP_CONTEXT_RESPONSE && news->contexts->known) {
        legs->contexts = *news->contexts;
        legs->contexts_from_sgsn = true;
    } else if (event->type == STEP_SRNS_CONTEXT_RESPONSE && !legs->contexts_from_sgsn) {
        legs->contexts = *news->contexts;
    } else if (node == NODE_GATEWAY && step_kinds[event->type].role == ROLE_ANSWERS) {
        uint16_t nsapis = event->values->leg.nsapis;
        legs->lost_nsapis = refusal_in(event).kind ? legs->lost_nsapis | nsapis : legs->lost_nsapis & (uint16_t)~nsapis;
    } else if (event->type == STEP_GS_ACCEPT) {
        legs->vlr_tmsi = news->tmsi;
    }
}

void legs_set_unresolved(legs_t *legs, uint32_t frame)
{
    legs->unresolved_frame = frame;
}

/* A gateway answers for each context apart. A gsmSCF's release stands whatever else it says. */
static bool takes_back(const event_t *answer, const event_t *refusal)
{
    uint16_t refused = refusal->values->leg.nsapis;
    if (step_kinds[answer->type].leg == NODE_GATEWAY)
        return refused && (answer->values->leg.nsapis & refused) == refused;
    return step_asked_by(answer->type) == step_asked_by(refusal->type) &&
           refusal_in(refusal).kind != REFUSAL_CAMEL_RELEASE;
}

static void take_wait(leg_t *course, const event_t *question, const event_t *answer)
{
    if (question && (!course->slowest[0] ||
                     distance(question->at, answer->at) > distance(course->slowest[0]->at, course->slowest[1]->at))) {
        course->slowest[0] = question;
        course->slowest[1] = answer;
    }
}

/* The node that was asked has passed the question on, and the answer is in already. */
static bool is_answered_relay(const leg_t *course, const event_t *question)
{
    return course->last_question && course->last_answer && may_coincide(course->last_answer->at, question->at) &&
           question->values->leg.from == course->last_question->values->leg.to;
}

leg_t leg_among(const event_t *first, const event_t *end, node_t node)
{
    leg_t course = {0};
    const event_t *questions[STEP_COUNT] = {0};
    int open_at_gateways = 0;
    bool resolved = false; /* an SGSN may try several names and types, and needs only one */
    for (const event_t *event = first; event != end; event = event->next_in_procedure) {
        if (event->kind != EVENT_LEG || step_kinds[event->type].leg != node)
            continue;
        role_t role = step_kinds[event->type].role;
        bool counts = node == NODE_GATEWAY && !event->values->leg.is_repeat;
        course.first = course.first ? course.first : event;
        if (role == ROLE_ASKS && !resolved && !is_answered_relay(&course, event)) {
            course.last_question = event;
            questions[event->type] = questions[event->type] ? questions[event->type] : event;
            open_at_gateways += counts;
        } else if (role == ROLE_ANSWERS && !resolved) {
            course.last_answer = event;
            take_wait(&course, questions[step_asked_by(event->type)], event);
            open_at_gateways -= counts;
            if (open_at_gateways <= 0)
                questions[step_asked_by(event->type)] = NULL;
            if (refusal_in(event).kind)
                course.refusal = event;
            else if (course.refusal && !event->values->leg.is_inconclusive && takes_back(event, course.refusal))
                course.refusal = NULL;
            resolved = node == NODE_DNS && !course.refusal && !event->values->leg.is_inconclusive;
        }
    }
    for (step_t step = 0; step < STEP_COUNT && !course.unanswered; step++)
        course.unanswered = questions[step];
    return course;
}

const char *leg_node(leg_t leg)
{
    const event_t *const events[] = {leg.refusal, leg.unanswered, leg.last_question, leg.first};
    for (size_t i = 0; i < G_N_ELEMENTS(events); i++)
        if (events[i])
            return events[i]->values->leg.node;
    return NULL;
}

bool leg_time(leg_t leg, nanos_t *nanos)
{
    if (!leg.last_question || !leg.last_answer)
        return false;
    *nanos = elapsed(leg.first->at, leg.last_answer->at);
    return true;
}
