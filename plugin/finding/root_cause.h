/* Which box to look at. */
#pragma once

#include "finding/finding.h"
#include "spec/core_network.h"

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

/* PARTY_UNKNOWN for a node of no known role. */
static inline party_t party_of_leg(node_t node)
{
    static const party_t parties[NODE_COUNT + 1] = {
        [NODE_MS] = PARTY_MS,           [NODE_SGSN] = PARTY_SGSN, [NODE_OLD_SGSN] = PARTY_OLD_SGSN,
        [NODE_GATEWAY] = PARTY_GATEWAY, [NODE_HLR] = PARTY_HLR,   [NODE_VLR] = PARTY_VLR,
        [NODE_RNC] = PARTY_RAN,         [NODE_DNS] = PARTY_DNS,   [NODE_SCF] = PARTY_SCF,
        [NODE_COUNT] = PARTY_UNKNOWN};
    return parties[node];
}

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
