/* What is sent to an MS, and by it, against its READY timer (4.7.2.1.1). */
#pragma once

#include "track/identity/ms.h"

/* An uplink frame comes here before the MS's location follows it. */
void ready_timer_take_frame(ms_t *ms, const carrier_t *carrier);
void ready_timer_take_paging(ms_t *ms, const carrier_t *carrier, bool is_for_packets);
