/* An SCTP end may have several addresses. This gives every path of an association the ends of its first. */
#pragma once

#include "carrier/carrier.h"

void multihoming_start(void);
/* Rewrites the hosts and the nodes of a carrier that names a connection. Its sockets stay those of the path. */
void multihoming_unify(carrier_t *carrier);
