/* What a shared RAN has done with the MS's latest Request. */
#pragma once

#include "facts/event.h"

typedef struct {
    const event_t *presented;   /* to another SGSN, or NULL */
    const event_t *handed_back; /* NULL if an SGSN has the Request */
    const event_t *refusal;     /* the Reject of the highest rank so far, or NULL */
    bool several_refused;
} routing_t;

extern const routing_t no_routing;

void routing_take_presentation(routing_t *routing, const event_t *request);
void routing_take_refusal(routing_t *routing, const event_t *reject);
void routing_set_handed_back(routing_t *routing, const event_t *event);

/* Whether the RAN has a Reject to give to the MS, and has tried more than one SGSN. */
static inline bool routing_has_failed(const routing_t *routing)
{
    return routing->handed_back && routing->handed_back->remarks->refuses && routing->several_refused;
}
