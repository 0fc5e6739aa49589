#include "report/counts/subscriber_counts.h"

#define LOOP_FAILURES 3
#define LOOP_REPEATS 3
#define BOUNCE_MOVES 3
/* Updates further apart than this are ordinary travel. */
#define RESTLESS_GAP (600 * SECOND)

typedef struct {
    unsigned now, longest;
} streak_t;

typedef struct {
    moment_t at;
    rai_t from, to;
} move_t;

typedef struct {
    move_t last;
    streak_t failures, repeats, bounces;
    move_t longest_bounce;
    moment_t failures_at, repeats_at; /* where the longest streaks end */
    GPtrArray *failed_in;             /* of group_t, or NULL */
} subscriber_count_t;

static void free_count(void *data)
{
    subscriber_count_t *count = data;
    g_clear_pointer(&count->failed_in, g_ptr_array_unref);
    g_free(count);
}

subscriber_counts_t *subscriber_counts_new(void)
{
    return g_hash_table_new_full(g_direct_hash, g_direct_equal, NULL, free_count);
}

static bool extend(streak_t *streak, bool goes_on, bool starts)
{
    streak->now = goes_on ? streak->now + 1 : starts;
    bool longest = streak->now > streak->longest;
    streak->longest = MAX(streak->longest, streak->now);
    return longest;
}

/* Whether an attach, or a visit to LTE, has succeeded since the MS's last update. */
static bool has_registered_anew(const history_t *history)
{
    ms_state_t state = history->registration.state;
    return history->last_attempt.superseded && (state == MS_NORMAL_SERVICE || state == MS_STATE_UNKNOWN);
}

static subscriber_count_t *count_of(subscriber_counts_t *counts, const procedure_t *procedure)
{
    const subscriber_t *ms = subscriber_root(procedure->subscriber);
    subscriber_count_t *count = g_hash_table_lookup(counts, ms);
    if (!count) {
        count = g_new0(subscriber_count_t, 1);
        g_hash_table_insert(counts, (void *)ms, count);
    }
    return count;
}

void subscriber_counts_follow(subscriber_counts_t *counts, const procedure_t *procedure, rai_t area)
{
    subscriber_count_t *count = count_of(counts, procedure);
    const move_t last = count->last;
    const move_t move = {procedure->first->at, request_of(procedure)->common.rai, area};
    outcome_t outcome = procedure_outcome(procedure);
    /* Each call brings an MS from LTE with the same mapped RAI. */
    bool moves =
        move.from && move.to && move.from != move.to && outcome == OUTCOME_ACCEPTED && !procedure->opening.mapped;
    bool again = moves && last.at.frame && distance(last.at, move.at) <= RESTLESS_GAP;
    if (extend(&count->failures, outcome_is_failure(outcome) && !has_registered_anew(procedure->history),
               outcome_is_failure(outcome)))
        count->failures_at = move.at;
    /* Accepted, and yet it makes the same move again: the MS never gets to where the cell is. */
    if (extend(&count->repeats, again && move.from == last.from && move.to == last.to, moves))
        count->repeats_at = move.at;
    if (extend(&count->bounces, again && move.from == last.to && move.to == last.from, moves))
        count->longest_bounce = move;
    count->last = move;
}

void subscriber_counts_take_failure(subscriber_counts_t *counts, const procedure_t *procedure, group_t *group)
{
    subscriber_count_t *count = count_of(counts, procedure);
    if (!count->failed_in)
        count->failed_in = g_ptr_array_new();
    if (g_ptr_array_find(count->failed_in, group, NULL))
        return;
    g_ptr_array_add(count->failed_in, group);
    group->figures.subscribers++;
}

static void note_restless(groups_t *restless, const subscriber_t *ms, unsigned times, moment_t at,
                          const char *behaviour)
{
    const sentence_t name = sentence_printf("%s (gmm_rau.subscriber == %u%s%s)", behaviour, ms->number,
                                            ms->imsi ? ", IMSI " : "", ms->imsi ? imsi_label(ms->imsi).text : "");
    group_t *group = group_in(restless, name.text);
    group_take(group, at.time, at.frame);
    group->figures.times += times - 1;
}

static void judge_behaviour(void *ms, void *value, void *restless)
{
    const subscriber_count_t *count = value;
    const move_t *bounce = &count->longest_bounce;
    if (count->failures.longest >= LOOP_FAILURES)
        note_restless(restless, ms, count->failures.longest, count->failures_at, "failures in a row: loops");
    if (count->repeats.longest >= LOOP_REPEATS)
        note_restless(restless, ms, count->repeats.longest, count->repeats_at, "accepted updates for one move: loops");
    if (count->bounces.longest >= BOUNCE_MOVES)
        note_restless(
            restless, ms, count->bounces.longest, bounce->at,
            label_printf("moves: bounces between %s and %s", rai_label(bounce->from).text, rai_label(bounce->to).text)
                .text);
}

unsigned subscriber_counts_end_one(subscriber_counts_t *counts, const subscriber_t *subscriber, groups_t *restless)
{
    subscriber_count_t *count = g_hash_table_lookup(counts, subscriber);
    if (count)
        judge_behaviour((void *)subscriber, count, restless);
    /* One that has been merged into another is counted there. */
    return g_hash_table_remove(counts, subscriber) && !subscriber->merged_into;
}

static void count_if_unmerged(void *ms, void *value G_GNUC_UNUSED, void *count)
{
    *(unsigned *)count += !((const subscriber_t *)ms)->merged_into;
}

unsigned subscriber_counts_end_all(subscriber_counts_t *counts, groups_t *restless)
{
    unsigned count = 0;
    g_hash_table_foreach(counts, judge_behaviour, restless);
    g_hash_table_foreach(counts, count_if_unmerged, &count);
    g_hash_table_remove_all(counts);
    return count;
}
