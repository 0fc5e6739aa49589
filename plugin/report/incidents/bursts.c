#include "report/incidents/bursts.h"

#include "report/counts/odds.h"

#include <math.h>

/* "Far more": this many times as often, and at least one attempt in ten. */
#define LEAST_FACTOR 4
#define LEAST_RATE 0.1
#define FEWEST_FAILURES 5
#define FEWEST_SUBSCRIBERS 3
/* A burst's odds must exceed the number of updates, and so of chances to look like one, by e to this power. */
#define MARGIN 4.0
/* A burst has ended once the updates since its peak speak against it by these odds, as a logarithm. */
#define DROP 12.0
#define RECOVERY 4.0
/* No outage is taken to be so complete that one success would end it. */
#define HIGHEST_RATE 0.97
#define NEARLY_ALWAYS 0.85
#define FIRST_LOOKS 2
#define COMMON_SHARE 0.15
#define MOST_STRAYS 8
#define LONGEST_LULL (3600 * SECOND)
/* A node that answers next to nothing is not in its usual state, although the capture may show no other. */
#define FEWEST_FOR_USUAL_RATE 20
#define SILENCE_OF_A_SOUND_NODE 0.02

/* One bin, for one party. */
typedef struct {
    uint32_t second;
    trials_t trials;
    unsigned others; /* They tell nothing of when an outage begins or ends, but do of how often the party fails */
    unsigned first_failure; /* the index, among the party's failures */
} course_step_t;

typedef struct {
    unsigned from, end;
} stretch_t;

typedef struct {
    GArray *steps;       /* of course_step_t, and one more for the end */
    GPtrArray *failures; /* the party's */
    trials_t all;
} course_t;

static const course_step_t *step_at(const course_t *course, unsigned index)
{
    return &g_array_index(course->steps, course_step_t, index);
}

static course_t course_of(place_t *place, party_t party)
{
    course_t course = {g_array_new(false, false, sizeof(course_step_t)),
                       g_ptr_array_new(),
                       {place->facts.failed_before[party], place->facts.passed_before}};
    for (unsigned i = 0, next = 0; i <= place->bins->len; i++) {
        const bin_t bin = i < place->bins->len ? g_array_index(place->bins, bin_t, i) : (bin_t){0};
        course_step_t step = {bin.second, {0, bin.passed}, 0, course.failures->len};
        for (;
             next < place->failures->len && bin_of(g_array_index(place->failures, failure_t, next).start) == bin.second;
             next++)
            if (g_array_index(place->failures, failure_t, next).party == party)
                g_ptr_array_add(course.failures, &g_array_index(place->failures, failure_t, next));
        step.trials.failed = course.failures->len - step.first_failure;
        step.others = bin.other - MIN(bin.other, (unsigned)step.trials.failed);
        course.all = trials_sum(course.all, (trials_t){step.trials.failed, step.trials.passed + step.others});
        g_array_append_val(course.steps, step);
    }
    return course;
}

static trials_t trials_in(const course_t *course, stretch_t stretch)
{
    trials_t sum = {0};
    for (unsigned i = stretch.from; i < stretch.end; i++)
        sum = trials_sum(sum, step_at(course, i)->trials);
    return sum;
}

static trials_t attempts_in(const course_t *course, stretch_t stretch)
{
    trials_t sum = trials_in(course, stretch);
    for (unsigned i = stretch.from; i < stretch.end; i++)
        sum.passed += step_at(course, i)->others;
    return sum;
}

