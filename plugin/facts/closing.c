#include "facts/closing.h"

#include "base/lasting.h"

void closing_stop(closing_t *closing, stop_t cause)
{
    if (closing->stop != STOP_NONE)
        return;
    closing->stop = (uint8_t)cause;
    closing->stopped_at = clock_reached();
}

void closing_resume(closing_t *closing)
{
    if (closing->stop == STOP_RELEASE)
        closing->stop = STOP_NONE;
}

void closing_release(closing_t *closing, release_kind_t kind, bool was_pending)
{
    if (closing->release == RELEASE_NONE)
        closing->released_at = clock_now();
    closing->release = (uint8_t)MAX(closing->release, kind);
    if (was_pending)
        closing_stop(closing, STOP_RELEASE);
}

void closing_forget_release(closing_t *closing)
{
    closing->release = RELEASE_NONE;
    closing_resume(closing);
}

void closing_conclude(closing_t *closing, const next_request_t *next_request, bool is_telling)
{
    if (next_request && is_telling && !closing->next_request && !closing->superseded)
        closing->next_request = lasting_copy(next_request, sizeof *next_request);
    closing->concluded = true;
    closing_stop(closing, next_request ? STOP_NEXT_REQUEST : STOP_OTHER_PROCEDURE);
}

void closing_supersede(closing_t *closing)
{
    closing->superseded = true;
}
