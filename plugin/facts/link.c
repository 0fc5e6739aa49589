#include "facts/link.h"

#include "base/lasting.h"
#include "facts/gaps.h"
#include "order/moment.h"

/* So many frames lost in a row may be a whole update. */
#define BURST 4
/* A loss says something about the link for this long, and on a quiet link for this many frames, on either side. */
#define LOSSY_FOR (1200 * SECOND)
#define LOSSY_FOR_FRAMES 400
/* A reply to nothing may be its sender's fault. It takes two, and one in this many, to tell of the capture. */
#define REPLIES_PER_LOSS 400
/* A reply this soon may be to a message from before the capture. */
#define TIME_TO_JOIN (30 * SECOND)
/* A silence is a pause of the capture if the link has been heard in that many seconds, and the silence is at least
 * that long, and that many times the longest of late. */
#define BUSY_SECONDS 20
#define SHORTEST_PAUSE (10 * SECOND)
#define PAUSE_FACTOR 5
/* Of the times in the preference. */
#define ROUNDING MILLISECOND

static wmem_map_t *by_key;
static wmem_array_t *links;
static bool is_measured;
/* Each frame asks for its link several times. */
static struct {
    uint64_t key;
    link_t *link;
} recent;

void links_start(void)
{
    recent.link = NULL;
    is_measured = true;
    by_key = map_by_number(lasting_scope());
    links = wmem_array_new(lasting_scope(), sizeof(link_t *));
}

link_t *link_find(uint64_t key)
{
    if (!recent.link || recent.key != key) {
        recent.key = key;
        recent.link = wmem_map_lookup(by_key, &key);
    }
    return recent.link;
}

bool link_is_silent_since(const link_t *link, nanos_t time)
{
    return !link || link->last_frame <= time + ROUNDING;
}

/* A link that was heard while a file is missing is another probe's. */
static void take_missing_times(link_t *link)
{
    const period_t *missing = NULL;
    for (unsigned i = 0; (missing = missing_time_at(i)); i++)
        if (link_is_silent_since(link, missing->from) && missing->to <= clock_now() + ROUNDING)
            for (unsigned way = 0; way < WAYS; way++)
                periods_insert(&link->flawed_times[FLAW_PAUSE][way], *missing);
}

static bool is_in_missing_time(const link_t *link, nanos_t from, nanos_t to)
{
    const period_t *missing = NULL;
    for (unsigned i = 0; (missing = missing_time_at(i)); i++)
        if (missing->from < to && missing->to > from && link_is_silent_since(link, missing->from))
            return true;
    return false;
}

link_t *link_new(uint64_t key, const char *name)
{
    link_t *link = wmem_new(lasting_scope(), link_t);
    *link = (link_t){.key = key, .name = wmem_strdup(lasting_scope(), name)};
    take_missing_times(link);
    link->first_frame = link->last_frame = clock_now();
    lasting_insert(by_key, key, link);
    wmem_array_append_one(links, link);
    return link;
}

const link_t *link_at(unsigned index)
{
    return index < wmem_array_get_count(links) ? *(link_t **)wmem_array_index(links, index) : NULL;
}

static void add_flaw(link_t *link, flaw_t flaw, unsigned way, nanos_t since)
{
    periods_add(&link->flawed_times[flaw][way], (period_t){MIN(since, clock_now()), clock_now()});
}

static bool is_pause(const link_t *link, nanos_t silence)
{
    return is_measured && link->busy_seconds >= BUSY_SECONDS && silence > SHORTEST_PAUSE &&
           silence / PAUSE_FACTOR > link->usual_silence;
}

void link_take_frame(link_t *link)
{
    nanos_t silence = clock_now() - link->last_frame;
    take_missing_times(link);
    if (is_pause(link, silence)) {
        for (unsigned way = 0; way < WAYS; way++)
            add_flaw(link, FLAW_PAUSE, way, link->last_frame);
        link->pauses++;
        link->longest_pause = MAX(link->longest_pause, silence);
        silence = PAUSE_FACTOR * link->usual_silence;
    }
    if (clock_now() / SECOND != link->last_frame / SECOND) {
        link->busy_seconds += link->busy_seconds < BUSY_SECONDS;
        link->usual_silence = MAX(silence, link->usual_silence - link->usual_silence / 128);
    }
    link->last_frame = clock_now();
}

void link_take_message(link_t *link, unsigned way, bool is_gmm)
{
    link->heard |= 1 << way;
    link->gmm_messages += is_gmm;
}

