#include "facts/legs.h"

const legs_t no_legs = {.vlr_tmsi = ABSENT};

static void follow(leg_t *leg, const event_t *event, const leg_news_t *news)
{
    role_t role = step_kinds[event->type].role;
    if (!leg->first)
        *leg = (leg_t){.first = event, .refusal = ABSENT, .interface = (uint8_t)news->interface};
    if (role == ROLE_ASKS) {
        leg->asked = leg->waiting = true;
    } else if (role == ROLE_ANSWERS) {
        leg->waiting = false;
        leg->last_answer = event;
        leg->refusal = (int16_t)MIN(news->refusal, INT16_MAX);
    }
}

void legs_take(legs_t *legs, const event_t *event, const leg_news_t *news)
{
    follow(&legs->to[step_kinds[event->type].leg], event, news);
    if (event->type == STEP_CONTEXT_RESPONSE && news->contexts->known) {
        legs->contexts = *news->contexts;
        legs->contexts_from_sgsn = true;
    } else if (event->type == STEP_SRNS_CONTEXT_RESPONSE && !legs->contexts_from_sgsn) {
        legs->contexts = *news->contexts;
    } else if (event->type == STEP_UPDATE_PDP_RESPONSE && news->refusal != ABSENT && news->nsapi != ABSENT) {
        legs->lost_nsapis |= (uint16_t)(1U << news->nsapi % NSAPI_COUNT);
    } else if (event->type == STEP_GS_ACCEPT) {
        legs->vlr_tmsi = news->tmsi;
    }
}

bool leg_time(const leg_t *leg, nanos_t *nanos)
{
    if (!leg->asked || !leg->last_answer)
        return false;
    *nanos = leg->last_answer->at.stamp - leg->first->at.stamp;
    return true;
}

static bool refused(const leg_t *leg)
{
    return leg->last_answer && leg->refusal != ABSENT;
}

node_t legs_failure(const legs_t *legs, bool vlr_only)
{
    static const node_t in_order[] = {NODE_OLD_SGSN, NODE_HLR, NODE_GATEWAY, NODE_VLR, NODE_RNC};
    /* A refusal says more than silence. */
    for (int silent = 0; silent <= 1; silent++)
        FOR_EACH (node_t, node, in_order)
            if ((silent ? legs->to[*node].waiting : refused(&legs->to[*node])) && (!vlr_only || *node == NODE_VLR))
                return *node;
    return NODE_MS;
}

sentence_t leg_failure_text(const legs_t *legs, node_t leg)
{
    const leg_t *failed = &legs->to[leg];
    sentence_t sentence;
    if (refused(failed))
        snprintf(sentence.text, sizeof sentence.text, "%s: %s", node_name(leg),
                 refusal_label(failed->interface, (unsigned)failed->refusal).text);
    else
        snprintf(sentence.text, sizeof sentence.text, "no answer from the %s", node_name(leg));
    return sentence;
}
