/* The sequence numbers of an SCTP packet (RFC 9260 3). Wireshark's own decoder stops before a snapped chunk. */
#pragma once

#include "base/base.h"

#define SCTP_HEADER 12

typedef struct {
    uint32_t association; /* a digest of the ports and the verification tag, which all paths of one direction share */
    bool tag_is_random;   /* as in any real association. A small one is a generator's, and tells none from another */
    uint32_t first_tsn, last_tsn;
    uint32_t acknowledged_tsn; /* the cumulative one of a SACK */
    unsigned length;           /* to the end of its last chunk */
    bool has_data, has_sack;
    bool ends;              /* the association, by ABORT or SHUTDOWN */
    const char *looks_like; /* the dissector for its first DATA chunk, if that has the form of one of Iu's; or NULL */
} sctp_packet_t;

typedef struct {
    bool is_data, is_whole; /* the latter: and no fragment */
    bool is_plain_control;  /* of a kind that quotes no other chunk */
    uint32_t tsn, protocol;
    int payload, length;
} sctp_chunk_t;

/* Reads the chunk at `offset` if the frame has all of it, and moves that past it. */
bool sctp_next_chunk(tvbuff_t *tvb, int *offset, sctp_chunk_t *chunk);
/* `tvb` may go on behind the packet. Never throws. */
sctp_packet_t sctp_read(tvbuff_t *tvb);
