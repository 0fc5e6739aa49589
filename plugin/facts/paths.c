#include "facts/paths.h"

#include "base/lasting.h"

#define MOST_PATHS 4096
/* One Echo Response may be lost. */
#define ECHOES_OF_DEAD_PATH 2
/* No message ends a congestion or an overload. */
#define CONGESTED_FOR (30 * SECOND)

static wmem_map_t *by_key, *restarts_by_name, *overloads_by_name;
static wmem_array_t *paths;

void paths_start(void)
{
    by_key = map_by_number(lasting_scope());
    restarts_by_name = wmem_map_new(lasting_scope(), wmem_str_hash, g_str_equal);
    overloads_by_name = wmem_map_new(lasting_scope(), wmem_str_hash, g_str_equal);
    paths = wmem_array_new(lasting_scope(), sizeof(path_t *));
}

path_t *path_find(uint32_t local_host, uint32_t place)
{
    uint64_t key = (uint64_t)local_host << 32 | place;
    return wmem_map_lookup(by_key, &key);
}

path_t *path_for(uint32_t local_host, uint32_t place)
{
    path_t *path = path_find(local_host, place);
    if (path || wmem_array_get_count(paths) >= MOST_PATHS)
        return path;
    path = wmem_memdup(lasting_scope(), &(path_t){.local_host = local_host, .place = place, .role = NODE_COUNT},
                       sizeof *path);
    lasting_insert(by_key, (uint64_t)local_host << 32 | place, path);
    wmem_array_append_one(paths, path);
    return path;
}

path_t *path_at(unsigned index)
{
    return index < wmem_array_get_count(paths) ? *(path_t **)wmem_array_index(paths, index) : NULL;
}

void path_take_leg(path_t *path, node_t role, const char *name, uint32_t remote_host, bool is_gtp)
{
    path->role = role;
    path->name = name;
    path->remote_host = remote_host;
    path->is_gtp = is_gtp;
}

void path_take_role(path_t *path, node_t role)
{
    if (path->role == NODE_COUNT)
        path->role = role;
}

static outage_t *last_of(wmem_array_t *outages)
{
    return outages ? wmem_array_index(outages, wmem_array_get_count(outages) - 1) : NULL;
}

static wmem_array_t *with_outage(wmem_array_t *outages, outage_t outage)
{
    outage_t *last = last_of(outages);
    if (outage.trouble == TROUBLE_CONGESTED || outage.trouble == TROUBLE_OVERLOAD)
        outage.to = MIN(outage.to, outage.from.time + CONGESTED_FOR);
    if (last && last->to > outage.from.time) {
        last->to = MAX(last->to, outage.to);
        return outages;
    }
    outages = outages ? outages : wmem_array_new(lasting_scope(), sizeof outage);
    wmem_array_append_one(outages, outage);
    return outages;
}

void path_restore_outage(path_t *path, outage_t outage)
{
    path->outages = with_outage(path->outages, outage);
}

void path_take_trouble(path_t *path, trouble_t trouble)
{
    outage_t *last = last_of(path->outages);
    path->open_echoes = trouble == TROUBLE_NO_ECHO ? path->open_echoes + 1 : 0;
    if (trouble == TROUBLE_NONE && last)
        last->to = MIN(last->to, clock_now());
    if (trouble != TROUBLE_NONE && (trouble != TROUBLE_NO_ECHO || path->open_echoes >= ECHOES_OF_DEAD_PATH))
        path_restore_outage(path, outage_from_now(trouble, trouble != TROUBLE_RESTART));
}

void path_take_message(path_t *path, bool is_answer)
{
    if (is_answer || path->open_echoes == 0)
        path_take_trouble(path, TROUBLE_NONE);
}

static const outage_t *outage_among(wmem_array_t *outages, nanos_t from, nanos_t to)
{
    const outage_t *all = outages ? wmem_array_get_raw(outages) : NULL;
    unsigned begun = 0;
    for (unsigned end = outages ? wmem_array_get_count(outages) : 0; begun < end;) {
        unsigned middle = (begun + end) / 2;
        if (all[middle].from.time <= to)
            begun = middle + 1;
        else
            end = middle;
    }
    return begun > 0 && all[begun - 1].to >= from ? &all[begun - 1] : NULL;
}

const outage_t *path_outage(const path_t *path, nanos_t from, nanos_t to)
{
    return outage_among(path->outages, from, to);
}

void node_take_trouble(const char *name, outage_t outage)
{
    wmem_map_t *by_name = outage.trouble == TROUBLE_OVERLOAD ? overloads_by_name : restarts_by_name;
    wmem_array_t *known = name ? wmem_map_lookup(by_name, name) : NULL;
    wmem_array_t *outages = name ? with_outage(known, outage) : NULL;
    if (outages != known)
        wmem_map_insert(by_name, wmem_strdup(lasting_scope(), name), outages);
}

wmem_array_t *node_troubles(const char *name, bool restarts)
{
    return name ? wmem_map_lookup(restarts ? restarts_by_name : overloads_by_name, name) : NULL;
}

const outage_t *node_trouble(const char *name, bool restarts, nanos_t from, nanos_t to)
{
    return outage_among(node_troubles(name, restarts), from, to);
}
