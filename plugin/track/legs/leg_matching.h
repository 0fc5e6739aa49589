/* Makes each message of the core network part of its update, whichever of the two is stamped first. */
#pragma once

#include "track/identity/ms.h"
#include "track/legs/leg_pdu.h"

void leg_matching_start(void);
void leg_matching_take(const carrier_t *carrier, const leg_message_t *message, moment_t at);
/* A read filter may have dropped the frame that had this number before. */
void leg_matching_drop_frame(uint32_t frame);
/* The MS has made a Request, or more has become known of it: messages that fitted nothing may fit now. */
void leg_matching_retry(const ms_t *ms);
