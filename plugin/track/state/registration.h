/* What each message does to the identities, timers and state that an MS holds. */
#pragma once

#include "facts/outcome.h"
#include "track/pdu.h"

/* `held` is what the MS had, as far as it has just shown. `asked` is NULL if the Request is not captured. */
void registration_take_accept(registration_t *registration, const pdu_t *pdu, allocation_t held,
                              const request_values_t *asked, bool complete_due);
/* A second answer that differs, where the MS may have taken either. Only what they share stays known. */
void registration_take_rival(registration_t *registration, const pdu_t *pdu);
void registration_take_reject(registration_t *registration, const pdu_t *pdu, ms_state_t state);
void registration_take_reallocation(registration_t *registration, const pdu_t *pdu, uint32_t held);
void registration_take_emm_request(registration_t *registration, guti_t offered);
/* An Accept with no GUTI, all zeros here, leaves the one that was offered. */
void registration_take_guti(registration_t *registration, guti_t guti, moment_t at);
void registration_take_attach_request(registration_t *registration, const pdu_t *pdu);
void registration_take_challenge(registration_t *registration, const pdu_t *pdu);
void registration_take_detach_accept(registration_t *registration);
/* The MS has sent its signature in a detach of its own. */
void registration_spend_signature(registration_t *registration);
/* What a new Request, and the fate of the last answer, show that the MS really holds. */
void registration_take_request(registration_t *registration, const pdu_t *pdu, const past_attempt_t *last);
void registration_replace(registration_t *registration, const registration_t *other);
void registration_set_state(registration_t *registration, const pdu_t *pdu, ms_state_t state);
/* The MS has shown that it holds the latest allocation. False if that is no news. */
bool registration_confirm(registration_t *registration);
/* Something happened to the MS that the capture does not show. */
void registration_forget(registration_t *registration);
