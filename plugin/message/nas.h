/* A layer 3 message, read into plain values. */
#pragma once

#include "message/session.h"
#include "message/values.h"

typedef enum {
    NAS_GMM,
    NAS_SESSION,
    NAS_IMSI_DETACH, /* of MM */
    NAS_STUB         /* GMM that ends before its message type */
} nas_kind_t;

typedef struct {
    nas_kind_t kind;
    tvbuff_t *tvb;
    gmm_type_t type;
    direction_t direction; /* as far as the type tells */
    uint32_t digest;
    bool ignored;                /* by its receiver, for its skip indicator; or of SM, by the plugin */
    const struct finding *flaws; /* in the scope that it was read in */
    union {
        gmm_values_t gmm;
        session_values_t session;
    };
} nas_message_t;

/* False if the octets are none of those kinds. `sent` is the carrier's word on the direction. */
bool nas_read(nas_message_t *nas, wmem_allocator_t *scope, tvbuff_t *tvb, length_trust_t trust, direction_t sent);
/* A copy in one lasting allocation, which the caller owns. */
const struct finding *nas_keep_flaws(const nas_message_t *nas);
