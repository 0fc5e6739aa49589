#include "track/events.h"

#include "track/clock.h"

static wmem_array_t *events; /* in frame order */
static size_t event_count;   /* the array cannot shrink */

/* The frame under way. A frame that a read filter drops leaves its number to the next, so the number will not do. */
static struct {
    uint32_t number;
    int64_t file_offset;
} begun;

static event_t **all_events(void)
{
    return wmem_array_get_raw(events);
}

void events_start(void)
{
    events = wmem_array_new(wmem_file_scope(), sizeof(event_t *));
    event_count = 0;
    begun.number = 0;
}

void events_begin_frame(packet_info *pinfo)
{
    if (begun.number == pinfo->num && begun.file_offset == pinfo->fd->file_off)
        return;
    begun.number = pinfo->num;
    begun.file_offset = pinfo->fd->file_off;
    while (event_count > 0 && all_events()[event_count - 1]->frame >= pinfo->num)
        event_count--;
    clock_advance(pinfo);
}

event_t *event_add(packet_info *pinfo, event_kind_t kind)
{
    event_t *event = wmem_new(wmem_file_scope(), event_t);
    *event = (event_t){.stamp = clock_now(), .frame = pinfo->num, .kind = kind, .direction = DIRECTION_UNKNOWN};
    if (event_count < wmem_array_get_count(events))
        all_events()[event_count] = event;
    else
        wmem_array_append_one(events, event);
    event_count++;
    return event;
}

frame_events_t events_of_frame(uint32_t frame)
{
    event_t **all = all_events();
    size_t low = 0;
    size_t end = event_count;
    /* On the first pass the frame is the last one, and needs no search. */
    if (end > 0 && all[end - 1]->frame <= frame)
        low = end;
    while (low < end) {
        size_t middle = low + (end - low) / 2;
        if (all[middle]->frame <= frame)
            low = middle + 1;
        else
            end = middle;
    }
    while (low > 0 && all[low - 1]->frame == frame)
        low--;
    return (frame_events_t){all + low, end - low};
}

finding_t *event_note(event_t *event, finding_id_t id, severity_t severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    finding_t *finding =
        finding_addv(&event->findings, wmem_file_scope(), id, severity, event->direction, format, arguments);
    va_end(arguments);
    return finding;
}

bool finding_counts(const event_t *event, const finding_t *finding)
{
    return !event->duplicate || finding->id == FINDING_DUPLICATE;
}
