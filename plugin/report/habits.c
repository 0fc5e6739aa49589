#include "report/habits.h"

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
} habit_t;

static void free_habit(void *data)
{
    habit_t *habit = data;
    g_clear_pointer(&habit->failed_in, g_ptr_array_unref);
    g_free(habit);
}

habits_t *habits_new(void)
{
    return g_hash_table_new_full(g_direct_hash, g_direct_equal, NULL, free_habit);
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

static habit_t *habit_of(habits_t *habits, const procedure_t *procedure)
{
    const subscriber_t *ms = subscriber_root(procedure->subscriber);
    habit_t *habit = g_hash_table_lookup(habits, ms);
    if (!habit) {
        habit = g_new0(habit_t, 1);
        g_hash_table_insert(habits, (void *)ms, habit);
    }
    return habit;
}

void habits_follow(habits_t *habits, const procedure_t *procedure, rai_t area)
{
    habit_t *habit = habit_of(habits, procedure);
    const move_t last = habit->last;
    const move_t move = {procedure->first->at, request_of(procedure)->common.rai, area};
    outcome_t outcome = procedure_outcome(procedure);
    /* Each call brings an MS from LTE with the same mapped RAI. */
    bool moves =
        move.from && move.to && move.from != move.to && outcome == OUTCOME_ACCEPTED && !procedure->opening.mapped;
    bool again = moves && last.at.frame && distance(last.at, move.at) <= RESTLESS_GAP;
    if (extend(&habit->failures, outcome_is_failure(outcome) && !has_registered_anew(procedure->history),
               outcome_is_failure(outcome)))
        habit->failures_at = move.at;
    /* Accepted, and yet it makes the same move again: the MS never gets to where the cell is. */
    if (extend(&habit->repeats, again && move.from == last.from && move.to == last.to, moves))
        habit->repeats_at = move.at;
    if (extend(&habit->bounces, again && move.from == last.to && move.to == last.from, moves))
        habit->longest_bounce = move;
    habit->last = move;
}

void habits_take_failure(habits_t *habits, const procedure_t *procedure, group_t *group)
{
    habit_t *habit = habit_of(habits, procedure);
    if (!habit->failed_in)
        habit->failed_in = g_ptr_array_new();
    if (g_ptr_array_find(habit->failed_in, group, NULL))
        return;
    g_ptr_array_add(habit->failed_in, group);
    group->figures.subscribers++;
}

static void note_restless(groups_t *restless, const subscriber_t *ms, unsigned times, moment_t at, const char *habit)
{
    const sentence_t name = sentence_printf("%s (gmm_rau.subscriber == %u%s%s)", habit, ms->number,
                                            ms->imsi ? ", IMSI " : "", ms->imsi ? imsi_label(ms->imsi).text : "");
    group_t *group = group_in(restless, name.text);
    group_take(group, at.time, at.frame);
    group->figures.times += times - 1;
}

static void judge_habit(void *ms, void *value, void *restless)
{
    const habit_t *habit = value;
    const move_t *bounce = &habit->longest_bounce;
    if (habit->failures.longest >= LOOP_FAILURES)
        note_restless(restless, ms, habit->failures.longest, habit->failures_at, "failures in a row: loops");
    if (habit->repeats.longest >= LOOP_REPEATS)
        note_restless(restless, ms, habit->repeats.longest, habit->repeats_at, "accepted updates for one move: loops");
    if (habit->bounces.longest >= BOUNCE_MOVES)
        note_restless(
            restless, ms, habit->bounces.longest, bounce->at,
            label_printf("moves: bounces between %s and %s", rai_label(bounce->from).text, rai_label(bounce->to).text)
                .text);
}

unsigned habits_end_one(habits_t *habits, const subscriber_t *subscriber, groups_t *restless)
{
    habit_t *habit = g_hash_table_lookup(habits, subscriber);
    if (habit)
        judge_habit((void *)subscriber, habit, restless);
    /* One that has been merged into another is counted there. */
    return g_hash_table_remove(habits, subscriber) && !subscriber->merged_into;
}

static void count_if_unmerged(void *ms, void *habit G_GNUC_UNUSED, void *count)
{
    *(unsigned *)count += !((const subscriber_t *)ms)->merged_into;
}

unsigned habits_end_all(habits_t *habits, groups_t *restless)
{
    unsigned count = 0;
    g_hash_table_foreach(habits, judge_habit, restless);
    g_hash_table_foreach(habits, count_if_unmerged, &count);
    g_hash_table_remove_all(habits);
    return count;
}