/* Page's cumulative sum: the stretches that are likelier at the raised rate than at the usual one. */
static GArray *stretches_in(const course_t *course, stretch_t range, double usual, double raised)
{
    GArray *found = g_array_new(false, false, sizeof(stretch_t));
    stretch_t best = {range.from, range.from};
    const trials_t scores = {log(raised / usual), log((1 - raised) / (1 - usual))};
    double sum = 0;
    double peak = 0;
    for (unsigned i = range.from; i < range.end; i++) {
        const course_step_t *step = step_at(course, i);
        sum += step->trials.failed * scores.failed + step->trials.passed * scores.passed;
        if (sum > peak) {
            peak = sum;
            best.end = i + 1;
        }
        if (sum > 0 && peak - sum < DROP && i + 1 < range.end &&
            (step[1].second - step->second) * SECOND <= LONGEST_LULL)
            continue;
        if (peak > 0)
            g_array_append_val(found, best);
        best = (stretch_t){i + 1, i + 1};
        sum = peak = 0;
    }
    return found;
}

static double far_more_than(double usual)
{
    return MIN(MAX(LEAST_FACTOR * usual, LEAST_RATE), (1 + usual) / 2);
}

static double own_rate(trials_t trials, double usual)
{
    return MAX(MIN(trials.failed / (trials_total(trials) + 1), HIGHEST_RATE), far_more_than(usual));
}

/* Each stretch's own rate finds its edges and its parts. Its ends may be diluted by what lies beside it. */
static GArray *sharpened(const course_t *course, GArray *coarse, double usual)
{
    GArray *fine = g_array_new(false, false, sizeof(stretch_t));
    for (unsigned i = 0; i < coarse->len; i++) {
        const stretch_t range = g_array_index(coarse, stretch_t, i);
        unsigned rim = (range.end - range.from) / 5;
        const trials_t middle = trials_in(course, (stretch_t){range.from + rim, range.end - rim});
        double rate = MAX(own_rate(middle, usual), own_rate(trials_in(course, range), usual));
        GArray *parts = stretches_in(course, range, usual, rate);
        for (unsigned k = 0; k < parts->len; k++)
            if (trials_in(course, g_array_index(parts, stretch_t, k)).failed >= FEWEST_FAILURES)
                g_array_append_val(fine, g_array_index(parts, stretch_t, k));
        g_array_unref(parts);
    }
    g_array_unref(coarse);
    return fine;
}

static GArray *candidates_in(const course_t *course, double usual)
{
    GArray *raised = stretches_in(course, (stretch_t){0, course->steps->len - 1}, usual, far_more_than(usual));
    return sharpened(course, sharpened(course, raised, usual), usual);
}

static double weigh(const course_t *course, stretch_t stretch, trials_t rest)
{
    const trials_t own = attempts_in(course, stretch);
    GHashTable *subscribers = g_hash_table_new(g_int64_hash, g_int64_equal);
    unsigned silences = 0;
    for (unsigned i = step_at(course, stretch.from)->first_failure; i < step_at(course, stretch.end)->first_failure;
         i++) {
        failure_t *failure = course->failures->pdata[i];
        g_hash_table_add(subscribers, &failure->subscriber);
        silences += failure->is_silence;
    }
    double independent = g_hash_table_size(subscribers);
    g_hash_table_destroy(subscribers);
    if (independent < FEWEST_SUBSCRIBERS)
        return 0;
    if (trials_total(rest) < FEWEST_FOR_USUAL_RATE && silences >= NEARLY_ALWAYS * trials_total(own))
        return odds_against_rate(own, SILENCE_OF_A_SOUND_NODE) * independent / own.failed;
    return trials_total(rest) > 0 && failure_rate(own) >= far_more_than(failure_rate(rest))
               ? odds_against_one_rate(own, rest) * independent / own.failed
               : 0;
}

static double usual_rate(trials_t trials)
{
    return MIN((trials.failed + 0.5) / (trials_total(trials) + 1), 0.5);
}

/* The stretch's first or last failure with a cause that is common in it. A steady failure beside it is no part of it.
 */
