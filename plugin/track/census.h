/* What the capture as a whole has shown. It tempers findings, and explains a report with nothing in it. */
#pragma once

#include "base/base.h"

#define FIRST_USER_DLT 147

typedef struct {
    unsigned updates, other_gmm, ciphered;
    bool frame_relay;
    unsigned user_dlt; /* its number, or 0 */
    unsigned gb;       /* LLC frames on any SAPI */
    unsigned obscured; /* frames whose message the snap length may have hidden */
} census_t;

extern census_t census;

void census_take_frame(const packet_info *pinfo);
