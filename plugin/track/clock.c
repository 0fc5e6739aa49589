#include "track/clock.h"

#include "base/settings.h"

/* Loggers and merged taps jitter by less than this. */
#define JITTER SECOND
/* About the year 2106. Sums and differences of times then stay within 64 bits. */
#define LATEST_SECOND INT64_C(0xFFFFFFFF)

/* The frames that no later one has caught up with: times fall as frame numbers rise. */
typedef struct {
    uint32_t frame;
    nanos_t stamp;
} peak_t;

static peak_t *peaks;
static size_t peak_count, peak_room;
static uint32_t last_step_back;

void clock_start(void)
{
    peaks = NULL;
    peak_count = peak_room = 0;
    last_step_back = 0;
}

nanos_t clock_now(void)
{
    return peaks[peak_count - 1].stamp;
}

void clock_advance(const packet_info *pinfo)
{
    nanos_t nanos = CLAMP((int64_t)pinfo->abs_ts.secs, 0, LATEST_SECOND) * SECOND + pinfo->abs_ts.nsecs;
    if (peak_count > 0 && nanos < clock_now() - JITTER)
        last_step_back = pinfo->num;
    while (peak_count > 0 && clock_now() <= nanos)
        peak_count--;
    if (peak_count == peak_room) {
        peak_room = 2 * peak_room + 8;
        peaks = wmem_realloc(wmem_file_scope(), peaks, peak_room * sizeof *peaks);
    }
    peaks[peak_count++] = (peak_t){pinfo->num, nanos};
}

nanos_t clock_run_since(const event_t *event)
{
    size_t low = 0;
    size_t high = peak_count - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (peaks[middle].frame < event->frame)
            low = middle + 1;
        else
            high = middle;
    }
    return settings.judge_timers ? peaks[low].stamp - event->stamp : 0;
}

bool clock_is_steady(const event_t *earlier, const event_t *later)
{
    return settings.judge_timers && later->stamp >= earlier->stamp && last_step_back <= earlier->frame;
}
