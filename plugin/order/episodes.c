#include "order/episodes.h"

#include "order/moment.h"

/* A name that has not been used for so long may be another MS's, or another update's. */
#define LONGEST_SILENCE (40 * SECOND)
/* How widely the delays of one tap's messages scatter. An SGSN looks an area up at once. */
#define SCATTER (2 * SECOND)
#define SCATTER_OF_LOOKUPS (250 * MILLISECOND)
#define FARTHEST_LOOKUP (15 * SECOND)
#define UNDECIDED INT64_MAX
#define MOST_CANDIDATES 64
#define MOST_TAPS_IN_EPISODE 12

/* One clue. Those of an episode lead to its earliest. */
typedef struct member {
    struct member *earlier;
    const clue_t *clue;
    held_t *held;
    tap_t *tap;
    nanos_t time;
    /* Of the episode, in its earliest. */
    const struct member *request, *answer;
    const tap_t *measured[MOST_TAPS_IN_EPISODE];
} member_t;

/* The time from what must come first to what must follow, for each way in which a message may be matched. */
typedef struct {
    GArray *delays;
    unsigned messages;
    nanos_t scatter;
} votes_t;

typedef struct {
    votes_t after_request, before_answer;
} ballot_t;

static member_t *episode_of(member_t *member)
{
    while (member->earlier) {
        if (member->earlier->earlier)
            member->earlier = member->earlier->earlier;
        member = member->earlier;
    }
    return member;
}

static void join_by_names(member_t *members, unsigned count)
{
    GHashTable *latest = g_hash_table_new(g_direct_hash, g_direct_equal);
    for (member_t *member = members; member < members + count; member++) {
        for (const uint32_t *name = member->clue->names; name < member->clue->names + MOST_NAMES && *name; name++) {
            member_t *other = g_hash_table_lookup(latest, GUINT_TO_POINTER(*name));
            g_hash_table_insert(latest, GUINT_TO_POINTER(*name), member);
            if (!other || member->time - other->time > LONGEST_SILENCE)
                continue;
            member_t *one = episode_of(member);
            other = episode_of(other);
            if (one != other)
                MAX(one, other)->earlier = MIN(one, other);
        }
    }
    g_hash_table_destroy(latest);
    for (member_t *member = members; member < members + count; member++) {
        member_t *episode = episode_of(member);
        if (member->clue->role == CLUE_REQUEST && !episode->request)
            episode->request = member;
        if (member->clue->role == CLUE_ACCEPT || member->clue->role == CLUE_REJECT)
            episode->answer = member;
    }
}

static void free_ballot(void *data)
{
    ballot_t *ballot = data;
    g_array_free(ballot->after_request.delays, true);
    g_array_free(ballot->before_answer.delays, true);
    g_free(ballot);
}

static ballot_t *ballot_of(GHashTable *ballots, const member_t *member)
{
    ballot_t *ballot = g_hash_table_lookup(ballots, member->tap);
    if (!ballot) {
        nanos_t scatter = member->clue->role == CLUE_LOOKUP ? SCATTER_OF_LOOKUPS : SCATTER;
        ballot = g_new(ballot_t, 1);
        *ballot = (ballot_t){{g_array_new(false, false, sizeof(nanos_t)), 0, scatter},
                             {g_array_new(false, false, sizeof(nanos_t)), 0, scatter}};
        g_hash_table_insert(ballots, member->tap, ballot);
    }
    return ballot;
}

static void vote(votes_t *votes, nanos_t delay)
{
    g_array_append_val(votes->delays, delay);
    votes->messages++;
}

/* Many MSs come from one area, so a lookup votes with each that it may be for. The true delay stands out. */
static void vote_by_area(ballot_t *ballot, const member_t *lookup, const member_t *members, unsigned count)
{
    votes_t *const votes[] = {&ballot->after_request, &ballot->before_answer};
    unsigned found[] = {0, 0};
    const member_t *other = lookup;
    while (other > members && lookup->time - other[-1].time <= FARTHEST_LOOKUP)
        other--;
    for (; other < members + count && other->time - lookup->time <= FARTHEST_LOOKUP; other++) {
        bool follows = other->clue->role == CLUE_CONTEXT_REQUEST;
        if (other->clue->area != lookup->clue->area || (!follows && other->clue->role != CLUE_REQUEST))
            continue;
        nanos_t delay = follows ? other->time - lookup->time : lookup->time - other->time;
        if (found[follows]++ < MOST_CANDIDATES)
            g_array_append_val(votes[follows]->delays, delay);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(votes); i++)
        votes[i]->messages += found[i] > 0;
}

static bool is_first_on_its_tap(member_t *episode, const member_t *member)
{
    for (size_t i = 0; i < MOST_TAPS_IN_EPISODE && episode->measured[i] != member->tap; i++) {
        if (!episode->measured[i]) {
            episode->measured[i] = member->tap;
            return true;
        }
    }
    return false;
}

