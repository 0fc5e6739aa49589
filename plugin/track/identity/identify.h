/* Whose a message is: by its connection, its temporary identity or its IMSI. */
#pragma once

#include "track/identity/connection.h"
#include "track/identity/ms.h"

void identify_start(void);
/* Makes an MS if the message names none that is known. `connection` may be NULL. */
ms_t *identify_sender(const pdu_t *pdu, const connection_t *connection);
/* The MS of a frame that says no more than its carrier does, or NULL. */
ms_t *identify_by_carrier(const carrier_t *carrier);
/* Returns who the MS turns out to be: `ms`, unless it has another IMSI. */
ms_t *identify_learn_imsi(ms_t *ms, imsi_t imsi);
/* The same for the IMSI of a transferred context, which holds only until the MS or the SGSN names another. */
ms_t *identify_learn_from_context(ms_t *ms, imsi_t imsi);