static const failure_t *edge_of(const course_t *course, stretch_t stretch, bool is_last)
{
    failure_t *const *failures = (failure_t **)course->failures->pdata + step_at(course, stretch.from)->first_failure;
    unsigned count = step_at(course, stretch.end)->first_failure - step_at(course, stretch.from)->first_failure;
    for (unsigned i = 0; i < MIN(count, MOST_STRAYS); i++) {
        const failure_t *edge = failures[is_last ? count - 1 - i : i];
        unsigned alike = 0;
        for (unsigned k = 0; k < count; k++)
            alike += failures[k]->cause == edge->cause;
        if (alike > 1 && alike >= COMMON_SHARE * count)
            return edge;
    }
    return failures[is_last ? count - 1 : 0];
}

static burst_t burst_of(const course_t *course, stretch_t stretch, trials_t rest)
{
    const trials_t own = trials_in(course, stretch);
    const trials_t since = trials_in(course, (stretch_t){stretch.end, course->steps->len});
    nanos_t from = edge_of(course, stretch, false)->start;
    nanos_t to = edge_of(course, stretch, true)->start;
    stretch_t between = stretch;
    while (step_at(course, between.from)->second < bin_of(from))
        between.from++;
    while (step_at(course, between.end - 1)->second > bin_of(to))
        between.end--;
    return (burst_t){.from = from,
                     .to = to,
                     .attempts = (unsigned)trials_total(attempts_in(course, between)),
                     .usual_rate = trials_total(rest) > 0 ? failure_rate(rest) : -1,
                     .weight = weigh(course, stretch, rest),
                     .has_recovered = -since.passed * log(1 - own_rate(own, usual_rate(rest))) >= RECOVERY};
}

/* What is left without those stretches. */
static trials_t rest_of(const course_t *course, const GArray *stretches)
{
    trials_t rest = course->all;
    for (unsigned i = 0; i < stretches->len; i++)
        rest = trials_without(rest, attempts_in(course, g_array_index(stretches, stretch_t, i)));
    return rest;
}

/* The stretches that are too heavy for chance. A first look takes the quiet times to hide more, and weighs each stretch
 * against what is left without any of them. */
static GArray *heavy_stretches(const course_t *course, trials_t quiet, bool is_first_look, double least_weight)
{
    GArray *stretches = candidates_in(course, usual_rate(quiet) / (1 + is_first_look));
    const trials_t rest = is_first_look ? rest_of(course, stretches) : quiet;
    for (unsigned i = stretches->len; i > 0; i--)
        if (weigh(course, g_array_index(stretches, stretch_t, i - 1), rest) < least_weight)
            g_array_remove_index(stretches, i - 1);
    return stretches;
}

/* An outage raises the overall rate, so that serves only to begin with. */
static void find_for_party(place_t *place, party_t party, double least_weight, GArray *bursts)
{
    const course_t course = course_of(place, party);
    trials_t quiet = course.all;
    for (unsigned look = 0; look < FIRST_LOOKS; look++) {
        GArray *known = heavy_stretches(&course, quiet, true, least_weight);
        quiet = rest_of(&course, known);
        g_array_unref(known);
    }
    GArray *stretches = heavy_stretches(&course, quiet, false, least_weight);
    for (unsigned i = 0; i < stretches->len; i++) {
        burst_t burst = burst_of(&course, g_array_index(stretches, stretch_t, i), quiet);
        burst.place = place;
        burst.party = party;
        g_array_append_val(bursts, burst);
    }
    g_array_unref(stretches);
    g_array_unref(course.steps);
    g_ptr_array_unref(course.failures);
}

void bursts_find(const series_t *series, place_t *place, GArray *bursts)
{
    unsigned failures[PARTY_COUNT] = {0};
    for (unsigned i = 0; i < place->failures->len; i++)
        failures[g_array_index(place->failures, failure_t, i).party]++;
    for (party_t party = 0; party < PARTY_COUNT; party++)
        if (failures[party] >= FEWEST_FAILURES)
            find_for_party(place, party, log((double)series->updates + 1) + MARGIN, bursts);
}
