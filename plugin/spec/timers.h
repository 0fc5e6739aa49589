/* Which timer values an MS must go by, and how often each side may try. */
#pragma once

#include "base/base.h"

#define MAX_TRANSMISSIONS 5 /* 4.7.5.1.5 c, 4.7.5.1.6 c */
#define MAX_ATTEMPTS 5
#define T3321 15                        /* 11.2.2 */
#define SHORTEST_RANDOM_T3346 (15 * 60) /* 11.2.2 */
#define LONGEST_RANDOM_T3346 (30 * 60)

/* A timer value is seconds, ABSENT, or this. */
#define DEACTIVATED (-2)

/* Seconds, DEACTIVATED, or ABSENT where the capture does not tell. */
typedef struct {
    int32_t t3312, t3302, ready;
} timers_t;

/* Three times as long for EC-GSM-IoT (4.7.2.12). */
static inline int64_t timer_for_coverage(unsigned seconds, bool ec_gsm_iot)
{
    return ec_gsm_iot ? 3 * (int64_t)seconds : seconds;
}

/* T3312 from the mandatory IE and the extended one. */
int32_t t3312_given(int32_t plain, int32_t extended, bool ms_knows_extended);
/* What is left of that when the Accept has no integrity protection on Iu. */
int32_t t3312_unprotected(int32_t given, int32_t last);
/* `whole`: the capture shows the whole message, so that an absent IE is the sender's doing. */
int32_t t3302_given(int32_t given, bool whole, bool unprotected);
int32_t ready_timer_given(int32_t negotiated, int32_t requested);
