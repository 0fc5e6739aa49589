#include "report/counts/timeline.h"

/* Each is a multiple of the one before, so that intervals can be joined. */
static int64_t wider_than(int64_t width)
{
    static const int64_t widths[] = {1, 5, 10, 30, 60, 300, 600, 1800, 3600, 10800, 21600, 43200, 86400};
    FOR_EACH (int64_t, wider, widths)
        if (*wider > width)
            return *wider;
    return 2 * width;
}

static void widen(timeline_t *timeline)
{
    timeline_t wider = {.width = wider_than(timeline->width)};
    wider.first = timeline->first * timeline->width / wider.width;
    for (unsigned i = 0; i < timeline->count; i++) {
        wider.count = (unsigned)((timeline->first + i) * timeline->width / wider.width - wider.first) + 1;
        counts_add(&wider.intervals[wider.count - 1], &timeline->intervals[i]);
    }
    *timeline = wider;
}

static bool has_room_for(const timeline_t *timeline, int64_t second)
{
    int64_t interval = second / timeline->width;
    return timeline->count == 0 ||
           MAX(interval + 1, timeline->first + timeline->count) - MIN(interval, timeline->first) <= TIMELINE_INTERVALS;
}

static counts_t *interval_at(timeline_t *timeline, int64_t second)
{
    while (timeline->width == 0 || !has_room_for(timeline, second))
        widen(timeline);
    int64_t interval = second / timeline->width;
    if (timeline->count == 0)
        timeline->first = interval;
    if (interval < timeline->first) {
        size_t shift = (size_t)(timeline->first - interval);
        memmove(timeline->intervals + shift, timeline->intervals, timeline->count * sizeof(counts_t));
        memset(timeline->intervals, 0, shift * sizeof(counts_t));
        timeline->first = interval;
        timeline->count += (unsigned)shift;
    }
    timeline->count = MAX(timeline->count, (unsigned)(interval - timeline->first) + 1);
    return &timeline->intervals[interval - timeline->first];
}

void timeline_take(timeline_t *timeline, nanos_t time, outcome_t outcome)
{
    interval_at(timeline, MAX(time, 0) / SECOND)->outcomes[outcome]++;
}

void timeline_add(timeline_t *sum, const timeline_t *more)
{
    while (sum->width < more->width)
        widen(sum);
    for (unsigned i = 0; i < MIN(more->count, TIMELINE_INTERVALS); i++)
        counts_add(interval_at(sum, timeline_start_of(more, i) / SECOND), &more->intervals[i]);
}

int timeline_worst(const timeline_t *timeline)
{
    int worst = ABSENT;
    for (int i = 0; i < (int)timeline->count; i++)
        if (counts_failed(&timeline->intervals[i]) > (worst == ABSENT ? 0 : counts_failed(&timeline->intervals[worst])))
            worst = i;
    return worst;
}

unsigned timeline_interval_of(const timeline_t *timeline, nanos_t time)
{
    return timeline->count == 0
               ? 0
               : (unsigned)CLAMP(time / SECOND / timeline->width - timeline->first, 0, (int64_t)timeline->count - 1);
}
