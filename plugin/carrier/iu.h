/* The layers of Iu-PS and Iuh. Each function adds to the carrier what its layer says. */
#pragma once

#include "carrier/carrier.h"
#include "carrier/layers.h"

/* M3UA or MTP3 */
void iu_read_point_codes(const layer_t *layer, carrier_t *carrier);
/* SCCP, SUA or RUA */
void iu_read_connection(const layer_t *layer, carrier_t *carrier);
/* For a trace that has RANAP with nothing below it. */
void iu_take_session_for_connection(const layer_t *ranap, carrier_t *carrier);
void iu_read_ranap(const layer_t *layer, carrier_t *carrier);
/* Of a message that SCCP or SUA brings back undelivered; else ABSENT. */
int64_t iu_return_cause(const layer_t *layer);

/* From values that are no fields of Wireshark's. */
void iu_take_point_codes(uint32_t from, uint32_t to, carrier_t *carrier);
void iu_take_sccp(int64_t type, int64_t sender, int64_t receiver, carrier_t *carrier);