void link_take_sequence(link_t *link, unsigned way, unsigned lost, nanos_t since)
{
    if (!is_measured)
        return;
    link->counted += 1 + lost;
    link->lost += lost;
    if (lost > 0)
        add_flaw(link, lost < BURST ? FLAW_LOSS : FLAW_PAUSE, way, since);
}

void link_take_prompt(link_t *link, unsigned way, bool is_captured)
{
    if (!link || !link_has_both_ways(link) || clock_now() - link->first_frame < TIME_TO_JOIN ||
        link_was_blind(link, clock_now() - TIME_TO_JOIN, clock_now()))
        return;
    const share_t replies = link->replies = share_with(link->replies, is_captured);
    if (is_captured)
        link->counted += is_measured;
    else if (replies.missing >= 2 && (uint64_t)replies.missing * REPLIES_PER_LOSS > replies.due)
        link_take_sequence(link, way, 1, clock_now());
}

void link_take_snap(link_t *link, unsigned way, unsigned length, bool hides)
{
    link->snapped++;
    link->snap_length = length;
    if (hides && is_measured)
        add_flaw(link, FLAW_SNAP, way, clock_now());
}

void link_take_reply(link_t *link, const link_t *other)
{
    if (link == other || heard_both_ways(link->heard) || heard_both_ways(other->heard))
        return;
    link->partner = other;
    ((link_t *)other)->partner = link;
}

void link_take_radio_frame(link_t *link)
{
    link->is_radio = true;
}

void link_take_cipher_bit(link_t *link)
{
    link->has_cipher_bits = true;
}

void link_take_user_data(link_t *link)
{
    link->has_user_data = is_measured;
}

void link_take_copy(link_t *link)
{
    link->copies++;
}

static const link_t *carrier_of_way(const link_t *link, unsigned *way)
{
    if (!link->partner || link->heard >> *way & 1)
        return link;
    *way = !(link->partner->heard & 1);
    return link->partner;
}

periods_t *link_flaws(const link_t *link, flaw_t flaw, unsigned way)
{
    link = carrier_of_way(link, &way);
    return link->flawed_times[flaw][way];
}

bool link_has_flaw(const link_t *link, flaw_t flaw, unsigned way, nanos_t from, nanos_t to)
{
    if (flaw == FLAW_PAUSE && (gaps_overlap(from, to) || is_in_missing_time(link, from, to)))
        return true;
    if (!link)
        return false;
    link = carrier_of_way(link, &way);
    /* A pause may still be going on. */
    if (flaw == FLAW_PAUSE && to > link->last_frame && is_pause(link, clock_now() - link->last_frame))
        return true;
    return periods_overlap(link->flawed_times[flaw][way], from, to);
}

static bool has_flaw_either_way(const link_t *link, flaw_t flaw, nanos_t from, nanos_t to)
{
    return link_has_flaw(link, flaw, 0, from, to) || link_has_flaw(link, flaw, 1, from, to);
}

bool link_was_blind(const link_t *link, nanos_t from, nanos_t to)
{
    return has_flaw_either_way(link, FLAW_SNAP, from, to) || has_flaw_either_way(link, FLAW_PAUSE, from, to);
}

nanos_t link_reach_of_loss(const link_t *link)
{
    nanos_t span = link->last_frame - link->first_frame;
    nanos_t by_frames = link->counted > LOSSY_FOR_FRAMES ? span / (nanos_t)link->counted * LOSSY_FOR_FRAMES : span;
    return MAX(LOSSY_FOR, is_measured ? by_frames : link->restored_reach);
}

bool link_is_lossy(const link_t *link, nanos_t time)
{
    nanos_t reach = link ? MIN(link_reach_of_loss(link), LATEST_TIME - time) : 0;
    return has_flaw_either_way(link, FLAW_LOSS, time - reach, time + reach);
}

void links_stop_measuring(void)
{
    is_measured = false;
}

void link_restore(link_t *link, uint8_t heard)
{
    link->heard |= heard;
}

void link_restore_reach(link_t *link, nanos_t reach)
{
    link->restored_reach = reach;
}

void link_restore_flaw(link_t *link, flaw_t flaw, unsigned way, period_t period)
{
    periods_insert(&link->flawed_times[flaw][way], period);
}

void links_sweep(nanos_t time)
{
    for (unsigned i = 0; link_at(i); i++) {
        link_t *link = (link_t *)link_at(i);
        for (flaw_t flaw = 0; flaw < FLAW_KINDS; flaw++)
            for (unsigned way = 0; way < WAYS; way++)
                periods_join_before(&link->flawed_times[flaw][way], time);
    }
}
