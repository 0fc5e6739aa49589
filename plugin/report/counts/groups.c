#include "report/counts/groups.h"

#include "report/counts/saving.h"

static void free_group(void *data)
{
    group_t *group = data;
    g_free(group->name);
    g_free(group->story);
    g_free(group);
}

groups_t *groups_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_group);
}

group_t *group_in(groups_t *groups, const char *name)
{
    group_t *group = g_hash_table_lookup(groups, name);
    if (!group) {
        group = g_new0(group_t, 1);
        group->name = g_strdup(name);
        g_hash_table_insert(groups, group->name, group);
    }
    return group;
}

static void add_figures(figures_t *sum, const figures_t *more)
{
    counts_add(&sum->counts, &more->counts);
    if (more->times == 0)
        return;
    if (sum->times == 0) {
        sum->first = more->first;
        sum->example = more->example;
    }
    sum->times += more->times;
    sum->squares += more->squares;
    sum->subscribers += more->subscribers;
    sum->first = MIN(sum->first, more->first);
    sum->last = MAX(sum->last, more->last);
}

void group_take(group_t *group, nanos_t stamp, uint32_t frame)
{
    figures_t *figures = &group->figures;
    figures->in_last_batch = stamp / BATCH > figures->last / BATCH ? 1 : figures->in_last_batch + 1;
    add_figures(figures, &(figures_t){.times = 1,
                                      .first = stamp,
                                      .last = stamp,
                                      .example.frame = frame,
                                      .squares = 2 * (uint64_t)figures->in_last_batch - 1});
}

static int most_frequent_first(const void *one, const void *other)
{
    const group_t *first = *(const group_t *const *)one;
    const group_t *second = *(const group_t *const *)other;
    if (first->figures.times == second->figures.times)
        return strcmp(first->name, second->name);
    return first->figures.times < second->figures.times ? 1 : -1;
}

static void add_if_occurred(void *name G_GNUC_UNUSED, void *group, void *ranked)
{
    if (((const group_t *)group)->figures.times > 0)
        g_ptr_array_add(ranked, group);
}

GPtrArray *groups_ranked(groups_t *groups)
{
    GPtrArray *ranked = g_ptr_array_new();
    g_hash_table_foreach(groups, add_if_occurred, ranked);
    g_ptr_array_sort(ranked, most_frequent_first);
    return ranked;
}

static void add_counts(void *name G_GNUC_UNUSED, void *group, void *sum)
{
    counts_add(sum, &((const group_t *)group)->figures.counts);
}

counts_t groups_sum(groups_t *groups)
{
    counts_t sum = {0};
    g_hash_table_foreach(groups, add_counts, &sum);
    return sum;
}

static void save_group(void *name, void *value, void *builder)
{
    const group_t *group = value;
    g_variant_builder_add(builder, "(^ay^ay@ay)", name, group->story ? group->story : "",
                          save_plain(&group->figures, sizeof group->figures));
}

GVariant *groups_save(groups_t *groups)
{
    GVariantBuilder builder;
    g_variant_builder_init(&builder, G_VARIANT_TYPE("a(ayayay)"));
    g_hash_table_foreach(groups, save_group, &builder);
    return g_variant_builder_end(&builder);
}

void groups_load(groups_t *groups, GVariant *saved, uint32_t capture)
{
    for (size_t i = 0; i < g_variant_n_children(saved); i++) {
        char *name = NULL;
        char *story = NULL;
        GVariant *plain = NULL;
        figures_t figures = {0};
        g_variant_get_child(saved, i, "(^ay^ay@ay)", &name, &story, &plain);
        load_plain(plain, &figures, sizeof figures);
        group_t *group = group_in(groups, name);
        if (group->figures.times == 0 && story[0] && !group->story)
            group->story = g_steal_pointer(&story);
        figures.example.capture = capture;
        add_figures(&group->figures, &figures);
        g_free(name);
        g_free(story);
    }
}

void counts_add(counts_t *sum, const counts_t *more)
{
    for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        sum->outcomes[outcome] += more->outcomes[outcome];
}

unsigned counts_total(const counts_t *counts)
{
    unsigned total = 0;
    for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        total += counts->outcomes[outcome];
    return total;
}

unsigned counts_failed(const counts_t *counts)
{
    unsigned failed = 0;
    for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
        failed += outcome_is_failure(outcome) ? counts->outcomes[outcome] : 0;
    return failed;
}

label_t success_label(const counts_t *counts)
{
    uint64_t accepted = counts->outcomes[OUTCOME_ACCEPTED];
    uint64_t decided = counts_decided(counts);
    if (decided == 0)
        return label_copy("-");
    unsigned permille = (unsigned)((1000 * accepted + decided / 2) / decided);
    if (accepted < decided) /* a failure must not round away */
        permille = MIN(permille, 999);
    return label_printf("%u.%u%%", permille / 10, permille % 10);
}
