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
/* Each of some twenty symptoms is a chance of its own. */
#define MARGIN_OF_SYMPTOM 3.0
/* A burst has ended once the updates since its peak speak against it by these odds, as a logarithm. */
#define DROP 12.0
/* By how much better two parts must explain a stretch than one does, as a logarithm. */
#define COST_OF_PART 6.0
/* Against that of a success. Where most attempts are to fail, a long run without one such failure is no part. */
#define WEIGHT_OF_OTHER 0.05
#define RECOVERY 4.0
/* No outage is taken to be so complete that one success would end it. */
#define HIGHEST_RATE 0.97
#define NEARLY_ALWAYS 0.85
#define FIRST_LOOKS 2
#define COMMON_SHARE 0.15
#define ANY_SYMPTOM ABSENT
#define LONGEST_LULL (3600 * SECOND)
/* A node that answers next to nothing is not in its usual state, although the capture may show no other. */
#define FEWEST_FOR_USUAL_RATE 20
#define SILENCE_OF_A_SOUND_NODE 0.02

/* One bin, for one party and perhaps one symptom. */
typedef struct {
    uint32_t second;
    trials_t trials;
    unsigned others;        /* They tell little of when an outage begins or ends, but do of how often the party fails */
    unsigned first_failure; /* the index, among the course's failures */
} course_step_t;

typedef struct {
    unsigned from, end;
    double weight; /* once it has been weighed */
} stretch_t;

typedef struct {
    GArray *steps; /* of course_step_t, and one more for the end */
    GPtrArray *failures;
    trials_t all;
} course_t;

static const course_step_t *step_at(const course_t *course, unsigned index)
{
    return &g_array_index(course->steps, course_step_t, index);
}

static course_t course_of(place_t *place, party_t party, int symptom)
{
    course_t course = {g_array_sized_new(false, false, sizeof(course_step_t), place->bins->len + 1),
                       g_ptr_array_new(),
                       {place->facts.failed_before[party], place->facts.passed_before}};
    for (unsigned i = 0, next = 0; i <= place->bins->len; i++) {
        const bin_t bin = i < place->bins->len ? g_array_index(place->bins, bin_t, i) : (bin_t){0};
        course_step_t step = {.second = bin.second, .trials.passed = bin.passed, .first_failure = course.failures->len};
        unsigned first = next;
        for (; next < place->failures->len; next++) {
            failure_t *failure = &g_array_index(place->failures, failure_t, next);
            if (bin_of(failure->start) != bin.second)
                break;
            if (failure->party == party && (symptom == ANY_SYMPTOM || failure->symptom == symptom))
                g_ptr_array_add(course.failures, failure);
        }
        step.trials.failed = course.failures->len - step.first_failure;
        step.others = MAX(bin.other, next - first) - (unsigned)step.trials.failed;
        course.all = trials_sum(course.all, (trials_t){step.trials.failed, step.trials.passed + step.others});
        g_array_append_val(course.steps, step);
    }
    return course;
}

