/* Which MS goes by which TLLI or P-TMSI. It keeps apart those that only look alike. */
#pragma once

#include "track/identity/ms.h"

void temporary_ids_start(void);
void temporary_ids_stop(void);

/* The MS that the message's temporary identities name, or NULL. */
ms_t *temporary_id_owner(const pdu_t *pdu);

/* The MS goes by the identities in this message too. */
void temporary_ids_take_message(const pdu_t *pdu);
/* The core node gave it this P-TMSI, which ends any other's claim to it there. */
void temporary_id_allocate(ms_t *ms, uint32_t key, rai_t rai, uint32_t core_node);
/* The same, for the P-TMSI in a message of the network, if it has one. */
void temporary_id_take_allocation(const pdu_t *pdu);
/* The MS holds its latest allocation, so its older identities lapse. */
void temporary_id_confirm(ms_t *ms);
/* Drops the identities that lapsed two allocations ago, and those of the doomed. Returns how many are left. */
size_t temporary_ids_sweep(void);
