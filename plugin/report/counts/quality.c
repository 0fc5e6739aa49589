#include "report/counts/quality.h"

#include "base/zone.h"
#include "facts/gaps.h"
#include "facts/routing_area.h"
#include "order/corrections.h"

/* A stray copy is more likely an MS that sent the same message in two cells. */
#define PROXY_COPIES_ONE_IN 4

struct quality {
    GTree *links;          /* of link_t by name, summed over the files */
    GHashTable *old_areas; /* the number of updates by old RAI, until the batch ends */
    GHashTable *unseen_areas;
    GPtrArray *corrections; /* of the clocks, as sentences */
    unsigned updates_from_unseen;
};

static int by_name(const void *one, const void *other, void *data G_GNUC_UNUSED)
{
    return strcmp(one, other);
}

quality_t *quality_new(void)
{
    quality_t *quality = g_new(quality_t, 1);
    *quality = (quality_t){
        .links = g_tree_new_full(by_name, NULL, g_free, g_free),
        .corrections = g_ptr_array_new_with_free_func(g_free),
        .old_areas = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL),
        .unseen_areas = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL),
    };
    return quality;
}

void quality_free(quality_t *quality)
{
    g_tree_destroy(quality->links);
    g_hash_table_destroy(quality->old_areas);
    g_hash_table_destroy(quality->unseen_areas);
    g_ptr_array_free(quality->corrections, true);
    g_free(quality);
}

void quality_take_procedure(quality_t *quality, const procedure_t *procedure)
{
    rai_t old_rai = request_of(procedure)->common.rai;
    if (!procedure->cell || !procedure->first->link || procedure->opening.mapped || !old_rai ||
        rai_is_deleted(old_rai) || routing_area_link(old_rai))
        return;
    unsigned updates = GPOINTER_TO_UINT(g_hash_table_lookup(quality->old_areas, &old_rai));
    g_hash_table_insert(quality->old_areas, g_memdup2(&old_rai, sizeof old_rai), GUINT_TO_POINTER(updates + 1));
}

static void add_link(quality_t *quality, const link_t *link)
{
    link_t *sum = g_tree_lookup(quality->links, link->name);
    if (!sum) {
        sum = g_new0(link_t, 1);
        g_tree_insert(quality->links, g_strdup(link->name), sum);
    }
    sum->counted += link->counted;
    sum->lost += link->lost;
    sum->snapped += link->snapped;
    sum->copies += link->copies;
    sum->pauses += link->pauses;
    sum->heard |= link->partner ? BOTH_WAYS : link->heard;
    sum->snap_length = MAX(sum->snap_length, link->snap_length);
    sum->longest_pause = MAX(sum->longest_pause, link->longest_pause);
    sum->gmm_messages += link->gmm_messages;
}

static void add_area(void *rai, void *updates, void *data)
{
    quality_t *quality = data;
    if (routing_area_link(*(const rai_t *)rai) || routing_area_is_unbroadcast(*(const rai_t *)rai))
        return;
    g_hash_table_add(quality->unseen_areas, g_memdup2(rai, sizeof(rai_t)));
    quality->updates_from_unseen += GPOINTER_TO_UINT(updates);
}

void quality_end_batch(quality_t *quality)
{
    for (unsigned i = 0; link_at(i); i++)
        if (link_at(i)->gmm_messages > 0 || link_at(i)->snapped > 0)
            add_link(quality, link_at(i));
    corrections_describe(quality->corrections);
    g_hash_table_foreach(quality->old_areas, add_area, quality);
    g_hash_table_remove_all(quality->old_areas);
}

static label_t share_label(uint64_t part, uint64_t whole)
{
    unsigned permille = (unsigned)((1000 * part + whole / 2) / whole);
    if (permille == 0)
        return label_copy("under 0.1 %");
    return permille >= 9 ? label_printf("about %u %%", (permille + 5) / 10) : label_printf("about 0.%u %%", permille);
}

#define add_line(lines, ...) g_ptr_array_add(lines, g_strdup_printf(__VA_ARGS__))

static gboolean describe_link(void *key, void *value, void *lines)
{
    const char *name = key;
    const link_t *link = value;
    if (!heard_both_ways(link->heard))
        add_line(lines, "%s: only one direction is captured", name);
    if (link->lost > 0)
        add_line(lines, "%s: %s of frames are missing on this link (%" PRIu64 " of %" PRIu64 " whose loss would show)",
                 name, share_label(link->lost, link->counted).text, link->lost, link->counted);
    if (link->pauses > 0)
        add_line(lines, "%s: silent %u time%s, for up to %" PRId64 " s, as if the capture had paused", name,
                 link->pauses, link->pauses == 1 ? "" : "s", link->longest_pause / SECOND);
    if (link->snapped > 0)
        add_line(lines, "%s: a snap length of %u cuts %" PRIu64 " signalling frame%s", name, link->snap_length,
                 link->snapped, link->snapped == 1 ? "" : "s");
    if (link->copies > 0 && link->copies * PROXY_COPIES_ONE_IN >= link->gmm_messages)
        add_line(lines, "%s: %" PRIu64 " message%s also seen on another link, as around a proxy", name, link->copies,
                 link->copies == 1 ? " is" : "s are");
    return false;
}

GPtrArray *quality_lines(const quality_t *quality)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    unsigned areas = g_hash_table_size(quality->unseen_areas);
    for (unsigned i = 0; missing_time_at(i); i++)
        add_line(lines, "A file is missing for %s from %s",
                 span_label(missing_time_at(i)->to - missing_time_at(i)->from).text,
                 time_label(missing_time_at(i)->from).text);
    for (unsigned i = 0; i < quality->corrections->len; i++)
        add_line(lines, "%s", (const char *)quality->corrections->pdata[i]);
    g_tree_foreach(quality->links, describe_link, lines);
    if (areas > 0)
        add_line(lines, "%u update%s from %u routing area%s outside the capture", quality->updates_from_unseen,
                 quality->updates_from_unseen == 1 ? " comes" : "s come", areas, areas == 1 ? "" : "s");
    return lines;
}

unsigned quality_corrections(const quality_t *quality)
{
    return quality->corrections->len;
}
