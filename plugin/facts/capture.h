/* What the capture as a whole has shown. It explains what a report lacks. */
#pragma once

#include "base/base.h"

#define FIRST_USER_DLT 147

typedef enum {
    COUNT_FRAMES,
    COUNT_UPDATES, /* RAU messages */
    COUNT_OTHER_GMM,
    COUNT_CIPHERED,
    COUNT_LLC,     /* frames on any SAPI */
    COUNT_SNAPPED, /* frames whose message the snap length may have hidden */
    COUNT_UNREAD_BLOCKS,
    COUNT_UNOWNED_BLOCKS,
    COUNT_REQUESTS_ON_AIR, /* beside Gb */
    COUNT_REQUESTS_ON_BOTH,
    COUNT_UNREAD_SCTP,
    COUNT_ABANDONED,      /* frames that Wireshark gave up on */
    COUNT_OPENED_BY_KEYS, /* frames, by the keys that the user gave */
    COUNT_CLOSED_TO_KEYS,
    COUNT_KINDS
} count_t;

/* A protocol that can carry GMM or goes with it, and why a capture with it may have none. The topmost come first. */
typedef struct {
    const char *protocols[5];
    const char *hint;
} carrier_hint_t;

/* Ends with one that has no hint. */
extern const carrier_hint_t carrier_hints[];

typedef struct {
    uint64_t counts[COUNT_KINDS];
    nanos_t first, last; /* of its frames */
    unsigned user_dlt;   /* its number, or 0 */
    uint32_t first_abandoned;
    uint32_t carriers; /* a bit for each of `carrier_hints` that a frame before the first GMM message has had */
    /* Of the first unread SCTP packet. */
    char sctp_dissector[8];
    unsigned sctp_port;
} capture_t;

const capture_t *capture_so_far(void);
/* What two files have shown together. */
capture_t capture_sum(capture_t one, const capture_t *other);

void capture_start(void);
/* Keeps only what is known of the frames themselves, whose sightings will be counted again. */
void capture_count_anew(void);
/* `stamp` is ABSENT for a record that is no packet. */
void capture_take_frame(nanos_t stamp, int encapsulation);
void capture_take_protocols(const packet_info *pinfo);
void capture_take_protocol(int protocol);
void capture_take_unread_sctp(const char *dissector, unsigned port);
void capture_take_abandoned_frame(uint32_t frame);
void capture_set_key_use(uint64_t closed, uint64_t opened);
void capture_count(count_t kind);
