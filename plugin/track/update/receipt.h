/* What any frame of an MS, user data too, shows of the fate of its last answer and of the capture. */
#pragma once

#include "track/identity/ms.h"

/* Call it before the frame changes the MS. `identity` is the key that the frame names, or 0. */
void receipt_take_identity(ms_t *ms, const carrier_t *carrier, uint32_t identity);
void receipt_take_sequence(const ms_t *ms, const carrier_t *carrier, sequence_step_t step);
void receipt_take_status(const pdu_t *pdu);
/* `lost_frame`: the BSS says that it could not deliver what it had for the MS. */
void receipt_take_failure(ms_t *ms, moment_t at, bool lost_frame, bool contact_lost);
