/* What LLC and BSSGP say about an MS. */
#pragma once

#include "carrier/sighting.h"
#include "order/moment.h"

/* An LLC frame that makes no event: user data, or a message of no interest. */
void lower_layers_take_llc(const carrier_t *carrier, moment_t at);
void lower_layers_take_snapped(const carrier_t *carrier);
void lower_layers_take_xid(const carrier_t *carrier, const llc_xid_t *xid);
void lower_layers_take_bss_signal(const carrier_t *carrier, bss_signal_t signal, moment_t at);
/* The SGSN hands the Request back with no Reject, on Gb or Iu. */
void lower_layers_take_reroute(const carrier_t *carrier, moment_t at);
/* A message of RRC or RR in a handset's log. */
void lower_layers_take_access(const carrier_t *carrier, notice_t notice, moment_t at);
