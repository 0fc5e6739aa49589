#include "order/ballots.h"

#include "base/lasting.h"
#include "order/moment.h"
#include "order/pairs.h"

#define MESSAGES 32
#define MOST_VOTES 1024
#define FEWEST_ALIKE 2
#define MOST_ABSTENTIONS 8 /* for each vote */
#define UNDECIDED INT64_MAX
/* How widely the delays of one tap's messages scatter. */
#define SCATTER (2 * SECOND)
#define NARROW_SCATTER (100 * MILLISECOND)

/* The latest, in a ring. The delays are without the tap's correction. */
typedef struct {
    struct {
        nanos_t delay;
        bool is_first;
    } all[MOST_VOTES];
    uint64_t count;
} votes_t;

typedef struct ballot {
    votes_t votes[BOUNDS];
    pace_t pace;
    uint64_t abstentions;
    uint64_t messages; /* that have voted on the first bound */
} ballot_t;

static nanos_t effect_of_correction(const tap_t *tap, bound_t bound)
{
    return bound == AFTER_REQUEST ? tap->correction : -tap->correction;
}

static ballot_t *ballot_of(tap_t *tap)
{
    if (!tap->ballot)
        tap->ballot = wmem_new0(file_scope(), ballot_t);
    return tap->ballot;
}

void ballot_abstain(tap_t *tap)
{
    ballot_of(tap)->abstentions++;
}

void ballot_vote(tap_t *tap, bound_t bound, pace_t pace, nanos_t delay, bool is_first)
{
    votes_t *votes = &ballot_of(tap)->votes[bound];
    votes->all[votes->count % MOST_VOTES].delay = delay - effect_of_correction(tap, bound);
    votes->all[votes->count++ % MOST_VOTES].is_first = is_first;
    tap->ballot->pace = MAX(tap->ballot->pace, pace);
    tap->ballot->messages += is_first && bound == AFTER_REQUEST;
}

static int ascending(const void *one, const void *other)
{
    return (*(const nanos_t *)one > *(const nanos_t *)other) - (*(const nanos_t *)one < *(const nanos_t *)other);
}

/* The low end of the delays on which most messages agree, or UNDECIDED. */
static nanos_t agreed_delay(const tap_t *tap, bound_t bound)
{
    const votes_t *votes = &tap->ballot->votes[bound];
    bool is_narrow = tap->ballot->pace == PACE_AT_ONCE;
    nanos_t delays[MOST_VOTES];
    unsigned count = 0;
    unsigned messages = 0;
    for (; count < MIN(votes->count, MOST_VOTES) && messages < MESSAGES; count++) {
        delays[count] = votes->all[(votes->count - 1 - count) % MOST_VOTES].delay + effect_of_correction(tap, bound);
        messages += votes->all[(votes->count - 1 - count) % MOST_VOTES].is_first;
    }
    qsort(delays, count, sizeof *delays, ascending);
    unsigned best = 0;
    unsigned size = 0;
    bool has_rival = false;
    for (unsigned first = 0, end = 0; first < count; first++) {
        while (end < count && delays[end] - delays[first] <= (is_narrow ? NARROW_SCATTER : SCATTER))
            end++;
        if (end - first > size) {
            best = first;
            size = end - first;
            has_rival = false;
        }
        has_rival |= end - first == size && first >= best + size;
    }
    if (size < FEWEST_ALIKE || 2 * size <= messages || has_rival)
        return UNDECIDED;
    return delays[best + size / (is_narrow ? 4 : 16)];
}

/* An SGSN may be slow to answer the MS, so that bound only ever pushes. A prompt question also pulls a tap that is off.
 */
static nanos_t amount_due(const tap_t *tap)
{
    nanos_t after_request = agreed_delay(tap, AFTER_REQUEST);
    nanos_t before_answer = agreed_delay(tap, BEFORE_ANSWER);
    bool is_prompt = after_request != UNDECIDED && tap->ballot->pace != PACE_ANY;
    if (after_request < 0)
        return HEADROOM - after_request;
    if (is_prompt && after_request > 2 * HEADROOM && (before_answer < 0 || tap_is_off(tap)))
        return HEADROOM - after_request;
    return before_answer < 0 ? MAX(before_answer - HEADROOM, -after_request) : 0;
}

static int by_weight(const void *one, const void *other, void *context G_GNUC_UNUSED)
{
    uint64_t first = (*(tap_t *const *)one)->ballot->messages;
    uint64_t second = (*(tap_t *const *)other)->ballot->messages;
    return (first < second) - (first > second);
}

/* Of two taps whose clocks agree, that with more questions decides. */
void ballots_count(bool is_skewed)
{
    static unsigned round;
    GPtrArray *voters = g_ptr_array_new();
    for (unsigned i = 0; tap_at(i); i++)
        if (tap_at(i)->ballot && tap_at(i)->direction == DIRECTION_UNKNOWN &&
            tap_at(i)->ballot->abstentions <= MOST_ABSTENTIONS * tap_at(i)->ballot->messages)
            g_ptr_array_add(voters, tap_at(i));
    g_ptr_array_sort_with_data(voters, by_weight, NULL);
    round++;
    for (unsigned i = 0; i < voters->len; i++) {
        tap_t *tap = voters->pdata[i];
        nanos_t amount = amount_due(tap);
        /* The leg and the Gb or Iu may each be off, but by no more than this together. */
        if (ABS(tap->correction + amount) > 2 * WIDEST_SKEW)
            continue;
        /* What lies within the doubt is no reason to call a capture skewed. */
        if (tap->round != round)
            tap_move(tap, is_skewed || at_least(ABS(amount)) > 0 ? amount : 0, round);
    }
    g_ptr_array_free(voters, true);
}
