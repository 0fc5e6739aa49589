/* Whose each message of a TS 32.423 file is. Wireshark's reader passes on the messages, but not the sessions around
 * them. */
#pragma once

#include "base/identity.h"

typedef struct {
    imsi_t imsi;      /* or 0 */
    uint32_t session; /* see carrier_t */
} traced_ue_t;

/* From here on, each such file is looked through as Wireshark opens it. */
void trace_file_register(void);
void trace_file_start(void);
void trace_file_stop(void);
/* For each frame of the first pass, in turn. All 0 if it is of no trace. */
traced_ue_t trace_file_ue(const packet_info *pinfo);
