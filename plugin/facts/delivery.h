/* Captured is not delivered: the radio lies behind the tap. And not captured is not absent. */
#pragma once

#include "facts/procedure.h"

/* Of a procedure's answer. */
typedef enum {
    DELIVERY_UNKNOWN,
    DELIVERY_RECEIVED,
    DELIVERY_MISSED
} delivery_t;

/* What shows that the MS missed it. */
typedef enum {
    MISS_NONE,
    MISS_OLD_VALUES, /* in the next Request */
    MISS_RETRY,      /* the next attempt, where the answer called for none */
    MISS_REPEAT,     /* of the Request, on T3330 */
    MISS_REPORTED,   /* by the BSS */
    MISS_DISCARDED
} miss_t;

/* Why the MS must throw it away. */
typedef enum {
    DISCARD_NONE,
    DISCARD_UNPROTECTED,
    DISCARD_RESERVED_RESULT,
    DISCARD_WRONG_REPLAY,
    DISCARD_STALE_SEQUENCE,
    DISCARD_UNCIPHERED,
    DISCARD_WRONG_TLLI,
    DISCARD_WRONG_CELL,
    DISCARD_RESET_IGNORED, /* by the MS, which so takes the SGSN's new numbers for duplicates */
    DISCARD_BY_STATUS      /* it has said so */
} discard_t;

/* Why silence proves nothing. */
typedef enum {
    BLIND_SPOT_NONE,
    BLIND_SPOT_HINTED,
    BLIND_SPOT_LOSS,
    BLIND_SPOT_SNAP_LENGTH,
    BLIND_SPOT_PAUSE,
    BLIND_SPOT_ONE_DIRECTION
} blind_spot_t;

delivery_t answer_delivery(const procedure_t *procedure);
miss_t answer_miss(const procedure_t *procedure);
discard_t answer_discard(const procedure_t *procedure);
/* Whether the MS has started its N(U) again with no reset, and the SGSN has dropped the Request (TS 44.064 8.4.2). */
bool ms_restarts_sequence(const procedure_t *procedure);
/* Whether the MS asked again, and the SGSN has sent it nothing since. */
bool repeat_is_left_unanswered(const procedure_t *procedure);
/* Whether an answer that comes with no Security Mode Command before it is one that the MS discards (4.1.1.1.1). */
bool answer_needs_protection(const procedure_t *procedure, const event_t *answer);
/* Whether that is so, and the MS acts as if it had no answer. */
bool is_dropped_as_unprotected(const procedure_t *procedure, const event_t *answer);
/* For either reason. */
bool answer_is_discarded(const procedure_t *procedure, const event_t *answer);
bool security_command_may_be_unseen(const procedure_t *procedure);
/* Whether an MS that has the Accept sends another RAI, P-TMSI or signature from then on. */
bool accept_changes_values(const procedure_t *procedure);
bool procedure_complete_is_due(const procedure_t *procedure);
/* For a procedure that a Request has followed. */
bool next_request_has_old_values(const procedure_t *procedure);
/* Whether the next Request shows that the MS has taken an Accept, captured or not, since this one. */
bool procedure_shows_progress(const procedure_t *procedure);

/* What may have hidden a reply that came within that time after the event. */
blind_spot_t reply_blind_spot(const event_t *event, nanos_t within);

/* Whether an MS that heard nothing would be asking again by its timers, that long after its last Request. */
bool fits_unanswered_timers(nanos_t passed, sequence_t uplink_sequence, bool ec_gsm_iot);
