/* What the capture had shown of an MS when it began an update. These are copies, so that no procedure needs another. */
#pragma once

#include "base/identity.h"
#include "facts/link.h"
#include "order/moment.h"
#include "spec/ms_status.h"

#define SIGNATURE_UNKNOWN (-2)

/* What an Accept or a P-TMSI reallocation gave the MS. */
typedef struct {
    rai_t rai;
    uint32_t ptmsi;
    int32_t signature; /* ABSENT if it gave none */
} allocation_t;

/* What the MS holds, as far as the capture shows. track/state/registration.c writes it. */
typedef struct {
    allocation_t now, before;
    moment_t allocated, state_changed;
    timers_t timers;
    uint32_t allocating_host;
    uint8_t allocated_by, state_changed_by; /* each a gmm_type_t */
    uint8_t state, access;                  /* the latter, of the allocation */
    bool unconfirmed : 1;                   /* the MS may still hold `before` */
    bool awaits_complete : 1;
    bool signature_spent : 1;  /* in a detach (4.7.1.3) */
    bool detach_may_abort : 1; /* the MS's own detach, which a new routing area aborts until it has the answer */
    bool holds_guti : 1;       /* `now` is the mapping of one, with only the signature's first octet */
    bool emergency : 1, gsm_authenticated : 1, standby_forced : 1;
} registration_t;

typedef struct {
    attempt_t attempt;
    ms_status_t after;
    moment_t last_request, response, last; /* `response` is the last that the MS may have had */
    nanos_t released_at;
    rai_t cell, old_rai;
    int32_t t3302;
    uint32_t triggers;
    uint16_t requests;
    uint16_t requests_in_run; /* since the attempt counter was last 0 */
    uint8_t outcome, delivery;
    bool ec_gsm_iot : 1, low_priority : 1, whole : 1, follows_failure : 1;
    bool secured : 1, released : 1; /* its Iu connection */
    bool superseded : 1;            /* by an attach or a detach */
} past_attempt_t;

/* What the lower layers have shown, since the MS last asked, of a reason to ask again. */
enum {
    SIGN_PAGED = 1,
    SIGN_SUSPENDED = 2,
    SIGN_CELL_CHANGED = 4,
    SIGN_RADIO_FAILED = 8,
    SIGN_HANDED_OVER = 16,
    SIGNS_OF_A_REASON = SIGN_PAGED | SIGN_SUSPENDED | SIGN_HANDED_OVER /* whatever the timers say */
};

typedef struct {
    registration_t registration;
    past_attempt_t last_attempt; /* all zeros if there was none */
    uint32_t identity;           /* the key that the MS used last */
    const link_t *link;          /* where it was last heard, as are the next two */
    rai_t cell;
    int32_t cell_id;
    uint8_t access;
    uint8_t signs;
} history_t;

#define ALLOCATION_UNKNOWN                                                                                             \
    {                                                                                                                  \
        .signature = SIGNATURE_UNKNOWN                                                                                 \
    }
#define REGISTRATION_UNKNOWN                                                                                           \
    {                                                                                                                  \
        .now = ALLOCATION_UNKNOWN, .before = ALLOCATION_UNKNOWN, .timers = { ABSENT, ABSENT, ABSENT }                  \
    }

/* The attempt before, unless an attach or a detach came between. */
static inline const past_attempt_t *previous_attempt(const history_t *history)
{
    return history->last_attempt.last.frame && !history->last_attempt.superseded ? &history->last_attempt : NULL;
}
