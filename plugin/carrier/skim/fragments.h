/* Keeps the fragments of one IP packet together: either all go to Wireshark, or none. */
#pragma once

#include "carrier/carrier.h"
#include "carrier/packet.h"

typedef enum {
    FRAGMENT_PASSES,
    FRAGMENT_IS_SKIPPED,
    FRAGMENT_COMPLETES /* a skipped packet that has evidence */
} fragment_fate_t;

void fragments_start(void);
/* `may_skip`: it starts a packet of user data. `evidence` is what that shows of an MS, or NULL. */
fragment_fate_t fragments_take_first(const ip_packet_t *packet, time_t now, bool may_skip, const carrier_t *evidence);
/* Where it completes the packet, `evidence` is filled in. */
fragment_fate_t fragments_take_later(const ip_packet_t *packet, time_t now, carrier_t *evidence);
