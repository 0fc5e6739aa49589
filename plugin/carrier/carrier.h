/* What the layers below a message say about it. */
#pragma once

#include "base/identity.h"

/* What tells one MS from another. */
typedef enum {
    NAMED_BY_SOURCE,
    NAMED_BY_TLLI,
    NAMED_BY_CONNECTION
} naming_t;

/* Digests. `node` is a point code where there is one, else the address and port. */
typedef struct {
    uint32_t host, node;
} endpoint_t;

/* The `host` of a frame that has no addresses. */
#define NO_ADDRESS DIGEST_START

typedef enum {
    SIGNAL_NONE,
    SIGNAL_OPEN,
    SIGNAL_CONFIRM,
    SIGNAL_DATA,
    SIGNAL_RELEASE
} signal_t;

/* The RANAP procedure codes that matter (TS 25.413 9.3.6). */
enum {
    RANAP_IU_RELEASE = 1,
    RANAP_SRNS_CONTEXT = 5,
    RANAP_SECURITY_MODE = 6,
    RANAP_COMMON_ID = 15,
    RANAP_INITIAL_UE_MESSAGE = 19,
    RANAP_SRNS_DATA_FORWARD = 23
};

typedef struct {
    naming_t naming;
    access_t access;
    length_trust_t trust;
    direction_t direction;
    endpoint_t from, to;
    rai_t cell;
    int cell_id;
    imsi_t imsi;
    bool direct; /* handed to the named dissector */

    /* Gb */
    uint32_t tlli, old_tlli;
    uint16_t bvci;
    int sequence; /* the LLC N(U) */
    bool in_llc, cipher_bit, deciphered, damaged;

    /* Iu */
    signal_t signal;
    int64_t sender_reference, receiver_reference;
    int ranap_procedure;
} carrier_t;

/* A carrier of which only the addresses are known. */
carrier_t carrier_from_addresses(const packet_info *pinfo);

/* The same in both directions. */
static inline uint32_t carrier_link(const carrier_t *carrier)
{
    const uint32_t ends[] = {MIN(carrier->from.node, carrier->to.node), MAX(carrier->from.node, carrier->to.node)};
    return digest_add(DIGEST_START, ends, sizeof ends);
}

/* 0 or 1, by the direction on that link. */
static inline unsigned carrier_way(const carrier_t *carrier)
{
    return carrier->naming == NAMED_BY_TLLI ? carrier->direction == DOWNLINK : carrier->from.node > carrier->to.node;
}
