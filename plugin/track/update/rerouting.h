/* A RAN that takes one Request to several SGSNs: a shared one (annex N), or on a Reroute NAS Request. */
#pragma once

#include "track/identity/ms.h"

/* Whether a message that looks like `original` captured again is in truth to or from the next SGSN. */
bool rerouting_repeats(const pdu_t *pdu, const event_t *original);
/* False if the Request is a sending of the MS's own. */
bool rerouting_take_request(const pdu_t *pdu);
/* A Reject with a redirection indication, or a notice that stands for one. */
void rerouting_hand_back(const pdu_t *pdu);
