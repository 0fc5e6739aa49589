/* On Gb a Complete comes on the TLLI that its Accept gave. If the capture lost the Accept, it seems another MS's. */
#pragma once

#include "track/identity/ms.h"

/* `ms` has just been made for this message. */
void orphan_complete_take(ms_t *ms, const pdu_t *pdu);
/* Joins it to the MS that it may have been, once no late Accept can come and that one has stayed silent. */
void orphan_complete_settle(ms_t *ms);
