/* The nodes and messages behind the SGSN that take part in an update (TS 23.060 6.9.1). */
#pragma once

#include "base/label.h"

typedef enum {
    NODE_MS,
    NODE_SGSN,
    NODE_OLD_SGSN,
    NODE_GATEWAY,
    NODE_HLR,
    NODE_VLR,
    NODE_RNC,
    NODE_DNS,
    NODE_SCF,
    NODE_COUNT
} node_t;

/* The nodes from this one on each end a leg. */
#define FIRST_LEG NODE_OLD_SGSN

/* An answer follows its request. */
typedef enum {
    STEP_CONTEXT_REQUEST,
    STEP_CONTEXT_RESPONSE,
    STEP_CONTEXT_ACKNOWLEDGE,
    STEP_UPDATE_PDP,
    STEP_UPDATE_PDP_RESPONSE,
    STEP_MODIFY_BEARER,
    STEP_MODIFY_BEARER_RESPONSE,
    STEP_CREATE_SESSION,
    STEP_CREATE_SESSION_RESPONSE,
    STEP_GS_UPDATE,
    STEP_GS_ACCEPT,
    STEP_GS_REJECT,
    STEP_GS_TMSI_COMPLETE,
    STEP_UPDATE_LOCATION,
    STEP_UPDATE_LOCATION_RESULT,
    STEP_FETCH_VECTORS,
    STEP_FETCH_VECTORS_RESULT,
    STEP_CHECK_IMEI,
    STEP_CHECK_IMEI_RESULT,
    STEP_INSERT_DATA,
    STEP_INSERT_DATA_RESULT,
    STEP_CANCEL_LOCATION,
    STEP_CANCEL_LOCATION_RESULT,
    STEP_PURGE,
    STEP_SRNS_CONTEXT,
    STEP_SRNS_CONTEXT_RESPONSE,
    STEP_SRNS_FORWARD,
    STEP_LOOKUP,
    STEP_LOOKUP_RESPONSE,
    STEP_CAMEL_TRIGGER,
    STEP_CAMEL_INSTRUCTION,
    STEP_CAMEL_NOTIFICATION,
    STEP_CAMEL_NOTIFICATION_RESULT,
    STEP_ANSWER, /* only its dialogue tells to what, and so of which leg it is */
    STEP_COUNT
} step_t;

typedef enum {
    ROLE_ASKS,
    ROLE_ANSWERS,
    ROLE_INFORMS /* has no say in the leg's result */
} role_t;

typedef struct {
    const char *name;
    node_t leg; /* the node at its far end */
    node_t from, to;
    role_t role;
} step_kind_t;

extern const step_kind_t step_kinds[STEP_COUNT];

/* The question to which a step is the answer. */
static inline step_t step_asked_by(step_t answer)
{
    return answer == STEP_GS_REJECT ? STEP_GS_UPDATE : answer - 1;
}

typedef enum {
    VIA_GTPV1,
    VIA_GTPV2,
    VIA_GS,
    VIA_TCAP,
    VIA_RANAP,
    VIA_DIAMETER,
    VIA_GSUP,
    VIA_DNS
} interface_t;

/* What a subscription forbids, as a mask. */
enum {
    BARS_UTRAN = 1,
    BARS_GERAN = 2,
    BARS_PACKET_SERVICE = 4,
    BARS_SOME_USE = 8 /* by the operator's barring, or outside some zones */
};

/* By NSAPI, and masks in which bit n is NSAPI n. */
typedef struct {
    uint16_t known, acknowledged;
    uint8_t send[NSAPI_COUNT], receive[NSAPI_COUNT];
} transferred_t;

typedef struct {
    uint8_t kc[8], ck[16], ik[16];
    bool has_kc, has_ck, has_ik;
} vector_keys_t;

/* An MM context counts its spare vectors in three bits, and may have two kinds. An HLR gives five at a time. */
#define MOST_VECTORS 14

/* What a vector's challenge is due to get. Each is a digest of the octets, or 0. */
typedef struct {
    uint32_t rand, sres, xres;
} challenge_t;

typedef struct {
    challenge_t all[MOST_VECTORS];
    unsigned count;
} challenges_t;

typedef struct {
    vector_keys_t in_use, spares[MOST_VECTORS];
    unsigned spare_count;
    int algorithm;
} transferred_keys_t;

const char *node_name(node_t node);
