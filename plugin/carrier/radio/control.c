#include "carrier/radio/control.h"

/* TS 44.060 11.2.0 */
enum {
    DOWNLINK_ASSIGNMENT = 0x02,
    TIMESLOT_RECONFIGURE = 0x07,
    UPLINK_ACK = 0x09,
    UPLINK_ASSIGNMENT = 0x0A
};
enum {
    DOWNLINK_ACK = 0x02,
    EGPRS_DOWNLINK_ACK = 0x08
};

/* By direction. A TFI names the MS, unless the flag before it says that it is being assigned. */
typedef struct {
    int64_t tlli, named[2], assigned[2], arfcn;
    unsigned timeslots[2];
} contents_t;

static contents_t contents_from(const hit_t *hit, const layer_t *layer)
{
    contents_t found = {ABSENT, {ABSENT, ABSENT}, {ABSENT, ABSENT}, ABSENT, {0}};
    unsigned uplink_slots = 0;
    for (bool assigns = false; hit < layer->hits + layer->count; hit++) {
        int64_t value = hit_number(hit);
        bool is_named = found.tlli != ABSENT || found.named[UPLINK] != ABSENT || found.named[DOWNLINK] != ABSENT;
        direction_t direction = hit->id == WATCH_UPLINK_TFI ? UPLINK : DOWNLINK;
        if (hit->id == WATCH_UPLINK_TFI || hit->id == WATCH_DOWNLINK_TFI) {
            found.assigned[direction] = assigns ? value : found.assigned[direction];
            found.named[direction] = assigns || is_named ? found.named[direction] : value;
        }
        assigns = hit->id == WATCH_ASSIGNS_TFI && value > 0;
        if (hit->id == WATCH_RADIO_TLLI && found.tlli == ABSENT)
            found.tlli = value;
        if (hit->id == WATCH_ASSIGNED_ARFCN && found.arfcn == ABSENT)
            found.arfcn = value;
        if (hit->id == WATCH_UPLINK_TIMESLOT && uplink_slots < TIMESLOTS)
            found.timeslots[UPLINK] |= (unsigned)(value > 0) << uplink_slots++;
        for (unsigned i = 0; hit->id == WATCH_DOWNLINK_TIMESLOTS && i < TIMESLOTS; i++)
            found.timeslots[DOWNLINK] |= (unsigned)(value >> (TIMESLOTS - 1 - i) & 1) << i;
    }
    return found;
}

static flow_t *named_flow(const contents_t *contents, channel_t channel)
{
    channel.direction = contents->named[UPLINK] != ABSENT ? UPLINK : DOWNLINK;
    int64_t tfi = contents->named[channel.direction];
    return tfi == ABSENT ? NULL : channel_flow(&channel, (unsigned)tfi);
}

static owner_t owner_in(const contents_t *contents, channel_t channel)
{
    const flow_t *flow = named_flow(contents, channel);
    if (contents->tlli != ABSENT)
        return (owner_t){(uint32_t)contents->tlli, {channel.frame}};
    return flow && flow_owner(flow)->frames[0] ? owner_by_way_of(*flow_owner(flow), channel.frame) : (owner_t){0};
}

static void assign(const contents_t *contents, channel_t channel, owner_t owner)
{
    channel.arfcn = contents->arfcn == ABSENT ? channel.arfcn : (uint16_t)contents->arfcn;
    for (channel.direction = UPLINK; channel.direction <= DOWNLINK; channel.direction++) {
        int64_t tfi = contents->assigned[channel.direction];
        tfi = tfi == ABSENT ? contents->named[channel.direction] : tfi;
        if (tfi != ABSENT)
            channel_assign(&channel, (unsigned)tfi, contents->timeslots[channel.direction], owner);
    }
}

radio_news_t control_take_message(const layer_t *layer, channel_t channel, owner_t *owner)
{
    const hit_t *type_hit = layer_find(layer, WATCH_CONTROL_TYPE);
    if (!type_hit)
        return RADIO_NOTHING;
    int64_t type = hit_number(type_hit);
    const contents_t contents = contents_from(type_hit, layer);
    *owner = owner_in(&contents, channel);
    if (channel.direction == UPLINK)
        return owner->frames[0] && (type == DOWNLINK_ACK || type == EGPRS_DOWNLINK_ACK) ? RADIO_ACKNOWLEDGED
                                                                                        : RADIO_NOTHING;
    flow_t *acknowledged = type == UPLINK_ACK ? named_flow(&contents, channel) : NULL;
    if (acknowledged && contents.tlli != ABSENT)
        flow_set_owner(acknowledged, (owner_t){owner->tlli, {channel.frame, flow_owner(acknowledged)->frames[0]}});
    if (type != DOWNLINK_ASSIGNMENT && type != UPLINK_ASSIGNMENT && type != TIMESLOT_RECONFIGURE)
        return RADIO_DOWNLINK;
    assign(&contents, channel, *owner);
    return owner->frames[0] && contents.timeslots[DOWNLINK] ? RADIO_TO_MS : RADIO_DOWNLINK;
}

/* TS 44.018 10.5.2.16. Wireshark's field for the TLLI is BSSGP's too, and so is too dear to ask for. */
radio_news_t control_take_immediate_assignment(const layer_t *layer, channel_t channel, owner_t *owner)
{
    const int64_t for_downlink = 3;
    const int before_tfi = 4; /* octets, in which the TLLI starts after four bits */
    const hit_t *tfi = layer_find(layer, WATCH_IMMEDIATE_TFI);
    int64_t arfcn = layer_number(layer, WATCH_ASSIGNED_ARFCN);
    int64_t timeslot = layer_number(layer, WATCH_IMMEDIATE_TIMESLOT);
    if (!hit_has_octets(tfi, -before_tfi, before_tfi + 1) || timeslot == ABSENT)
        return RADIO_NOTHING;
    channel.direction = (layer_number(layer, WATCH_IMMEDIATE_MODE) & for_downlink) == for_downlink ? DOWNLINK : UPLINK;
    channel.arfcn = arfcn == ABSENT ? channel.arfcn : (uint16_t)arfcn;
    *owner = (owner_t){0};
    if (channel.direction == DOWNLINK)
        *owner = (owner_t){(uint32_t)(tvb_get_ntoh40(tfi->info->ds_tvb, tfi->info->start - before_tfi) >> 4),
                           {channel.frame}};
    channel_assign(&channel, (unsigned)hit_number(tfi), 1U << timeslot % TIMESLOTS, *owner);
    return channel.direction == DOWNLINK ? RADIO_TO_MS : RADIO_NOTHING;
}
