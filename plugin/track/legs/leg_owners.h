/* Whose update the first message of a leg is part of, by what it says of the MS. */
#pragma once

#include "facts/procedure.h"
#include "track/legs/leg_pdu.h"

void leg_owners_start(void);
void leg_owners_take_request(const procedure_t *procedure);

/* Whether a message at that time can be the work of this procedure. Some follow the answer by as much as `after`. */
bool is_under_way(const procedure_t *procedure, moment_t at, nanos_t after);
/* How long after the Accept the SGSN may wait for the Complete. */
nanos_t confirmation_time(void);

/* Each is NULL if no update that is under way fits. */
procedure_t *owner_of_context_request(const leg_pdu_t *pdu);
/* For a context request that is no leg of it. */
procedure_t *unfinished_update_of(const leg_pdu_t *pdu);
procedure_t *owner_of_lookup(const leg_pdu_t *pdu);
procedure_t *owner_by_subscriber(const leg_pdu_t *pdu, imsi_t imsi);

uint64_t key_of_identity(uint32_t identity);
uint64_t key_of_area(rai_t rai);
