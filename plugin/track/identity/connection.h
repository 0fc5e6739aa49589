/* Whatever stands for one MS for a while: an SCCP, SUA or RUA connection, or the source of a handset trace. */
#pragma once

#include "track/pdu.h"

typedef struct connection {
    /* Each end has its own reference. [0] is that of the end seen first. */
    struct {
        uint64_t key;
        struct connection *rival; /* has the same key in another network */
        bool known;
    } ends[2];
    struct connection *older; /* the one that was made before it */
    ms_t *ms;
    imsi_t imsi;
    nanos_t changed;  /* opened, released or last given a message to answer */
    uint64_t awaited; /* bit n: GMM type n would answer the last message */
    uint32_t hosts[2], first_node, radio_node;
    bool radio_node_known, secured, released;
    bool security_confirmed;
    bool relocated; /* and has had no Request since */
    bool opening_seen, confirmation_seen, uplink_seen;
    bool doomed;
    bool guessed; /* its two ends were joined without the Connection Confirm */
} connection_t;

void connections_start(void);
/* Takes note of an opening, a confirmation or a release. */
void connection_signal(const carrier_t *carrier);
connection_t *connection_find(const carrier_t *carrier);
/* The two ends, as a message names them. */
uint64_t connection_receiver_key(const carrier_t *carrier);
uint64_t connection_sender_key(const carrier_t *carrier);
/* Finds, guesses or makes the connection of a GMM message of that type. Type 0 guesses nothing. Where several wait for
 * the message, it goes to none, and `may_have_missed` is called with the MS of each. */
connection_t *connection_for(const carrier_t *carrier, unsigned type, void (*may_have_missed)(ms_t *ms));
/* `kind`: of the RANAP PDU. A Command is taken to succeed unless it is rejected. */
void connection_take_security_mode(connection_t *connection, int kind);
void connection_take_relocation(connection_t *connection);
/* `ms` is NULL if no message has named one yet. */
void connection_take_imsi(connection_t *connection, imsi_t imsi, ms_t *ms);
/* Remembers what would answer this message, and which end is the radio side. */
void connection_carried(connection_t *connection, const pdu_t *pdu);
/* Frees those that are long released, and those that have been silent for that long.
 * Returns how many are left. */
size_t connections_sweep(nanos_t silence);
direction_t connection_direction(const connection_t *connection, const carrier_t *carrier);

/* Tells this connection from the others on its link. */
static inline uint32_t connection_reference(const connection_t *connection)
{
    return connection ? (uint32_t)connection->ends[0].key : 0;
}
