#include "track/routing_areas.h"

typedef struct {
    rai_t rai;
    int32_t t3312;
} area_t;

static wmem_map_t *areas;

void routing_areas_start(void)
{
    areas = wmem_map_new(wmem_file_scope(), wmem_int64_hash, g_int64_equal);
}

int32_t routing_area_t3312(rai_t rai)
{
    const area_t *area = wmem_map_lookup(areas, &rai);
    return area ? area->t3312 : ABSENT;
}

void routing_area_set_t3312(rai_t rai, int32_t t3312)
{
    area_t *area = wmem_map_lookup(areas, &rai);
    if (!area) {
        area = wmem_new(wmem_file_scope(), area_t);
        area->rai = rai;
        wmem_map_insert(areas, &area->rai, area);
    }
    area->t3312 = t3312;
}
