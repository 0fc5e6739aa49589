#include "track/places.h"

typedef struct {
    rai_t rai;
    int32_t t3312;
} area_t;

static wmem_map_t *links, *cells, *areas;

void places_start(void)
{
    links = wmem_map_new(wmem_file_scope(), g_direct_hash, g_direct_equal);
    cells = wmem_map_new(wmem_file_scope(), wmem_int64_hash, g_int64_equal);
    areas = wmem_map_new(wmem_file_scope(), wmem_int64_hash, g_int64_equal);
}

link_t *link_hear(const carrier_t *carrier)
{
    void *key = GUINT_TO_POINTER(carrier_link(carrier));
    link_t *link = wmem_map_lookup(links, key);
    if (!link) {
        link = wmem_new0(wmem_file_scope(), link_t);
        wmem_map_insert(links, key, link);
    }
    bool one_way =
        carrier->naming == NAMED_BY_TLLI ? carrier->direction == UPLINK : carrier->from.node < carrier->to.node;
    link->heard |= one_way ? 1 : 2;
    return link;
}

cell_t *cell_of(rai_t rai, int cell_id)
{
    if (!rai)
        return NULL;
    uint64_t key = rai << 16 | ((unsigned)cell_id & 0xFFFF);
    cell_t *cell = wmem_map_lookup(cells, &key);
    if (!cell) {
        cell = wmem_new0(wmem_file_scope(), cell_t);
        cell->key = key;
        wmem_map_insert(cells, &cell->key, cell);
    }
    return cell;
}

int32_t area_swap_t3312(rai_t rai, int32_t t3312)
{
    area_t *area = wmem_map_lookup(areas, &rai);
    if (!area) {
        area = wmem_new(wmem_file_scope(), area_t);
        *area = (area_t){rai, ABSENT};
        wmem_map_insert(areas, &area->rai, area);
    }
    int32_t before = area->t3312;
    area->t3312 = t3312;
    return before;
}
