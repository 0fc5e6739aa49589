#include "report/counts/outliers.h"

#include "report/counts/odds.h"

#include <math.h>

/* "Far more". */
#define LEAST_FACTOR 2
#define FEWEST_SUBSCRIBERS 5
/* The chance that a dimension shows an outlier although all its groups are alike. */
#define FALSE_ALARMS 0.001

static const char *const kinds[DIMENSION_COUNT] = {
    [BY_AREA] = "routing area",         [BY_CELL] = "cell",           [BY_RAN_NODE] = "RAN node", [BY_SGSN] = "SGSN",
    [BY_HOME_NETWORK] = "home network", [BY_MODEL] = "handset model",
};

static trials_t trials_of(const counts_t *counts)
{
    return (trials_t){counts_failed(counts), counts->outcomes[OUTCOME_ACCEPTED]};
}

/* One subscriber's retries are not independent, so they count as one failure. */
static double weigh(const figures_t *group, trials_t rest)
{
    const trials_t own = trials_of(&group->counts);
    if (group->subscribers < FEWEST_SUBSCRIBERS || trials_total(rest) == 0 ||
        failure_rate(own) < LEAST_FACTOR * failure_rate(rest))
        return 0;
    return odds_against_one_rate(own, rest) * group->subscribers / group->times;
}

static void add_outliers(GArray *outliers, groups_t *groups, const char *kind)
{
    const counts_t all = groups_sum(groups);
    GPtrArray *ranked = groups_ranked(groups);
    for (unsigned i = 0; i < ranked->len; i++) {
        outlier_t outlier = {kind, ranked->pdata[i], all, 0};
        for (outcome_t outcome = 0; outcome < OUTCOME_COUNT; outcome++)
            outlier.rest.outcomes[outcome] -= outlier.group->figures.counts.outcomes[outcome];
        outlier.weight = weigh(&outlier.group->figures, trials_of(&outlier.rest));
        if (outlier.weight >= log(g_hash_table_size(groups) / FALSE_ALARMS))
            g_array_append_val(outliers, outlier);
    }
    g_ptr_array_free(ranked, true);
}

static int surest_first(const void *one, const void *other)
{
    double first = ((const outlier_t *)one)->weight;
    double second = ((const outlier_t *)other)->weight;
    return (first < second) - (first > second);
}

GArray *outliers_of(const tally_t *tally)
{
    GArray *outliers = g_array_new(false, false, sizeof(outlier_t));
    for (dimension_t dimension = BY_AREA; dimension <= BY_MODEL; dimension++)
        add_outliers(outliers, tally->by[dimension], kinds[dimension]);
    g_array_sort(outliers, surest_first);
    return outliers;
}

sentence_t outlier_text(const outlier_t *outlier)
{
    const counts_t *counts = &outlier->group->figures.counts;
    return sentence_printf("%s %s: %u of %u judged attempts fail (%s), against %s of the rest", outlier->kind,
                           outlier->group->name, counts_failed(counts), counts_decided(counts),
                           rate_label(failure_rate(trials_of(counts))).text,
                           rate_label(failure_rate(trials_of(&outlier->rest))).text);
}
