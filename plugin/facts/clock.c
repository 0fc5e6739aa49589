#include "facts/clock.h"

#include "base/lasting.h"
#include "base/settings.h"

/* Loggers and merged taps jitter by less than this. */
#define JITTER SECOND

/* The frames that no later one has caught up with: times fall as frame numbers rise. */
static moment_t *peaks;
static size_t peak_count, peak_room;
static wmem_tree_t *steps_back; /* by frame */

void clock_start(void)
{
    peaks = NULL;
    peak_count = peak_room = 0;
    steps_back = wmem_tree_new(lasting_scope());
}

nanos_t clock_now(void)
{
    return peaks[peak_count - 1].stamp;
}

void clock_reach(moment_t at)
{
    nanos_t nanos = at.stamp;
    if (peak_count > 0 && nanos < clock_now() - JITTER)
        wmem_tree_insert32(steps_back, at.frame, GUINT_TO_POINTER(at.frame));
    while (peak_count > 0 && clock_now() <= nanos)
        peak_count--;
    if (peak_count == peak_room) {
        peak_room = 2 * peak_room + 8;
        peaks = wmem_realloc(lasting_scope(), peaks, peak_room * sizeof *peaks);
    }
    peaks[peak_count++] = at;
}

nanos_t clock_latest_since(uint32_t frame)
{
    size_t low = 0;
    size_t high = peak_count - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (peaks[middle].frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return peaks[low].stamp;
}

bool clock_is_steady(moment_t earlier, moment_t later)
{
    return settings.judge_timers && later.stamp >= earlier.stamp &&
           GPOINTER_TO_UINT(wmem_tree_lookup32_le(steps_back, later.frame)) <= earlier.frame;
}
