#include "track/state/pdp_contexts.h"

void pdp_contexts_take_message(pdp_contexts_t *contexts, const session_values_t *values)
{
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++) {
        bool requested = values->step == SESSION_REQUESTED && nsapi == values->nsapi;
        if (!requested && contexts->transactions[nsapi] != values->transaction + 1)
            continue;
        bool negotiated = values->step == SESSION_NEGOTIATED;
        contexts->transactions[nsapi] = requested || negotiated ? (uint8_t)(values->transaction + 1) : 0;
        contexts->acknowledged &= (uint16_t) ~(1U << nsapi);
        contexts->acknowledged |= (uint16_t)((negotiated && is_acknowledged_llc(values->reliability_class)) << nsapi);
    }
}

void pdp_contexts_take_status(pdp_contexts_t *contexts, uint16_t active)
{
    contexts->acknowledged &= active;
}

uint16_t pdp_contexts_of_transaction(const pdp_contexts_t *contexts, unsigned transaction)
{
    uint16_t nsapis = 0;
    for (unsigned nsapi = 0; nsapi < NSAPI_COUNT; nsapi++)
        nsapis |= (uint16_t)((contexts->transactions[nsapi] == transaction + 1) << nsapi);
    return nsapis;
}
