#include "carrier/layers.h"

#include "carrier/priming.h"

typedef struct {
    const char *name;
    watch_t id;
} watched_t;

static const watched_t watched[] = {
#define LAYER(id, name) {name, LAYER_##id},
#define FIELD(id, name) {name, WATCH_##id},
#define ALSO FIELD
#include "carrier/layers.def"
#undef LAYER
#undef FIELD
#undef ALSO
};

static bool is_layer(watch_t id)
{
    return id < WATCH_IMSI; /* the first field */
}

/* The watch_t of each field index. */
static uint8_t *watch_of_field;
static int field_count;

void layers_want(dissector_handle_t postdissector)
{
    FOR_EACH (watched_t, entry, watched) {
        watch_t id = entry->id;
        /* Several fields may share a name. */
        int field = proto_registrar_get_id_byname(entry->name);
        for (; field > 0; field = proto_registrar_get_nth((unsigned)field)->same_name_prev_id) {
            if (field >= field_count) {
                watch_of_field = wmem_realloc(wmem_epan_scope(), watch_of_field, (size_t)field + 1);
                memset(watch_of_field + field_count, WATCH_NONE, (size_t)field + 1 - (size_t)field_count);
                field_count = field + 1;
            }
            watch_of_field[field] = (uint8_t)id;
            /* Only NAS is ever nested in another protocol's tree. */
            if (!is_layer(id) || id == LAYER_DTAP || id == LAYER_EPS || !TOP_LEVEL_ITEMS_ARE_ALWAYS_KEPT)
                priming_want(field);
        }
    }
    priming_register(postdissector);
}

static void collect(const proto_node *root, const proto_node *node, wmem_allocator_t *scope, wmem_array_t **hits)
{
    while (node) {
        field_info *info = PNODE_FINFO(node);
        if (info && info->hfinfo->id < field_count && watch_of_field[info->hfinfo->id] != WATCH_NONE) {
            const hit_t hit = {watch_of_field[info->hfinfo->id], info};
            if (!*hits)
                *hits = wmem_array_sized_new(scope, sizeof hit, 32);
            wmem_array_append_one(*hits, hit);
        }
        if (node->first_child) {
            node = node->first_child;
            continue;
        }
        while (node != root && !node->next)
            node = node->parent;
        node = node == root ? NULL : node->next;
    }
}

void layers_visit(packet_info *pinfo, proto_tree *tree, const proto_node *after,
                  void (*visit)(const layer_t *layer, void *context), void *context)
{
    wmem_array_t *collected = NULL;
    collect(tree, after ? after->next : tree->first_child, pinfo->pool, &collected);
    if (!collected)
        return;
    const hit_t *hits = wmem_array_get_raw(collected);
    size_t count = wmem_array_get_count(collected);
    for (size_t start = 0, end = 1; start < count; start = end++) {
        while (end < count && !is_layer(hits[end].id))
            end++;
        if (is_layer(hits[start].id))
            visit(&(layer_t){hits + start, end - start}, context);
    }
}

const hit_t *layer_find(const layer_t *layer, watch_t id)
{
    FOR_EACH_HIT (hit, layer)
        if (hit->id == id)
            return hit;
    return NULL;
}

int64_t hit_number(const hit_t *hit)
{
    if (!hit)
        return ABSENT;
    fvalue_t *value = FIELD_VALUE(hit->info);
    switch (hit->info->hfinfo->type) {
    case FT_UINT8:
    case FT_UINT16:
    case FT_UINT24:
    case FT_UINT32:
        return fvalue_get_uinteger(value);
    case FT_INT32:
        return fvalue_get_sinteger(value);
    case FT_BYTES: {
        const uint8_t *octets = field_bytes(value);
        uint32_t number = 0;
        for (size_t i = 0; i < MIN(field_bytes_length(value), sizeof number); i++)
            number = number << 8 | octets[i];
        return number;
    }
    default:
        return ABSENT;
    }
}

const char *hit_string(const hit_t *hit)
{
    return hit && hit->info->hfinfo->type == FT_STRING ? fvalue_get_string(FIELD_VALUE(hit->info)) : "";
}

const uint8_t *hit_bytes(const hit_t *hit, size_t *length)
{
    fvalue_t *value = hit && hit->info->hfinfo->type == FT_BYTES ? FIELD_VALUE(hit->info) : NULL;
    *length = value ? field_bytes_length(value) : 0;
    return *length ? field_bytes(value) : NULL;
}

bool hit_copy(const hit_t *hit, uint8_t *octets, size_t length)
{
    size_t found = 0;
    const uint8_t *value = hit_bytes(hit, &found);
    return value && found == length && memcpy(octets, value, length);
}

bool hit_has_octets(const hit_t *hit, int offset, int count)
{
    int start = hit ? hit->info->start + offset : ABSENT;
    return start >= 0 && hit->info->ds_tvb && tvb_bytes_exist(hit->info->ds_tvb, start, count);
}

tvbuff_t *hit_octets(const hit_t *hit, int offset, int count)
{
    if (!hit_has_octets(hit, offset, count))
        return NULL;
    return tvb_new_subset_length(hit->info->ds_tvb, hit->info->start + offset, count);
}

tvbuff_t *layer_tvb(const layer_t *layer)
{
    field_info *info = layer->hits->info;
    return info->hfinfo->type == FT_PROTOCOL ? fvalue_get_protocol(FIELD_VALUE(info)) : NULL;
}
