/* The messages behind the SGSN, as Wireshark's own dissectors read them. */
#pragma once

#include "base/identity.h"
#include "carrier/layers.h"
#include "spec/core_network.h"

/* TCAP transaction identities. */
typedef struct {
    int64_t sender, receiver;
} dialogue_t;

#define MAX_TUNNELS 12

/* A number that the message does not have is ABSENT. */
typedef struct {
    step_t step;
    interface_t interface;
    dialogue_t dialogue; /* on GTP, both are the sequence number */
    int64_t tunnel;      /* the one addressed */
    uint32_t tunnels[MAX_TUNNELS];
    unsigned tunnel_count; /* those announced */
    imsi_t imsi;
    rai_t rai;
    int64_t identity; /* TLLI or P-TMSI; on Gs, the TMSI */
    int64_t signature;
    int64_t refusal; /* the cause, if it is one of failure */
    int64_t nsapi;
    transferred_t contexts;
    transferred_keys_t keys;
} leg_message_t;

/* False if the layer is not one of these messages. */
bool leg_read(const layer_t *layer, const dialogue_t *dialogue, leg_message_t *message);
