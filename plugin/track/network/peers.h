/* Names the SGSN, and the BSS or RNC, that a message passes between. */
#pragma once

#include "facts/procedure.h"
#include "track/pdu.h"

void peers_start(void);
const peers_t *peers_of(const carrier_t *carrier, direction_t direction);

static inline const peers_t *pdu_peers(const pdu_t *pdu)
{
    return peers_of(pdu->carrier, pdu->event->direction);
}

/* With its point code and its title, if it has them. NULL if it has no name at all. */
const char *peer_name(const carrier_t *carrier, endpoint_t end, const char *title);
/* Those of an earlier update, if the frame goes between them in that direction; or NULL. */
const peers_t *peers_known(const carrier_t *carrier, direction_t direction);
