#include "order/order.h"

#include "base/settings.h"
#include "order/episodes.h"
#include "order/landmarks.h"
#include "order/moment.h"
#include "order/pairs.h"
#include "order/sorting.h"

/* By then an effect has met its cause, and the pair has been decided. */
#define LOOKAHEAD (2 * WIDEST_SKEW + SECOND)
/* A file's frames are kept in such numbers that a quiet link has some exchanges among them. */
#define FEWEST_FRAMES 8192
#define MOST_FIRST_FRAMES 65536
#define MOST_FRAMES 1048576
/* A stream's procedures settle no sooner, so its first frames are kept that long at no cost. */
#define SHORTEST_START (10 * SECOND)
#define ALIGNMENT_INTERVAL (10 * SECOND)

static struct {
    const receiver_t *receiver;
    GPtrArray *frames; /* of held_t */
    unsigned handed;   /* so many of the first frames are only kept */
    unsigned changes;  /* of the taps, as last seen */
    uint64_t arrivals;
    bool is_starting; /* no frame has been let go, so the receiver can start over */
    bool is_stale;    /* it will have to */
    bool holds_back, has_new_frames;
    nanos_t first, now, last_release, last_alignment, blind_since;

    /* The frame under way. */
    uint32_t number;
    probe_t *probe;
    bool is_timed, follows_step, is_handed;
} order;

static held_t *frame_at(unsigned index)
{
    return order.frames->pdata[index];
}

static void take_pair(uint32_t cause_frame, uint32_t effect_frame, bool is_inverted)
{
    held_t *effect = order.is_starting || order.holds_back ? held_find(effect_frame) : NULL;
    if (effect)
        effect->cause_frame = cause_frame;
    order.is_stale |= effect && is_inverted;
}

static void take_late_step(const probe_t *probe, uint32_t frame, nanos_t amount)
{
    held_t *first = NULL;
    for (unsigned i = 0; i < order.frames->len; i++) {
        held_t *held = frame_at(i);
        if (held->probe == probe && held->frame.number >= frame) {
            held->own_time += amount;
            first = first && first->arrival < held->arrival ? first : held;
        }
    }
    if (first)
        first->frame.follows_step = true;
    for (unsigned i = 0; tap_at(i); i++)
        tap_at(i)->latest = 0;
    order.follows_step |= !first;
    order.now += amount;
    order.is_stale = true;
}

void order_stop(void)
{
    if (order.frames)
        g_ptr_array_free(order.frames, true);
    memset(&order, 0, sizeof order);
    held_stop();
}

void order_start(const receiver_t *receiver)
{
    order_stop();
    order.receiver = receiver;
    order.frames = g_ptr_array_new();
    order.is_starting = true;
    held_start();
    taps_start();
    corrections_start();
    landmarks_start();
    probes_start(take_late_step);
    pairs_start(take_pair);
}

bool order_may_start_over(void)
{
    return order.is_starting;
}

void order_ask_to_start_over(void)
{
    order.is_stale = true;
}

static void notice_corrections(void)
{
    if (order.changes == taps_changes())
        return;
    /* What has gone on uncorrected proves nothing. */
    if (!order.is_starting && !order.holds_back)
        order.blind_since = order.now - LOOKAHEAD - WIDEST_SKEW;
    for (unsigned i = order.frames->len; i > 0 && order.now - frame_at(i - 1)->own_time <= 2 * LOOKAHEAD; i--)
        if (frame_at(i - 1)->tap && order.now - frame_at(i - 1)->own_time <= LOOKAHEAD)
            frame_at(i - 1)->correction = frame_at(i - 1)->tap->correction;
    pairs_widen();
    order.changes = taps_changes();
    order.is_stale = order.holds_back = true;
}

static void align_legs(nanos_t complete_until)
{
    GPtrArray *sorted = g_ptr_array_copy(order.frames, NULL, NULL);
    sort_frames(sorted);
    episodes_align((held_t *const *)sorted->pdata, sorted->len, complete_until, order.holds_back);
    g_ptr_array_free(sorted, true);
    order.last_alignment = order.now;
    notice_corrections();
}

static void hand_on(const held_t *held)
{
    held_hand_on(held, order.receiver->take);
    if (held->is_dropped)
        order.receiver->drop(held->frame.number);
}

/* Hands on the frames up to that time, after starting over if that is due. */
static void hand_on_until(nanos_t horizon)
{
    if (order.is_starting && order.is_stale && order.handed > 0) {
        order.receiver->start_over();
        order.handed = 0;
    }
    if (order.handed == 0)
        sort_frames(order.frames);
    order.is_stale = false;
    unsigned least = order.frames->len >= MOST_FRAMES ? MOST_FRAMES / 2 : 0;
    while (order.handed < order.frames->len && (frame_at(order.handed)->frame.time <= horizon || order.handed < least))
        hand_on(frame_at(order.handed++));
    order.last_release = order.now;
}

static void let_go_of_handed(void)
{
    for (unsigned i = 0; i < order.handed; i++)
        held_free(frame_at(i));
    g_ptr_array_remove_range(order.frames, 0, order.handed);
    order.handed = 0;
    order.is_starting = false;
}

