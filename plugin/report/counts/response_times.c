#include "report/counts/response_times.h"

#include "facts/outcome.h"
#include "report/counts/saving.h"

static int ascending(const void *one, const void *other)
{
    return (GPOINTER_TO_UINT(one) > GPOINTER_TO_UINT(other)) - (GPOINTER_TO_UINT(one) < GPOINTER_TO_UINT(other));
}

response_times_t response_times_new(void)
{
    return (response_times_t){.by_millisecond = g_tree_new(ascending)};
}

static void add(response_times_t *times, uint32_t milliseconds, uint32_t count)
{
    void *key = GUINT_TO_POINTER(milliseconds);
    g_tree_insert(times->by_millisecond, key,
                  GUINT_TO_POINTER(GPOINTER_TO_UINT(g_tree_lookup(times->by_millisecond, key)) + count));
    times->count += count;
}

static void add_share(leg_share_t *sum, leg_share_t more)
{
    *sum = (leg_share_t){sum->procedures + more.procedures, sum->in_leg + more.in_leg, sum->in_all + more.in_all};
}

void response_times_take(response_times_t *times, const procedure_t *procedure)
{
    nanos_t whole = 0;
    if (!procedure_response_time(procedure, &whole))
        return;
    whole = MIN(whole, INT32_MAX * MILLISECOND);
    add(times, (uint32_t)((whole + MILLISECOND / 2) / MILLISECOND), 1);
    for (node_t node = FIRST_LEG; node < NODE_COUNT && procedure->legs->nodes; node++) {
        nanos_t part = 0;
        if (leg_time(procedure_leg(procedure, node), &part))
            add_share(&times->legs[node], (leg_share_t){1, CLAMP(part, 0, whole), whole});
    }
}

static gboolean save_count(void *milliseconds, void *count, void *builder)
{
    g_variant_builder_add(builder, "(uu)", GPOINTER_TO_UINT(milliseconds), GPOINTER_TO_UINT(count));
    return false;
}

GVariant *response_times_save(const response_times_t *times)
{
    GVariantBuilder counts;
    g_variant_builder_init(&counts, G_VARIANT_TYPE("a(uu)"));
    g_tree_foreach(times->by_millisecond, save_count, &counts);
    return g_variant_new("(a(uu)@ay)", &counts, save_plain(times->legs, sizeof times->legs));
}

void response_times_load(response_times_t *times, GVariant *saved)
{
    GVariantIter *counts = NULL;
    GVariant *plain = NULL;
    leg_share_t legs[NODE_COUNT] = {0};
    g_variant_get(saved, "(a(uu)@ay)", &counts, &plain);
    for (uint32_t milliseconds = 0, count = 0; g_variant_iter_next(counts, "(uu)", &milliseconds, &count);)
        add(times, milliseconds, count);
    g_variant_iter_free(counts);
    load_plain(plain, legs, sizeof legs);
    for (node_t node = FIRST_LEG; node < NODE_COUNT; node++)
        add_share(&times->legs[node], legs[node]);
}

/* Goes up through the times until it has passed so many, or would pass the limit. */
typedef struct {
    uint64_t most, passed;
    nanos_t limit, reached;
} climb_t;

static gboolean climb(void *milliseconds, void *count, void *data)
{
    climb_t *so_far = data;
    nanos_t time = GPOINTER_TO_UINT(milliseconds) * MILLISECOND;
    if (time > so_far->limit)
        return true;
    so_far->passed += GPOINTER_TO_UINT(count);
    so_far->reached = time;
    return so_far->passed >= so_far->most;
}

/* The shortest has rank 1. */
static nanos_t at_rank(const response_times_t *times, uint64_t rank)
{
    climb_t so_far = {.most = rank, .limit = INT64_MAX};
    g_tree_foreach(times->by_millisecond, climb, &so_far);
    return so_far.reached;
}

nanos_t response_times_median(const response_times_t *times)
{
    return (at_rank(times, (times->count + 1) / 2) + at_rank(times, times->count / 2 + 1)) / 2;
}

nanos_t response_times_percentile(const response_times_t *times, unsigned percent)
{
    return at_rank(times, (percent * times->count + 99) / 100);
}

uint64_t response_times_within(const response_times_t *times, nanos_t limit)
{
    climb_t so_far = {.most = UINT64_MAX, .limit = limit};
    g_tree_foreach(times->by_millisecond, climb, &so_far);
    return so_far.passed;
}

static gboolean add_to_sum(void *milliseconds, void *count, void *sum)
{
    *(nanos_t *)sum += (nanos_t)GPOINTER_TO_UINT(milliseconds) * GPOINTER_TO_UINT(count) * MILLISECOND;
    return false;
}

nanos_t response_times_sum(const response_times_t *times)
{
    nanos_t sum = 0;
    g_tree_foreach(times->by_millisecond, add_to_sum, &sum);
    return sum;
}
