#include "facts/event_log.h"

#include "base/lasting.h"

static numbered_t events;
/* The same in the order of their frames, up to the number `end`. It is made only if they are not in that order. */
static struct {
    const event_t **events;
    uint32_t first, end;
} sorted;
static bool is_in_order;

void event_log_start(void)
{
    events = (numbered_t){0};
    memset(&sorted, 0, sizeof sorted);
    is_in_order = true;
}

event_t *event_log_at(uint32_t number)
{
    return numbered_at(&events, number);
}

uint32_t event_log_end(void)
{
    return events.end;
}

uint32_t event_log_add(event_t *event)
{
    const event_t *latest = event_log_at(events.end - 1);
    is_in_order &= !latest || latest->at.frame <= event->at.frame;
    event_set_logged(event, true);
    return numbered_add(&events, event);
}

/* A leg of an earlier frame may stand among them. */
void event_log_drop_frame(uint32_t frame)
{
    for (uint32_t number = events.end - 1; event_log_at(number); number--) {
        event_t *event = event_log_at(number);
        if (event->at.frame == frame)
            event_drop(event);
        else if (event->kind != EVENT_LEG)
            break;
    }
}

frame_events_t events_since(uint32_t number)
{
    number = MAX(number, events.first);
    if (number >= events.end)
        return (frame_events_t){0};
    return (frame_events_t){(const event_t *const *)events.slots + (number - events.base), events.end - number};
}

/* Of one frame number, the dropped come first. */
static uint64_t place_of(const event_t *event)
{
    return 2 * (uint64_t)event->at.frame + !event->dropped;
}

static size_t count_before(frame_events_t all, uint64_t place)
{
    size_t low = 0;
    for (size_t high = all.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (place_of(all.events[middle]) < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int by_place(const void *one, const void *other, void *context G_GNUC_UNUSED)
{
    uint64_t first = place_of(*(const event_t *const *)one);
    uint64_t second = place_of(*(const event_t *const *)other);
    return (first > second) - (first < second);
}

/* A live capture adds a few at a time, so only the end that they reach into is sorted again. */
static frame_events_t in_order_of_frames(void)
{
    if (sorted.first != events.first)
        sorted.first = sorted.end = events.first;
    const frame_events_t added = events_since(sorted.end);
    size_t old = sorted.end - sorted.first;
    if (added.count > 0) {
        uint64_t lowest = UINT64_MAX;
        for (size_t i = 0; i < added.count; i++)
            lowest = MIN(lowest, place_of(added.events[i]));
        size_t settled = count_before((frame_events_t){sorted.events, old}, lowest);
        sorted.events = wmem_realloc(lasting_scope(), sorted.events, (old + added.count) * sizeof(void *));
        memcpy(sorted.events + old, added.events, added.count * sizeof(void *));
        stable_sort(sorted.events + settled, old + added.count - settled, sizeof(void *), by_place);
        sorted.end = events.end;
    }
    return (frame_events_t){sorted.events, old + added.count};
}

frame_events_t events_of_frame(uint32_t frame)
{
    const frame_events_t all = is_in_order ? events_since(0) : in_order_of_frames();
    size_t first = count_before(all, 2 * (uint64_t)frame + 1);
    size_t end = first;
    while (end < all.count && all.events[end]->at.frame == frame)
        end++;
    return end > first ? (frame_events_t){all.events + first, end - first} : (frame_events_t){0};
}

const event_t *event_log_take_oldest(nanos_t age)
{
    event_t *oldest = event_log_at(events.first);
    if (!oldest || ABS(clock_now() - oldest->at.time) < age)
        return NULL;
    numbered_remove(&events, events.first);
    event_set_logged(oldest, false);
    return oldest;
}
