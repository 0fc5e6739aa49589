/* Ties the core network's messages to the update that caused them. */
#pragma once

#include "carrier/carrier.h"
#include "carrier/legs.h"
#include "facts/procedure.h"

void leg_matching_start(void);
/* Lets a context request find this procedure even if it names the wrong identity. */
void leg_matching_expect(const procedure_t *procedure);
void leg_matching_take(uint32_t frame, const carrier_t *carrier, const leg_message_t *message);
