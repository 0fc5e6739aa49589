/* The outline of an SCCP message (ITU-T Q.713 4). */
#pragma once

#include "base/base.h"

typedef struct {
    uint8_t type;
    uint8_t called_indicator; /* the first octet of that address, or 0 */
    bool is_connectionless, has_more;
    int64_t sender, receiver; /* local references, or ABSENT */
    int data, data_length;    /* the latter is 0 if it has none */
} sccp_message_t;

/* False unless the message at `start` is of a common type, and its parts follow each other to the last octet. Never
 * throws. */
bool sccp_read(tvbuff_t *tvb, int start, sccp_message_t *message);
