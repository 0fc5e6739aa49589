/* A message behind the SGSN, as a plain value. */
#pragma once

#include "base/equipment.h"
#include "base/identity.h"
#include "spec/core_network.h"
#include "spec/refusals.h"

/* The numbers by which the sender and the receiver know an exchange. */
typedef struct {
    int64_t sender, receiver;
} dialogue_t;

#define NO_DIALOGUE ((dialogue_t){ABSENT, ABSENT})

/* What SCCP and TCAP say about the components above them. */
typedef struct {
    dialogue_t dialogue, session;             /* the latter is CAMEL's GPRS reference, which outlasts a TCAP dialogue */
    const char *called_title, *calling_title; /* their digits, or "" */
    int64_t called_ssn, calling_ssn;
    int64_t return_cause; /* ABSENT unless the message has come back undelivered */
} transaction_t;

typedef struct {
    uint32_t teid, host; /* a digest of the address, or 0 */
} tunnel_t;

#define MOST_TARGETS 4

/* Of the DNS. Names are digests, and 0 is none. */
typedef struct {
    uint32_t name, targets[MOST_TARGETS]; /* the latter are to be looked up next */
    uint32_t cached_for;                  /* the seconds for which a failure may be remembered */
    bool is_inconclusive;                 /* no failure, but no address either */
} lookup_t;

/* A number that the message does not have is ABSENT. It holds no pointer, so it can be copied whole. */
typedef struct {
    size_t size;
    step_t step;
    interface_t interface;
    dialogue_t dialogue, session;
    int64_t tunnel, own_tunnel; /* the one addressed, and the one that the answer is to address */
    imsi_t imsi;
    imei_t imei;
    rai_t rai;        /* in a name of the DNS, with no PLMN */
    int64_t identity; /* TLLI or P-TMSI; on Gs, the TMSI */
    int64_t signature;
    refusal_t refusal;
    uint16_t nsapis; /* that a request to a gateway names, or that an answer refuses one by one */
    uint8_t bars;    /* of the subscription data in it */
    bool from_mme;   /* of a context request */
    bool withdraws;  /* a cancellation that ends the subscription, rather than follow the MS to another node */
    bool snapped;    /* what it seems to lack may be cut off */
    uint32_t sender_title, receiver_title; /* digests, or 0 */
    char title[48];                        /* of the node addressed: a global title, or a Diameter host */
    lookup_t lookup;
    transferred_t contexts;
    transferred_keys_t keys;
    challenges_t challenges;
    unsigned tunnel_count;
    tunnel_t tunnels[]; /* those of the control plane that it announces */
} leg_message_t;
