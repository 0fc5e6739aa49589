/* Which box to look at. */
#pragma once

#include "finding/finding.h"

typedef enum {
    PARTY_MS,
    PARTY_RADIO,
    PARTY_RAN,
    PARTY_SGSN,
    PARTY_OLD_SGSN,
    PARTY_HLR,
    PARTY_VLR,
    PARTY_GATEWAY,
    PARTY_DNS,
    PARTY_SCF,
    PARTY_UNKNOWN,
    PARTY_COUNT
} party_t;

typedef enum {
    BASIS_NONE,    /* the party is unknown */
    BASIS_SHOWN,   /* frames show it refusing, breaking a rule, reporting its failure or leaving a question open */
    BASIS_INFERRED /* the others are ruled out */
} basis_t;

#define ROOT_CAUSE_FRAMES 4

typedef struct {
    party_t party;
    basis_t basis;
    const char *node;                   /* NULL for the MS and the radio, and where the capture has no name for it */
    sentence_t sentence;                /* names no frame, time or subscriber, so that like failures count together */
    uint32_t frames[ROOT_CAUSE_FRAMES]; /* in order; those that are left over are 0 */
} root_cause_t;

/* All that the rules say of a message, or of a procedure. */
typedef struct {
    const finding_t *findings;
    const root_cause_t *cause; /* NULL but for a failure */
} verdict_t;
