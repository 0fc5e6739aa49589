/* What the layers below a message say about it. */
#pragma once

#include "base/identity.h"

/* What tells one MS from another. */
typedef enum {
    NAMED_BY_SOURCE,
    NAMED_BY_TLLI,
    NAMED_BY_CONNECTION
} naming_t;

/* Digests of the address, and of that with the port. `node` is a point code where there is one, else the socket. */
typedef struct {
    uint32_t host, socket, node, port;
    const address *address; /* lasts for the frame */
} endpoint_t;

/* The `host` of a frame that has no addresses. */
#define NO_ADDRESS DIGEST_START

/* Of both ends of the radio, which has no addresses either. */
#define PORT_OF_THE_AIR 0x10000

typedef enum {
    SIGNAL_NONE,
    SIGNAL_OPEN,
    SIGNAL_CONFIRM,
    SIGNAL_DATA,
    SIGNAL_RELEASE,
    SIGNAL_REFUSE
} signal_t;

/* What a shared RAN and an SGSN tell each other about a Request (TS 25.413 8.23.2.1, annex N). */
typedef enum {
    REDIRECTION_NONE,
    REDIRECTION_ATTEMPT, /* the RAN can try another SGSN */
    REDIRECTION_REFUSED, /* the Reject is for the RAN, which gives it to the MS if no other operator does better */
    REDIRECTION_ORDERED  /* the same, but never for the MS: for CS/PS coordination, or a dedicated core network */
} redirection_t;

/* The RANAP procedure codes that matter (TS 25.413 9.3.6). */
enum {
    RANAP_IU_RELEASE = 1,
    RANAP_RELOCATION_REQUEST = 3,
    RANAP_SRNS_CONTEXT = 5,
    RANAP_SECURITY_MODE = 6,
    RANAP_RESET = 9,
    RANAP_IU_RELEASE_REQUEST = 11,
    RANAP_PAGING = 14,
    RANAP_COMMON_ID = 15,
    RANAP_INITIAL_UE_MESSAGE = 19,
    RANAP_DIRECT_TRANSFER = 20,
    RANAP_OVERLOAD = 21,
    RANAP_ERROR_INDICATION = 22,
    RANAP_SRNS_DATA_FORWARD = 23,
    RANAP_RESET_RESOURCE = 27,
    RANAP_ENHANCED_RELOCATION_COMPLETE = 43,
    RANAP_REROUTE_NAS = 49
};

/* The kinds of RANAP PDU. */
enum {
    RANAP_INITIATING,
    RANAP_SUCCESS,
    RANAP_FAILURE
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
    redirection_t redirection;
    uint32_t session; /* a digest of the UE, context or port that a vendor's trace gives the frame; or 0 */
    bool direct;      /* handed to the named dissector */

    /* Gb */
    uint32_t tlli, old_tlli;
    uint16_t bvci, dlci;
    int sequence; /* the LLC N(U) */
    uint8_t sapi, llc_purpose;
    bool in_llc, cipher_bit, has_mac, deciphered, damaged;

    /* Iu */
    uint32_t association; /* see sctp.h; 0 if there is none, or its tag tells nothing */
    bool in_sctp, has_point_codes;
    signal_t signal;
    int64_t sender_reference, receiver_reference;
    int ranap_procedure, ranap_kind;
    int cause; /* of RANAP, or the radio cause of BSSGP */
} carrier_t;

/* A carrier of which only the addresses are known. */
carrier_t carrier_between(const address *from, uint32_t from_port, const address *to, uint32_t to_port);
carrier_t carrier_without_addresses(uint32_t port);

/* The same in both directions. */
sentence_t carrier_link_name(const carrier_t *carrier);

static inline carrier_t carrier_from_addresses(const packet_info *pinfo)
{
    return carrier_between(&pinfo->net_src, pinfo->srcport, &pinfo->net_dst, pinfo->destport);
}

/* Other carriers that name no MS, such as S1 and A, hold many. */
static inline bool is_handset_log(const carrier_t *carrier)
{
    return carrier->naming == NAMED_BY_SOURCE && !carrier->in_sctp && !carrier->has_point_codes;
}

/* Reassembled from RLC/MAC blocks. Its TLLI is the one that their flow was assigned to, which may since have changed.
 */
static inline bool is_on_air(const carrier_t *carrier)
{
    return carrier->from.port == PORT_OF_THE_AIR;
}

static inline bool is_handed_back(const carrier_t *carrier)
{
    return carrier->redirection >= REDIRECTION_REFUSED;
}

static inline uint32_t digest_of_pair(uint32_t one, uint32_t other)
{
    const uint32_t ends[] = {MIN(one, other), MAX(one, other)};
    return digest_add(DIGEST_START, ends, sizeof ends);
}

/* The two nodes, the same in both directions. */
static inline uint32_t carrier_nodes(const carrier_t *carrier)
{
    return digest_of_pair(carrier->from.node, carrier->to.node);
}
