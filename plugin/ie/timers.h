#pragma once

#include "base/label.h"
#include "spec/timers.h"

/* GPRS Timer and GPRS Timer 2 (10.5.7.3, 10.5.7.4). */
int32_t timer_seconds(unsigned octet);
/* GPRS Timer 3 (10.5.7.4a). Unit 6 is 320 hours for an MS that got it with integrity protection, else one hour. */
int32_t timer3_seconds(unsigned octet, bool protected_downlink);
label_t timer_label(int32_t seconds);
