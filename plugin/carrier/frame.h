/* Walks the layers that Wireshark has dissected in a frame, and lists what they hold. */
#pragma once

#include "carrier/radio/channels.h"
#include "carrier/sccp.h"
#include "carrier/sighting.h"

typedef struct {
    sightings_t found;
    carrier_t carrier;
    traced_ue_t ue;
    bool started;
    bool quoted;      /* the rest of the frame is user data, or a quotation in an error report */
    bool tunnelled;   /* in GTP-U, where the DNS is the subscriber's */
    bool message_due; /* a layer that may carry one has had no message yet */
    bool only_quotes; /* any message from here on is quoted in an IE, until a layer that carries one */
    const field_info *claimed;
    tvbuff_t *sctp_source; /* what holds the last SCTP packet, up to `sctp_end` */
    unsigned sctp_end;
    transaction_t transaction;
    channel_t channel;
    bool has_channel, block_is_read;
} walk_t;

/* Only on the first pass. The list lasts as long as the frame. */
sighting_t *frame_sightings(packet_info *pinfo, proto_tree *tree, traced_ue_t ue);

/* The same in steps, for the cheap look, which reads the lower layers itself. It sets the addresses in
 * `pinfo` first. */
walk_t walk_begin(packet_info *pinfo, traced_ue_t ue);
void walk_take_sctp(walk_t *walk, const sctp_packet_t *packet);
void walk_take_connection(walk_t *walk, const sccp_message_t *message);
/* Has Wireshark dissect the payload, and takes the layers that this adds. */
void walk_take_payload(walk_t *walk, dissector_handle_t dissector, tvbuff_t *payload, proto_tree *tree);
