#include "facts/routing.h"

#include "spec/causes.h"

const routing_t no_routing;

void routing_take_presentation(routing_t *routing, const event_t *request)
{
    routing->presented = request;
}

void routing_take_refusal(routing_t *routing, const event_t *reject)
{
    const event_t *best = routing->refusal;
    routing->several_refused |= best && best->link != reject->link;
    routing->several_refused |= best && best->remarks->handed_back_by != reject->remarks->handed_back_by;
    if (!best || reject_rank(reject->values->answer.cause) > reject_rank(best->values->answer.cause))
        routing->refusal = reject;
}

void routing_set_handed_back(routing_t *routing, const event_t *event)
{
    routing->handed_back = event;
}
