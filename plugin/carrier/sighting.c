#include "carrier/sighting.h"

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

void sighting_add_message(sightings_t *list, const carrier_t *carrier, tvbuff_t *tvb)
{
    sighted_message_t *message = &sighting_add(list, SIGHTING_MESSAGE, carrier)->message;
    *message = (sighted_message_t){.tvb = tvb};
    if (!tvb)
        return;
    message->place = octets_of(tvb);
    message->in_frame = tvb_get_ds_tvb(tvb) == frame_octets(list->pinfo);
}

void sighting_read(sighting_t *sighting, wmem_allocator_t *scope)
{
    if (sighting->kind != SIGHTING_MESSAGE)
        return;
    const carrier_t *carrier = &sighting->carrier;
    nas_message_t *nas = wmem_new(scope, nas_message_t);
    sighting->message.nas =
        nas_read(nas, scope, sighting->message.tvb, carrier->trust, carrier->direction) ? nas : NULL;
}
