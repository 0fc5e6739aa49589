#include "order/episodes.h"

#include "order/ballots.h"

/* A name that has not been used for so long may be another MS's, or another update's. */
#define LONGEST_SILENCE (40 * SECOND)
#define FARTHEST_LOOKUP (15 * SECOND)
#define CLOSE (50 * MILLISECOND)
#define CLOSE_TO_HAND_BACK (100 * MILLISECOND)
#define MOST_ATTEMPTS_AHEAD 4
#define MOST_CANDIDATES 32
#define MOST_TAPS_IN_EPISODE 12

/* One clue. Those of an episode lead to its earliest. */
typedef struct member {
    struct member *earlier;
    const clue_t *clue;
    held_t *held;
    nanos_t time;
    struct member *attempt; /* its own, by the first Request; or the latest before it; or NULL */
    /* Of the episode, in its earliest. */
    struct member *first_attempt, *last_attempt;
    const struct member *context_request; /* the latest that has voted, whose `attempt` is its own */
    /* Of the attempt, in its first Request. */
    struct member *next_attempt;
    const struct member *answer;
    const tap_t *measured[MOST_TAPS_IN_EPISODE];
} member_t;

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
}

/* An attempt runs from a Request to its answer, or to a Request from another area. */
static void find_attempts(member_t *members, unsigned count)
{
    for (member_t *member = members; member < members + count; member++) {
        member_t *episode = episode_of(member);
        member_t *last = episode->last_attempt;
        if (member->clue->role == CLUE_REQUEST && (!last || last->answer || last->clue->claim != member->clue->claim)) {
            *(last ? &last->next_attempt : &episode->first_attempt) = member;
            episode->last_attempt = member;
        }
        member->attempt = episode->last_attempt;
        if (member->attempt && member->clue->role >= CLUE_ACCEPT && member->clue->role <= CLUE_HAND_BACK)
            member->attempt->answer = member;
    }
}

/* The node that the MS has gone on to asks for its context too, by a later identity. */
static bool may_serve(const member_t *leg, const member_t *attempt)
{
    return attempt && (leg->clue->role != CLUE_CONTEXT_REQUEST || leg->clue->claim == attempt->clue->claim);
}

/* That of a context request just before it, or else the nearer of the two around it. NULL if none fits. */
static member_t *attempt_of(member_t *leg)
{
    member_t *earlier = leg->attempt;
    member_t *later = earlier ? earlier->next_attempt : episode_of(leg)->first_attempt;
    const member_t *fetch = episode_of(leg)->context_request;
    if (fetch && leg->clue->role != CLUE_CONTEXT_REQUEST && leg->time - fetch->time <= SECOND)
        return fetch->attempt;
    for (int ahead = 0; later && !may_serve(leg, later) && ahead < MOST_ATTEMPTS_AHEAD; ahead++)
        later = later->next_attempt;
    if (!may_serve(leg, earlier) || !may_serve(leg, later))
        return may_serve(leg, earlier) ? earlier : may_serve(leg, later) ? later : NULL;
    return leg->time - (earlier->answer ? earlier->answer : earlier)->time <= later->time - leg->time ? earlier : later;
}

static bool is_first_on_its_tap(member_t *attempt, const member_t *member)
{
    for (size_t i = 0; i < MOST_TAPS_IN_EPISODE && attempt->measured[i] != member->held->tap; i++) {
        if (!attempt->measured[i]) {
            attempt->measured[i] = member->held->tap;
            return true;
        }
    }
    return false;
}

static void vote(const member_t *member, bound_t bound, const member_t *other, bool is_first)
{
    static const pace_t paces[] = {
        [CLUE_LOOKUP] = PACE_AT_ONCE, [CLUE_CONTEXT_REQUEST] = PACE_PROMPT, [CLUE_CONSENT] = PACE_ANY};
    nanos_t since = member->held->own_time + member->held->tap->correction - other->time;
    ballot_vote(member->held->tap, bound, paces[member->clue->role], bound == AFTER_REQUEST ? since : -since, is_first);
}

/* Many MSs come from one area, so a lookup votes with each that it may be for. The true delay stands out. */
static void vote_by_area(const member_t *lookup, const member_t *members, unsigned count)
{
    unsigned found[BOUNDS] = {0};
    const member_t *other = lookup;
    while (other > members && lookup->time - other[-1].time <= FARTHEST_LOOKUP)
        other--;
    for (; other < members + count && other->time - lookup->time <= FARTHEST_LOOKUP; other++) {
        bound_t bound = other->clue->role == CLUE_REQUEST ? AFTER_REQUEST : BEFORE_ANSWER;
        if (other->clue->area == lookup->clue->area && other->clue->role != CLUE_LOOKUP &&
            found[bound] < MOST_CANDIDATES)
            vote(lookup, bound, other, found[bound]++ == 0);
    }
}

