/* The words for a procedure's properties. Those in records are public names. */
#pragma once

#include "facts/outcome.h"
#include "facts/traits.h"
#include "finding/finding.h"
#include "finding/root_cause.h"

/* Each is NULL where the capture does not tell. */
const char *access_key(access_t access);
const char *update_type_key(update_type_t type);
const char *scope_key(scope_t scope);
const char *outcome_key(outcome_t outcome);
const char *leg_key(node_t leg);
const char *trait_key(trait_t trait);
const char *party_key(party_t party);
/* NULL for none. */
const char *basis_key(basis_t basis);

/* MCC-MNC. Empty without the IMSI. */
label_t home_network_label(const procedure_t *procedure);

/* Where the update took place, as far as anything tells; or 0. */
rai_t procedure_place(const procedure_t *procedure);
/* "001-01-1-2 CI 7", "TAC 35123456". Each is empty if the capture does not tell. */
label_t cell_label(const procedure_t *procedure);
label_t model_label(const procedure_t *procedure);

const char *event_name(const event_t *event);
/* "RAU Request", and the same as the above for other messages. */
const char *event_short_name(const event_t *event);
/* By their roles: "MS", "SGSN", "HLR". */
const char *event_sender(const event_t *event);
const char *event_receiver(const event_t *event);
/* "periodic", "#11 PLMN not allowed". May be empty. */
label_t event_gist(const event_t *event);
/* Whether a finding is worth naming beside the gist. */
bool finding_is_headline(const finding_t *finding);
/* "Reject: #11 PLMN not allowed", "Complete [npdu_missing]". */
sentence_t event_summary(const event_t *event, const finding_t *findings);

extern const value_string ms_state_names[], update_status_names[];
