/* Which of an MS's PDP contexts use acknowledged LLC, by the activations and modifications seen. */
#pragma once

#include "message/session.h"

typedef struct {
    uint8_t transactions[NSAPI_COUNT]; /* the identifier plus 1 */
    uint16_t acknowledged;
} pdp_contexts_t;

void pdp_contexts_take_message(pdp_contexts_t *contexts, const session_values_t *values);
void pdp_contexts_take_status(pdp_contexts_t *contexts, uint16_t active);
/* The NSAPIs of that transaction, as a mask. */
uint16_t pdp_contexts_of_transaction(const pdp_contexts_t *contexts, unsigned transaction);
