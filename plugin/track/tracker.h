/* Places each message with its subscriber and procedure. First pass only. */
#pragma once

#include "message/session.h"
#include "track/state.h"

void tracker_start(void);

void track_gmm(event_t *event, const carrier_t *carrier, const gmm_values_t *values);
/* `values` is NULL for a message that says nothing of the LLC mode. */
void track_session(event_t *event, const carrier_t *carrier, const session_values_t *values);
void track_ciphered(event_t *event, const carrier_t *carrier, subscriber_t *ms, const char *why);
void track_xid(const carrier_t *carrier, const llc_xid_t *xid);
void track_signal(const carrier_t *carrier);
void track_ranap(const carrier_t *carrier);

/* The subscriber of a frame that says no more than its carrier does, or NULL. */
subscriber_t *tracker_peek(const carrier_t *carrier);
/* Returns who the MS turns out to be: `ms`, unless it has another IMSI. */
subscriber_t *tracker_learn_imsi(subscriber_t *ms, imsi_t imsi);
