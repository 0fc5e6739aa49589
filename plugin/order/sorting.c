#include "order/sorting.h"

#include "order/moment.h"

/* A smaller change of a correction follows a drift, and is not for the older frames. */
#define LARGEST_DRIFT (SECOND / 2)
/* Each passes a delay on by one more reply, as from a Connection Request to its Confirm and to the first message. */
#define MOST_PASSES 4

static void apply_correction(held_t *held)
{
    if (held->tap && (!held->correction || ABS(held->tap->correction - held->correction) > LARGEST_DRIFT))
        held->correction = held->tap->correction;
    held->frame.time = MAX(held->own_time + held->correction, 0);
}

static void follow(held_t *held, uint32_t frame)
{
    const held_t *cause = frame ? held_find(frame) : NULL;
    if (cause && cause != held && at_least(cause->frame.time - held->frame.time) <= 0)
        held->frame.time = MAX(held->frame.time, cause->frame.time + 1);
}

/* An effect that is still before its cause is put just after it, and the frames of a tap keep their order. Returns
 * whether the frame has moved. */
static bool delay_if_due(held_t *held)
{
    tap_t *tap = held->tap;
    nanos_t time = held->frame.time;
    follow(held, held->cause_frame);
    follow(held, held->prompting_frame);
    if (held->own_time >= tap->last_own)
        held->frame.time = MAX(held->frame.time, tap->last_sorted);
    tap->last_own = held->own_time;
    tap->last_sorted = held->frame.time;
    return held->frame.time != time;
}

static int by_time(const void *one, const void *other)
{
    const held_t *first = *(held_t *const *)one;
    const held_t *second = *(held_t *const *)other;
    if (first->frame.time != second->frame.time)
        return first->frame.time < second->frame.time ? -1 : 1;
    return first->arrival < second->arrival ? -1 : 1;
}

void sort_frames(GPtrArray *frames)
{
    held_t *const *all = (held_t *const *)frames->pdata;
    for (unsigned i = 0; i < frames->len; i++)
        apply_correction(all[i]);
    bool has_moved = true;
    for (int pass = 0; pass < MOST_PASSES && has_moved; pass++) {
        has_moved = false;
        for (unsigned i = 0; tap_at(i); i++)
            tap_at(i)->last_sorted = 0;
        for (unsigned i = 0; i < frames->len; i++)
            has_moved |= all[i]->tap && delay_if_due(all[i]);
    }
    g_ptr_array_sort(frames, by_time);
}