static void vote_by_episode(GHashTable *ballots, member_t *member, bool is_skewed)
{
    member_t *episode = episode_of(member);
    clue_role_t role = member->clue->role;
    /* The node that the MS has gone on to asks for its context too, by a later identity. */
    if (!episode->request || (role == CLUE_CONTEXT_REQUEST && member->clue->claim != episode->request->clue->claim) ||
        (role == CLUE_QUESTION && !is_skewed) || !is_first_on_its_tap(episode, member))
        return;
    ballot_t *ballot = ballot_of(ballots, member);
    if (role != CLUE_CONSENT)
        vote(&ballot->after_request, member->time - episode->request->time);
    if (role != CLUE_CONSENT && is_skewed)
        member->held->cause_frame = episode->request->held->frame.number;
    if (episode->answer && role != CLUE_QUESTION &&
        (role != CLUE_CONSENT || episode->answer->clue->role == CLUE_ACCEPT))
        vote(&ballot->before_answer, episode->answer->time - member->time);
}

static int ascending(const void *one, const void *other)
{
    return (*(const nanos_t *)one > *(const nanos_t *)other) - (*(const nanos_t *)one < *(const nanos_t *)other);
}

/* The shortest of the delays on which most messages agree, or UNDECIDED. */
static nanos_t agreed_delay(const votes_t *votes)
{
    g_array_sort(votes->delays, ascending);
    const nanos_t *delays = (const nanos_t *)(void *)votes->delays->data;
    unsigned best = 0;
    unsigned size = 0;
    bool has_rival = false;
    for (unsigned first = 0, end = 0; first < votes->delays->len; first++) {
        while (end < votes->delays->len && delays[end] - delays[first] <= votes->scatter)
            end++;
        if (end - first > size) {
            best = first;
            size = end - first;
            has_rival = false;
        }
        has_rival |= end - first == size && first >= best + size;
    }
    return size >= 2 && 2 * size > votes->messages && !has_rival ? delays[best + size / 16] : UNDECIDED;
}

/* An SGSN may be slow to answer the MS, but it asks its own questions soon after the Request. */
static nanos_t amount_due(nanos_t after_request, nanos_t before_answer)
{
    if ((after_request < 0) == (before_answer < 0))
        return 0;
    if (after_request < 0)
        return HEADROOM - after_request;
    return after_request == UNDECIDED ? before_answer - HEADROOM
                                      : MIN(before_answer, MAX(HEADROOM - after_request, before_answer - SECOND));
}

static void count_ballots(GHashTable *ballots, bool is_skewed)
{
    static unsigned round;
    round++;
    for (unsigned i = 0; tap_at(i); i++) {
        tap_t *tap = tap_at(i);
        const ballot_t *ballot = g_hash_table_lookup(ballots, tap);
        if (!ballot || tap->round == round || tap->direction != DIRECTION_UNKNOWN)
            continue;
        nanos_t amount = amount_due(agreed_delay(&ballot->after_request), agreed_delay(&ballot->before_answer));
        /* What lies within the doubt is no reason to call a capture skewed. */
        if (amount && (is_skewed || at_least(ABS(amount)) > 0))
            tap_move(tap, amount, round);
    }
}

void episodes_align(held_t *const *frames, unsigned count, bool is_skewed)
{
    GArray *array = g_array_new(false, false, sizeof(member_t));
    bool has_legs = false;
    for (unsigned i = 0; i < count && !has_legs; i++)
        for (unsigned k = 0; k < frames[i]->clue_count; k++)
            has_legs |= frames[i]->clues[k].role >= CLUE_LOOKUP;
    for (unsigned i = 0; i < count && has_legs; i++)
        for (unsigned k = 0; k < frames[i]->clue_count; k++)
            g_array_append_vals(array,
                                &(member_t){.clue = &frames[i]->clues[k],
                                            .held = frames[i],
                                            .tap = frames[i]->tap,
                                            .time = frames[i]->frame.time},
                                1);
    member_t *members = (member_t *)(void *)array->data;
    join_by_names(members, array->len);

    GHashTable *ballots = g_hash_table_new_full(g_direct_hash, g_direct_equal, NULL, free_ballot);
    for (unsigned i = 0; i < array->len; i++) {
        if (members[i].clue->role == CLUE_LOOKUP)
            vote_by_area(ballot_of(ballots, &members[i]), &members[i], members, array->len);
        else if (members[i].clue->role > CLUE_LOOKUP)
            vote_by_episode(ballots, &members[i], is_skewed);
    }
    count_ballots(ballots, is_skewed);
    g_hash_table_destroy(ballots);
    g_array_free(array, true);
}