static void vote_by_episode(member_t *member, bool votes, bool is_skewed)
{
    member_t *attempt = attempt_of(member);
    clue_role_t role = member->clue->role;
    member->held->has_voted |= votes && (role != CLUE_QUESTION || is_skewed);
    if (attempt && role == CLUE_CONTEXT_REQUEST) {
        member->attempt = attempt;
        episode_of(member)->context_request = member;
    }
    if (!attempt && votes && role == CLUE_CONTEXT_REQUEST)
        ballot_abstain(member->held->tap);
    if (!attempt || (role == CLUE_QUESTION && !is_skewed) || !is_first_on_its_tap(attempt, member) || !votes)
        return;
    if (role != CLUE_CONSENT)
        vote(member, AFTER_REQUEST, attempt, true);
    if (attempt->answer && role != CLUE_QUESTION &&
        (role != CLUE_CONSENT || attempt->answer->clue->role == CLUE_ACCEPT))
        vote(member, BEFORE_ANSWER, attempt->answer, true);
}

/* Whether the one follows the other at once, if they are close. */
static bool is_prompted_by(member_t *effect, member_t *cause)
{
    clue_role_t role = effect->clue->role;
    if (cause->clue->role == CLUE_HAND_BACK)
        return role == CLUE_REQUEST && episode_of(effect) == episode_of(cause) &&
               !taps_are_opposite(effect->held->tap, cause->held->tap);
    if (cause->clue->role != CLUE_REQUEST || role <= CLUE_REQUEST || role == CLUE_CONSENT)
        return false;
    if (role == CLUE_LOOKUP)
        return effect->clue->area == cause->clue->area;
    return episode_of(effect) == episode_of(cause) &&
           (role > CLUE_LOOKUP || taps_are_opposite(effect->held->tap, cause->held->tap));
}

/* The taps' corrections are not so exact that they order these. */
static void tie_to_cause(member_t *effect, member_t *members, unsigned count)
{
    nanos_t close = effect->clue->role == CLUE_REQUEST ? CLOSE_TO_HAND_BACK : CLOSE;
    member_t *other = effect;
    while (other > members && effect->time - other[-1].time <= close)
        other--;
    for (; other < members + count && other->time - effect->time <= close; other++) {
        if (is_prompted_by(effect, other) &&
            !(effect->clue->role == CLUE_REQUEST && episode_of(effect)->first_attempt == effect)) {
            effect->held->prompting_frame = other->held->frame.number;
            return;
        }
    }
}

static GArray *members_of(held_t *const *frames, unsigned count, bool is_skewed)
{
    GArray *members = g_array_new(false, false, sizeof(member_t));
    bool is_needed = is_skewed;
    for (unsigned i = 0; i < count && !is_needed; i++)
        for (unsigned k = 0; k < frames[i]->clue_count; k++)
            is_needed |= frames[i]->clues[k].role >= CLUE_LOOKUP;
    for (unsigned i = 0; i < count && is_needed; i++)
        for (unsigned k = 0; k < frames[i]->clue_count; k++)
            g_array_append_vals(
                members, &(member_t){.clue = &frames[i]->clues[k], .held = frames[i], .time = frames[i]->frame.time},
                1);
    return members;
}

void episodes_align(held_t *const *frames, unsigned count, nanos_t complete_until, bool is_skewed)
{
    GArray *array = members_of(frames, count, is_skewed);
    member_t *members = (member_t *)(void *)array->data;
    if (array->len > 0) { /* an empty array has no data to point into */
        join_by_names(members, array->len);
        find_attempts(members, array->len);
    }
    for (unsigned i = 0; i < array->len; i++) {
        member_t *member = &members[i];
        bool votes = !member->held->has_voted && member->held->own_time <= complete_until;
        if (member->clue->role == CLUE_LOOKUP && votes) {
            member->held->has_voted = true;
            vote_by_area(member, members, array->len);
        } else if (member->clue->role > CLUE_LOOKUP) {
            vote_by_episode(member, votes, is_skewed);
        }
    }
    for (unsigned i = 0; i < array->len && is_skewed; i++)
        if (members[i].clue->role != CLUE_NONE)
            tie_to_cause(&members[i], members, array->len);
    ballots_count(is_skewed);
    g_array_free(array, true);
}
