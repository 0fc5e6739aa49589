#include "facts/event_log.h"

#include "base/lasting.h"

static numbered_t events;
/* For a frame that has gained an event since it was read: an array of all its events. */
static wmem_map_t *revised_frames;
/* Of an event. The revised frames may then point to freed ones. */
static bool has_let_go;

void event_log_start(void)
{
    events = (numbered_t){0};
    has_let_go = false;
    revised_frames = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
}

event_t *event_log_at(uint32_t number)
{
    return numbered_at(&events, number);
}

static bool is_of_frame(const event_t *event, uint32_t frame)
{
    return event && event->at.frame == frame && !event->dropped;
}

void event_log_drop_frame(uint32_t frame)
{
    for (uint32_t number = events.end - 1; is_of_frame(event_log_at(number), frame); number--)
        event_drop(event_log_at(number));
}

uint32_t event_log_add(event_t *event)
{
    return numbered_add(&events, event);
}

frame_events_t events_of_frame(uint32_t frame)
{
    wmem_array_t *revised =
        wmem_map_size(revised_frames) && !has_let_go ? wmem_map_lookup(revised_frames, GUINT_TO_POINTER(frame)) : NULL;
    if (revised)
        return (frame_events_t){wmem_array_get_raw(revised), wmem_array_get_count(revised)};
    size_t low = 0;
    size_t end = events.end - events.first;
    if (end == 0)
        return (frame_events_t){0};
    const event_t *const *all = (const event_t *const *)events.slots + (events.first - events.base);
    /* On the first pass the frame is the last one, and needs no search. */
    if (all[end - 1]->at.frame <= frame)
        low = end;
    while (low < end) {
        size_t middle = low + (end - low) / 2;
        if (all[middle]->at.frame <= frame)
            low = middle + 1;
        else
            end = middle;
    }
    while (low > 0 && is_of_frame(all[low - 1], frame))
        low--;
    return (frame_events_t){all + low, end - low};
}

void event_log_insert(event_t *event)
{
    const event_t *latest = event_log_at(events.end - 1);
    bool is_in_order = !latest || latest->at.frame <= event->at.frame;
    if (is_in_order)
        event_log_add(event);
    if (is_in_order || has_let_go)
        return;
    const frame_events_t earlier = events_of_frame(event->at.frame);
    wmem_array_t *all = wmem_array_sized_new(lasting_scope(), sizeof event, (unsigned)earlier.count + 1);
    if (earlier.count > 0)
        wmem_array_append(all, earlier.events, (unsigned)earlier.count);
    wmem_array_append_one(all, event);
    wmem_map_insert(revised_frames, GUINT_TO_POINTER(event->at.frame), all);
}

const event_t *event_log_take_oldest(nanos_t age)
{
    const event_t *oldest = event_log_at(events.first);
    if (!oldest || ABS(clock_now() - oldest->at.time) < age)
        return NULL;
    numbered_remove(&events, events.first);
    has_let_go = true;
    return oldest;
}

bool event_log_is_past(uint32_t frame)
{
    const event_t *oldest = event_log_at(events.first);
    return !oldest || oldest->at.frame > frame;
}

uint32_t event_log_end(void)
{
    return events.end;
}
