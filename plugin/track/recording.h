/* Makes an event of a message: a draft first, then the lasting one with its MS. */
#pragma once

#include "track/pdu.h"

event_t draft_event(const carrier_t *carrier, event_kind_t kind, direction_t direction);
/* The part of an RAU message's values that its event has; for any other message, `others`. */
const void *values_to_keep(const event_t *draft, const gmm_values_t *values, const other_values_t *others);
/* For an event that is nobody's. */
event_t *record_alone(const event_t *draft, const gmm_values_t *values, const uint8_t *octets);
/* Records an event of one MS, and has `step` act on it unless it is a second sighting. `pdu` has the draft, and its
 * MS if that is known. */
pdu_t record_and_follow(pdu_t pdu, void (*step)(const pdu_t *pdu));
/* `carrier` may be that of another link than the MS's. */
event_t *record_notice(const ms_t *ms, const carrier_t *carrier, moment_t at, notice_t notice);
