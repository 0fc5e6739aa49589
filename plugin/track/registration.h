/* What each message does to the identities, timers and state that an MS holds. */
#pragma once

#include "facts/history.h"
#include "track/pdu.h"

/* `held` is the P-TMSI that the MS had. `asked` is NULL if the Request is not captured. */
void registration_take_accept(registration_t *registration, const pdu_t *pdu, uint32_t held,
                              const request_values_t *asked, bool complete_due);
void registration_take_reject(registration_t *registration, const pdu_t *pdu, ms_state_t state);
void registration_take_reallocation(registration_t *registration, const pdu_t *pdu, uint32_t held);
void registration_take_attach_request(registration_t *registration, const pdu_t *pdu);
void registration_take_challenge(registration_t *registration, const pdu_t *pdu);
void registration_set_state(registration_t *registration, const pdu_t *pdu, ms_state_t state);
/* The MS has shown that it holds the latest allocation. False if that is no news. */
bool registration_confirm(registration_t *registration);
/* Something happened to the MS that the capture does not show. */
void registration_forget(registration_t *registration);
