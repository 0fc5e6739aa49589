/* What a procedure's facts amount to. Nothing here is stored, so each answer is as of the frames read so far. */
#pragma once

#include "facts/delivery.h"
#include "facts/security.h"

typedef enum {
    OUTCOME_ACCEPTED,
    OUTCOME_RA_ONLY,
    OUTCOME_REJECTED,
    OUTCOME_NO_RESPONSE,
    OUTCOME_ABORTED,
    OUTCOME_INCOMPLETE,
    OUTCOME_CIPHERED,
    OUTCOME_OPEN,
    OUTCOME_COUNT
} outcome_t;

typedef enum {
    ENDING_PENDING, /* it waits for an answer or a Complete */
    ENDING_FINISHED,
    ENDING_ABORTED,   /* by a message */
    ENDING_NO_ANSWER, /* T3330 ran out */
    ENDING_CUT_SHORT, /* something else came before the answer */
    ENDING_INSECURE,  /* security or identification failed, and both sides gave up */
    ENDING_ANSWER_UNSEEN,
    ENDING_HANDED_BACK, /* and the capture shows no SGSN that the RAN tried next */
    ENDING_INCOMPLETE,  /* the MS missed the Accept */
    ENDING_NO_COMPLETE, /* the SGSN got none */
    ENDING_OVERTAKEN,   /* another Request crossed the Accept */
    ENDING_COMPLETE_UNSEEN,
    ENDING_CIPHERED_IN_VAIN /* the MS gave up, whatever the SGSN has sent it */
} ending_t;

ending_t procedure_ending(const procedure_t *procedure);
outcome_t procedure_outcome(const procedure_t *procedure);
blind_spot_t procedure_blind_spot(const procedure_t *procedure);
/* Whether the lower layers reported a failure before an answer was overdue (4.7.5.1.6 a). */
bool radio_failed_unanswered(const procedure_t *procedure);
security_t procedure_final_security(const procedure_t *procedure);
ms_status_t procedure_ms_status(const procedure_t *procedure);
/* The procedure as the next one's history has it. */
past_attempt_t procedure_as_past(const procedure_t *procedure);

/* What one of the procedure's answers makes of it. */
outcome_t answer_outcome(const procedure_t *procedure, const event_t *answer);
attempt_t answer_attempt(const procedure_t *procedure, const answer_values_t *answer);
ms_status_t answer_ms_status(const procedure_t *procedure, const event_t *answer);

/* The first Request's time to the answer. False if either is missing, or time ran backwards. */
bool procedure_response_time(const procedure_t *procedure, nanos_t *nanos);
/* The PDP contexts that the Request shows active and the Accept does not. */
uint16_t procedure_dropped_nsapis(const procedure_t *procedure);
/* How many downlink N-PDUs the MS had not yet received at the Complete, or ABSENT. */
int procedure_pending_npdus(const procedure_t *procedure, unsigned nsapi);

static inline bool procedure_is_pending(const procedure_t *procedure)
{
    return procedure && procedure_ending(procedure) == ENDING_PENDING;
}

static inline bool outcome_is_failure(outcome_t outcome)
{
    return outcome >= OUTCOME_RA_ONLY && outcome <= OUTCOME_INCOMPLETE;
}
