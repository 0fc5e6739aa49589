#include "carrier/sighting.h"

#include "base/octets.h"

sighting_t *sighting_add(sightings_t *list, sighting_kind_t kind, const carrier_t *carrier)
{
    sighting_t *sighting = wmem_new(list->pinfo->pool, sighting_t);
    sighting->next = NULL;
    sighting->kind = kind;
    sighting->carrier = *carrier;
    *(list->last ? &list->last->next : &list->first) = sighting;
    list->last = sighting;
    return sighting;
}

bool sighting_add_if_snapped(sightings_t *list, const carrier_t *carrier)
{
    return frame_is_snapped(list->pinfo) && sighting_add(list, SIGHTING_SNAPPED, carrier);
}