static bool start_is_over(void)
{
    nanos_t span = order.now - order.first;
    bool is_measured = span >= LOOKAHEAD + SHORTEST_START || !pairs_are_unsettled(order.now);
    return order.frames->len >= MOST_FIRST_FRAMES ||
           (is_measured && (settings.stream ? span >= SHORTEST_START : order.frames->len >= FEWEST_FRAMES));
}

static bool release_is_due(void)
{
    if (order.is_starting)
        return start_is_over();
    return order.holds_back && (order.frames->len >= MOST_FRAMES ||
                                (settings.stream ? ABS(order.now - order.last_release) >= SECOND
                                                 : order.frames->len >= 2 * FEWEST_FRAMES &&
                                                       ABS(order.now - order.last_release) >= ALIGNMENT_INTERVAL));
}

/* No frame that is yet to come has an earlier time. */
static nanos_t horizon(void)
{
    nanos_t safe = order.now + taps_lowest_correction() - LOOKAHEAD;
    if (settings.stream)
        return safe;
    return order.frames->len > FEWEST_FRAMES ? MIN(safe, frame_at(order.frames->len - FEWEST_FRAMES)->own_time) : -1;
}

static void advance(void)
{
    pairs_decide(order.now);
    notice_corrections();
    if (!release_is_due())
        return;
    if (!probe_is_exact(order.probe) &&
        (order.is_starting || ABS(order.now - order.last_alignment) >= ALIGNMENT_INTERVAL))
        align_legs(order.is_starting ? order.now - SECOND : order.now - WIDEST_SKEW);
    nanos_t until = order.holds_back ? horizon() : INT64_MAX;
    hand_on_until(until);
    let_go_of_handed();
    clock_reach(order.holds_back ? until : order.now);
}

void order_flush(void)
{
    if (!order.has_new_frames)
        return;
    order.has_new_frames = false;
    pairs_decide(INT64_MAX);
    notice_corrections();
    /* The first round may put a link right as a whole, and the second one direction of it. */
    for (int round = 0; round < 1 + order.holds_back && !probe_is_exact(order.probe); round++)
        align_legs(INT64_MAX);
    order.is_stale |= order.holds_back;
    hand_on_until(INT64_MAX);
    if (!order.is_starting)
        let_go_of_handed();
    clock_reach(order.now + taps_lowest_correction());
}

static void drop_last_frame(void)
{
    for (unsigned i = order.frames->len; i > 0 && frame_at(i - 1)->frame.number == order.number; i--)
        frame_at(i - 1)->is_dropped = true;
    if (order.is_handed)
        order.receiver->drop(order.number);
}

static bool starts_another_capture(const frame_t *head)
{
    return head->context && strstr(head->context, "\napart\n");
}

void order_begin_frame(const frame_t *head)
{
    if (head->number == order.number)
        drop_last_frame();
    if (starts_another_capture(head)) {
        order_flush();
        let_go_of_handed();
        probes_begin_anew();
        order.receiver->take(&(frame_t){.number = head->number, .time = clock_now(), .is_apart = true}, NULL);
    }
    if (order.arrivals > 0)
        advance();
    order.number = head->number;
    order.probe = probe_of(head);
    order.is_timed = order.is_handed = false;
    order.has_new_frames = true;
}

static void hold(const frame_t *part, tap_t *tap)
{
    held_t *held = held_new(part);
    held->probe = order.probe;
    held->tap = tap;
    held->own_time = order.now;
    held->correction = tap ? tap->correction : 0;
    held->arrival = order.arrivals;
    g_ptr_array_add(order.frames, held);
}

static void take_time(const frame_t *part, tap_t *tap)
{
    if (!order.is_timed)
        order.follows_step |= probe_take_frame(order.probe, part, tap);
    order.is_timed = true;
    order.now = probe_time(order.probe, part->stamp);
    if (tap)
        tap->latest = order.now;
    if (order.arrivals++ == 0)
        order.first = order.now;
    if (probe_is_exact(order.probe) && order.now != part->stamp)
        order.is_stale = order.holds_back = true;
}

bool order_take(frame_t part, wmem_allocator_t *scope)
{
    tap_t *tap = part.first ? tap_of(&part) : NULL;
    take_time(&part, tap);
    part.follows_step = order.follows_step;
    part.blind_since = order.blind_since;
    part.has_stray_probe = tells_of_stray_probe(&part);
    order.follows_step = false;
    order.blind_since = 0;
    bool tells = part.first || part.context || part.follows_unseen || part.follows_step || part.blind_since ||
                 part.has_stray_probe;
    if (tells && (order.is_starting || order.holds_back))
        hold(&part, tap);
    for (const sighting_t *sighting = part.first; sighting && !probe_is_exact(order.probe); sighting = sighting->next) {
        landmarks_take(sighting, tap, &part);
        pairs_take(sighting, tap, part.number, order.now);
    }
    probe_review_jump(order.probe);
    if (order.holds_back)
        return false;
    part.time = order.now;
    order.handed = order.frames->len;
    order.is_handed = true;
    order.receiver->take(&part, scope);
    return true;
}

void order_take_opened(const frame_t *frame, const sighting_t *sighting)
{
    if (order.is_handed && frame->number == order.number && !probe_is_exact(order.probe))
        pairs_take(sighting, tap_of(frame), frame->number, order.now);
}

void order_take_tick(nanos_t stamp)
{
    if (!order.probe)
        return;
    order.now = probe_time(order.probe, stamp);
    advance();
    if (!order.holds_back)
        clock_reach(order.now);
}