static void course_free(const course_t *course)
{
    g_array_unref(course->steps);
    g_ptr_array_unref(course->failures);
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
    stretch_t best = {.from = range.from, .end = range.from};
    const trials_t scores = {log(raised / usual), log((1 - raised) / (1 - usual))};
    double other_score = raised >= 0.5 ? WEIGHT_OF_OTHER * scores.passed : 0;
    double sum = 0;
    double peak = 0;
    for (unsigned i = range.from; i < range.end; i++) {
        const course_step_t *step = step_at(course, i);
        sum += step->trials.failed * scores.failed + step->trials.passed * scores.passed + step->others * other_score;
        if (sum > peak) {
            peak = sum;
            best.end = i + 1;
        }
        if (sum > 0 && peak - sum < DROP && i + 1 < range.end &&
            (step[1].second - step->second) * SECOND <= LONGEST_LULL)
            continue;
        if (peak > 0)
            g_array_append_val(found, best);
        best = (stretch_t){.from = i + 1, .end = i + 1};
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

/* The parts of the range that are likelier at that rate than at the usual one, and how well they explain it. */
static GArray *parts_at(const course_t *course, stretch_t range, double usual, double rate, double *fit)
{
    GArray *parts = stretches_in(course, range, usual, rate);
    *fit = 0;
    for (unsigned i = parts->len; i > 0; i--) {
        const trials_t trials = trials_in(course, g_array_index(parts, stretch_t, i - 1));
        if (trials.failed < FEWEST_FAILURES)
            g_array_remove_index(parts, i - 1);
        else
            *fit += odds_against_rate(trials, usual) - COST_OF_PART;
    }
    return parts;
}

/* Each stretch's own rate finds its edges and its parts. That rate may be diluted by what lies beside and between
 * them, so higher ones are tried too. */
static GArray *sharpened(const course_t *course, GArray *coarse, double usual)
{
    GArray *fine = g_array_new(false, false, sizeof(stretch_t));
    for (unsigned i = 0; i < coarse->len; i++) {
        const stretch_t range = g_array_index(coarse, stretch_t, i);
        double own = own_rate(trials_in(course, range), usual);
        const double rates[] = {own, (2 * own + HIGHEST_RATE) / 3, (own + 2 * HIGHEST_RATE) / 3, HIGHEST_RATE};
        double best_fit = 0;
        unsigned settled = fine->len;
        FOR_EACH (double, rate, rates) {
            double fit;
            GArray *parts = parts_at(course, range, usual, *rate, &fit);
            if (fit > best_fit) {
                best_fit = fit;
                g_array_append_vals(g_array_set_size(fine, settled), parts->data, parts->len);
            }
            g_array_unref(parts);
        }
    }
    g_array_unref(coarse);
    return fine;
}

static GArray *candidates_in(const course_t *course, double usual)
{
    GArray *raised =
        stretches_in(course, (stretch_t){.from = 0, .end = course->steps->len - 1}, usual, far_more_than(usual));
    return sharpened(course, sharpened(course, raised, usual), usual);
}

static double weigh(const course_t *course, stretch_t stretch, trials_t rest)
{
    const trials_t own = attempts_in(course, stretch);
    GHashTable *subscribers = g_hash_table_new(g_int64_hash, g_int64_equal);
    unsigned silences = 0;
    for (const course_step_t *step = step_at(course, stretch.from); step < step_at(course, stretch.end); step++) {
        for (unsigned i = 0; i < (unsigned)step->trials.failed; i++) {
            failure_t *failure = course->failures->pdata[step->first_failure + i];
            g_hash_table_add(subscribers, &failure->subscriber);
            silences += failure->is_silence;
        }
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

static burst_t burst_of(const course_t *course, stretch_t stretch, trials_t rest)
{
    const trials_t own = trials_in(course, stretch);
    const trials_t since = trials_in(course, (stretch_t){.from = stretch.end, .end = course->steps->len});
    failure_t *const *failures = (failure_t **)course->failures->pdata;
    return (burst_t){.from = failures[step_at(course, stretch.from)->first_failure]->start,
                     .to = failures[step_at(course, stretch.end)->first_failure - 1]->start,
                     .attempts = (unsigned)trials_total(attempts_in(course, stretch)),
                     .usual_rate = trials_total(rest) > 0 ? failure_rate(rest) : -1,
                     .weight = stretch.weight,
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
    for (unsigned i = stretches->len; i > 0; i--) {
        stretch_t *stretch = &g_array_index(stretches, stretch_t, i - 1);
        stretch->weight = weigh(course, *stretch, rest);
        if (stretch->weight < least_weight)
            g_array_remove_index(stretches, i - 1);
    }
    return stretches;
}

/* Takes the stretch out, as though nothing had been tried in it. */
static void blank(course_t *course, stretch_t stretch)
{
    course->all = trials_without(course->all, attempts_in(course, stretch));
    for (unsigned i = stretch.from; i < stretch.end; i++) {
        course_step_t *step = &g_array_index(course->steps, course_step_t, i);
        *step = (course_step_t){.second = step->second, .first_failure = step->first_failure};
    }
}

/* From the first to the last failure whose symptom is common in it. A steady failure beside it is no part of it. */
static stretch_t without_strays(const course_t *course, stretch_t stretch)
{
    unsigned alike[UINT8_MAX + 1] = {0};
    failure_t *const *failures = (failure_t **)course->failures->pdata;
    unsigned first = step_at(course, stretch.from)->first_failure;
    unsigned end = step_at(course, stretch.end)->first_failure;
    double fewest = MAX(COMMON_SHARE * (end - first), 2);
    stretch_t inner = {stretch.end, stretch.from, stretch.weight};
    for (unsigned i = first; i < end; i++)
        alike[failures[i]->symptom]++;
    for (unsigned i = stretch.from; i < stretch.end; i++)
        for (unsigned k = 0; k < (unsigned)step_at(course, i)->trials.failed; k++)
            if (alike[failures[step_at(course, i)->first_failure + k]->symptom] >= fewest)
                inner = (stretch_t){MIN(inner.from, i), i + 1, stretch.weight};
    return inner.from < inner.end ? inner : stretch;
}

/* Adds the heavy stretches of the time that `found` leaves. An outage raises the overall rate, so that serves only to
 * begin with. */
static void look_at(place_t *place, party_t party, int symptom, double least_weight, GArray *found)
{
    course_t course = course_of(place, party, symptom);
    for (unsigned i = 0; symptom == ANY_SYMPTOM && i < found->len; i++)
        blank(&course, g_array_index(found, stretch_t, i));
    GArray *stretches = heavy_stretches(&course, course.all, true, least_weight);
    for (unsigned look = 1; look <= FIRST_LOOKS && stretches->len > 0; look++) {
        const trials_t quiet = rest_of(&course, stretches);
        g_array_unref(stretches);
        stretches = heavy_stretches(&course, quiet, look < FIRST_LOOKS, least_weight);
    }
    g_array_append_vals(found, stretches->data, stretches->len);
    g_array_unref(stretches);
    course_free(&course);
}

static int earliest_first(const void *one, const void *other)
{
    return (int)((const stretch_t *)one)->from - (int)((const stretch_t *)other)->from;
}

static void join_neighbours(const course_t *course, GArray *stretches)
{
    g_array_sort(stretches, earliest_first);
    for (unsigned i = 1; i < stretches->len;) {
        stretch_t *last = &g_array_index(stretches, stretch_t, i - 1);
        const stretch_t next = last[1];
        if (step_at(course, next.from)->second > step_at(course, last->end - 1)->second + SAME_OUTAGE / SECOND) {
            i++;
            continue;
        }
        *last = (stretch_t){last->from, MAX(last->end, next.end), last->weight + next.weight};
        g_array_remove_index(stretches, i);
    }
}

/* Most outages have one symptom, which is rare at other times and so shows their edges best. Any other must stand out
 * among all the party's failures. */
static void find_for_party(place_t *place, party_t party, double least_weight, GArray *bursts)
{
    unsigned failures[UINT8_MAX + 1] = {0};
    const course_t whole = course_of(place, party, ANY_SYMPTOM);
    GArray *stretches = g_array_new(false, false, sizeof(stretch_t));
    for (unsigned i = 0; i < whole.failures->len; i++)
        failures[((const failure_t *)whole.failures->pdata[i])->symptom]++;
    for (int symptom = 0; symptom <= UINT8_MAX && whole.all.passed > 0; symptom++)
        if (failures[symptom] >= FEWEST_FAILURES && failures[symptom] < whole.failures->len)
            look_at(place, party, symptom, least_weight + MARGIN_OF_SYMPTOM, stretches);
    look_at(place, party, ANY_SYMPTOM, least_weight, stretches);
    join_neighbours(&whole, stretches);
    const trials_t quiet = rest_of(&whole, stretches);
    for (unsigned i = 0; i < stretches->len; i++) {
        burst_t burst = burst_of(&whole, without_strays(&whole, g_array_index(stretches, stretch_t, i)), quiet);
        burst.place = place;
        burst.party = party;
        g_array_append_val(bursts, burst);
    }
    g_array_unref(stretches);
    course_free(&whole);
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
