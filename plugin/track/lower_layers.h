/* What the layers below GMM say about an MS. */
#pragma once

#include "carrier/sighting.h"

void lower_layers_take_xid(const carrier_t *carrier, const llc_xid_t *xid);
void lower_layers_take_connection(const carrier_t *carrier);
void lower_layers_take_ranap(const carrier_t *carrier);
