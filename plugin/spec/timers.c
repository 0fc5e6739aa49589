/* Where the MS may hold either of two values, the shorter one is the one that cannot accuse it falsely. */
#include "spec/timers.h"

#include "base/settings.h"

static bool is_running(int32_t timer)
{
    return timer > 0;
}

static int32_t by_default(unsigned preference)
{
    return (int32_t)MIN(preference, INT32_MAX);
}

/* 4.7.2.2 */
int32_t t3312_given(int32_t plain, int32_t extended, bool ms_knows_extended)
{
    if (extended != ABSENT && ms_knows_extended)
        return extended;
    if (is_running(extended))
        return is_running(plain) ? MIN(plain, extended) : extended;
    return plain;
}

int32_t t3312_unprotected(int32_t given, int32_t last)
{
    int32_t held = is_running(last) ? last : by_default(settings.t3312);
    return is_running(given) ? MIN(given, held) : held;
}

/* 4.7.2.7 */
int32_t t3302_given(int32_t given, bool whole, bool unprotected)
{
    if (given < 0)
        given = whole ? by_default(settings.t3302) : ABSENT;
    return unprotected ? MIN(given, by_default(settings.t3302)) : given;
}

/* 4.7.2.1.1 */
int32_t ready_timer_given(int32_t negotiated, int32_t requested)
{
    if (negotiated != ABSENT)
        return negotiated;
    return requested != ABSENT ? requested : by_default(settings.t3314);
}
