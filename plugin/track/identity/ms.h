/* All that the tracker remembers of one MS between its messages. */
#pragma once

#include "cipher/decipher.h"
#include "facts/procedure.h"
#include "track/pdu.h"
#include "track/quality/llc_sequence.h"
#include "track/state/challenges.h"
#include "track/state/instructions.h"
#include "track/state/pdp_contexts.h"
#include "track/state/standing.h"

/* Where it was last heard. */
typedef struct {
    const link_t *link;
    rai_t cell;
    uint32_t radio_node, core_node;
    uint16_t bvci, cell_id;
    uint8_t access;
} location_t;

/* What few have. */
typedef struct {
    ms_t *former_self; /* perhaps; see orphan_completes.h */
    cipher_t *cipher;
    expectation_t *expectation;
    standing_t *standing;
    pdp_contexts_t *pdp_contexts;
    past_attempt_t *settled; /* what is left of its latest procedure, once that is freed */
    uint32_t attach_request; /* its number in the event log */
    int32_t attach_ready_timer;
    uint32_t last_transfer; /* the number of its latest procedure with a transferred context, or 0 */
} extras_t;

struct ms {
    subscriber_t own; /* see ms_subscriber() */
    ms_t *older;      /* the one that was made before it */
    ms_t *merged_into;
    registration_t registration;
    location_t location;
    instructions_t instructions;
    const extras_t *extras; /* never NULL */
    moment_t last_contact;  /* its last uplink frame but for RAU Requests, or an answer that keeps its context */
    uint32_t identity;      /* the key that it used last */
    uint32_t procedure;     /* the number of its latest */
    uint32_t last_event;    /* its number in the event log */
    uint32_t last_downlink; /* the turn of that frame, user data included */
    uint32_t last_needed;   /* in seconds: when it was last heard, or merged */
    uint32_t ready_since;   /* in seconds: its last LLC frame but for NULL frames; or 0 */
    llc_sequence_t sequence;
    uint16_t generation; /* of its identities; see temporary_ids.c */
    bool attach_seen : 1, attach_extended_timer : 1;
    bool doomed : 1; /* see ms_doom() */
    uint8_t signs;   /* see history.h */
};

/* What is needed to take back an IMSI that was given to an MS, with the merge that it led to. */
typedef struct {
    ms_t *owner; /* who had the IMSI, or NULL */
    const subscriber_t *younger;
    const cipher_t *owners_cipher;
    imei_t owners_imei, own_imei;
} adoption_t;

void ms_start(void);
ms_t *ms_new(void);
/* Another MS, in the place of this one and with its temporary identity. It takes over the pending procedure, if told.
 */
ms_t *ms_new_beside(ms_t *ms, bool takes_procedure);
/* Makes `absorbed` part of `ms`, whose state stands. */
void ms_merge(ms_t *ms, ms_t *absorbed);
/* The first is called before `ms` gets the IMSI, and the second when that turns out to be wrong. */
adoption_t ms_before_adoption(const ms_t *ms, imsi_t imsi);
void ms_undo_adoption(ms_t *ms, const adoption_t *adoption);
/* Forgetting has three steps. The first dooms each MS that has been silent for that long, and what merges have left of
 * others. Then all who point to an MS ask for its heir. The last frees the doomed, and tells of each subscriber. */
void ms_doom(nanos_t silence);
/* Itself, or the MS that it is now part of. NULL if that is doomed too. */
ms_t *ms_heir(ms_t *ms);
void ms_free_doomed(void (*on_settled)(const subscriber_t *subscriber));
/* Puts off its doom. */
void ms_need(const subscriber_t *subscriber);
/* Follows merges. */
ms_t *ms_root(ms_t *ms);
ms_t *ms_of(const subscriber_t *subscriber);
ms_t *ms_by_imsi(imsi_t imsi);
ms_t *ms_by_imei(imei_t imei);

void ms_set_imsi(ms_t *ms, imsi_t imsi);
/* Takes no notice of 0. */
void ms_set_imei(ms_t *ms, imei_t imei);
void ms_set_procedure(ms_t *ms, const procedure_t *procedure);
void ms_set_transfer(ms_t *ms, const procedure_t *procedure);
void ms_keep_settled(ms_t *ms, past_attempt_t attempt);
void ms_supersede_settled(ms_t *ms);
void ms_set_former_self(ms_t *ms, ms_t *other);
/* Its older identities lapse. */
void ms_take_new_identity(ms_t *ms);
void ms_take_attach_request(const pdu_t *pdu);
/* Notes the message as the last of its MS, and where it was heard. */
void ms_take_message(const pdu_t *pdu);
/* Notes the nodes that serve it. */
void ms_take_nodes(ms_t *ms, const carrier_t *carrier, direction_t direction);
/* Notes where any frame was heard, with or without a message. */
void ms_take_frame(ms_t *ms, const carrier_t *carrier, const link_t *link);
void ms_take_contact(ms_t *ms);
void ms_forget_ready_timer(ms_t *ms);
void ms_add_sign(ms_t *ms, unsigned sign);
void ms_forget_pdp_contexts(ms_t *ms);

/* Each is made when it is first asked for. */
cipher_t *ms_cipher(ms_t *ms);
expectation_t *ms_expectation(ms_t *ms);
standing_t *ms_standing(ms_t *ms);
pdp_contexts_t *ms_pdp_contexts(ms_t *ms);

static inline const subscriber_t *ms_subscriber(const ms_t *ms)
{
    return subscriber_root(&ms->own);
}

static inline imsi_t ms_imsi(const ms_t *ms)
{
    return ms_subscriber(ms)->imsi;
}

/* Its latest, or NULL. */
static inline procedure_t *ms_procedure(const ms_t *ms)
{
    return ms ? procedure_at(ms->procedure) : NULL;
}
