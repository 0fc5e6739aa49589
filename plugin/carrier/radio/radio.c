#include "carrier/radio/radio.h"

#include "base/numbering.h"
#include "base/reassembled.h"
#include "carrier/gb.h"

#define GSMTAP_HEADER 16
#define GSMTAP_UM 1
#define GSMTAP_ARFCN 0x3FFF
#define GSMTAP_UPLINK 0x4000

bool radio_read_channel(const layer_t *gsmtap, const packet_info *pinfo, channel_t *channel)
{
    tvbuff_t *header = hit_octets(gsmtap->hits, 0, GSMTAP_HEADER);
    if (!header || tvb_get_uint8(header, 2) != GSMTAP_UM)
        return false;
    /* On a virtual radio the MSs and the BTS send from hosts of their own, each side to a multicast group. */
    bool is_shared = pinfo->net_dst.type == AT_IPv4 && *(const uint8_t *)pinfo->net_dst.data >> 4 == 0xE;
    const carrier_t logger = carrier_from_addresses(pinfo);
    unsigned arfcn = tvb_get_ntohs(header, 4);
    *channel = (channel_t){.source = is_shared ? 0 : logger.from.host ^ logger.to.host,
                           .arfcn = arfcn & GSMTAP_ARFCN,
                           .timeslot = tvb_get_uint8(header, 3) % TIMESLOTS,
                           .direction = arfcn & GSMTAP_UPLINK ? UPLINK : DOWNLINK,
                           .now = stamp_of(&pinfo->abs_ts),
                           .frame = frame_number(pinfo)};
    return true;
}

/* The logger's addresses are those of no node. */
static carrier_t carrier_of(const channel_t *channel, const owner_t *owner)
{
    carrier_t carrier = carrier_without_addresses(PORT_OF_THE_AIR);
    carrier.naming = owner->frames[0] ? NAMED_BY_TLLI : NAMED_BY_SOURCE;
    carrier.direction = channel->direction;
    carrier.tlli = owner->tlli;
    return carrier;
}

static void add_news(sightings_t *found, const channel_t *channel, const owner_t *owner, radio_news_t news)
{
    const carrier_t carrier = carrier_of(channel, owner);
    if (news != RADIO_NOTHING)
        sighting_add(found, SIGHTING_RADIO_BLOCK, &carrier)->radio = news;
}

static void depend_on(packet_info *pinfo, const uint32_t *frames, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (frames[i] && frames[i] != frame_number(pinfo))
            add_dependency(pinfo, frames[i]);
}

/* One whose FCS fails is more likely put together from two flows than sent so. That also passes over the dummy frames.
 */
static void take_frame(sightings_t *found, const channel_t *channel, const owner_t *owner, const llc_in_blocks_t *llc)
{
    packet_info *pinfo = found->pinfo;
    tvbuff_t *tvb = tvb_new_child_real_data(frame_octets(pinfo), llc->octets, llc->length, (int)llc->length);
    llc_frame_t frame;
    if (!llc_read(tvb, &frame) || (!frame.cipher_bit && !llc_frame_fcs_holds(&frame)) ||
        (frame.purpose == LLC_FOR_NOTHING && channel->direction == DOWNLINK))
        return;
    depend_on(pinfo, owner->frames, MOST_ORIGINS);
    depend_on(pinfo, &llc->boundary, 1);
    depend_on(pinfo, wmem_array_get_raw(llc->frames), wmem_array_get_count(llc->frames));
    if (frame.sapi == LLC_SAPI_GMM)
        reassembled_keep(pinfo, llc->octets, llc->length, llc->frames);
    gb_read_llc(found, carrier_of(channel, owner), tvb);
}

void radio_read_data(sightings_t *found, const channel_t *channel, tvbuff_t *tvb)
{
    rlc_block_t blocks[MOST_BLOCKS];
    int count = tvb && !frame_is_snapped(found->pinfo) ? blocks_read(tvb, channel->direction, blocks) : ABSENT;
    if (count == ABSENT)
        add_news(found, channel, &(owner_t){0}, RADIO_UNREAD);
    for (int i = 0; i < count; i++) {
        wmem_array_t *frames = wmem_array_new(found->pinfo->pool, sizeof(llc_in_blocks_t));
        flow_t *flow = channel_flow_for(channel, &blocks[i]);
        flow_take(flow, &blocks[i], channel->frame, found->pinfo->pool, frames);
        const owner_t *owner = flow_owner(flow);
        if (!owner->frames[0] || channel->direction == DOWNLINK)
            add_news(found, channel, owner, owner->frames[0] ? RADIO_TO_MS : RADIO_UNOWNED);
        for (unsigned k = 0; owner->frames[0] && k < wmem_array_get_count(frames); k++)
            take_frame(found, channel, owner, wmem_array_index(frames, k));
    }
}

void radio_read_control(sightings_t *found, const channel_t *channel, const layer_t *layer)
{
    owner_t owner = {0};
    radio_news_t news = layer->hits->id == LAYER_CCCH ? control_take_immediate_assignment(layer, *channel, &owner)
                                                      : control_take_message(layer, *channel, &owner);
    if (news == RADIO_ACKNOWLEDGED)
        depend_on(found->pinfo, owner.frames, MOST_ORIGINS);
    add_news(found, channel, &owner, news);
}
