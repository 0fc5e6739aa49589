/* Which leg, if any, kept an update from succeeding. */
#pragma once

#include "facts/outcome.h"

typedef enum {
    LEG_SOUND,
    LEG_REFUSES,
    LEG_SILENT,
    LEG_SLOW /* it answers, but too late */
} leg_fault_t;

typedef struct {
    leg_fault_t fault;
    node_t node;
    const event_t *question, *answer; /* either may be NULL */
} leg_failure_t;

/* In a shared RAN, only that of the SGSN whose answer counts, or that has the Request. */
leg_t deciding_leg(const procedure_t *procedure, node_t node);
/* Whether that SGSN may have needed a context that it has not asked for. */
bool may_lack_context(const procedure_t *procedure);

/* Whatever the outcome. Its `fault` is LEG_SOUND if there is none. */
leg_failure_t procedure_leg_failure(const procedure_t *procedure);
/* The same, but only where the SGSN has refused the MS or left it waiting. */
leg_failure_t procedure_failed_leg(const procedure_t *procedure);
/* "HLR: unknown subscriber", "no answer from the VLR". */
sentence_t leg_failure_text(leg_failure_t failure);
