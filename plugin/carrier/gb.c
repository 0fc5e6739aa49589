#include "carrier/gb.h"

#include "carrier/bssgp.h"
#include "spec/gmm.h"

/* With the FCS snapped off, only a message type can show that a probe has already deciphered the frame. */
static bool looks_plain(const llc_frame_t *frame)
{
    return frame->snapped && tvb_bytes_exist(frame->tvb, LLC_UI_HEADER, GMM_HEADER_LENGTH) &&
           tvb_get_uint8(frame->tvb, LLC_UI_HEADER) == PROTOCOL_GMM &&
           is_rau(tvb_get_uint8(frame->tvb, LLC_UI_HEADER + 1));
}

static void read_ui_frame(sightings_t *found, carrier_t *carrier, const llc_frame_t *frame)
{
    bool fcs_holds = llc_frame_fcs_holds(frame);
    carrier->cipher_bit = frame->cipher_bit;
    carrier->has_mac = frame->has_mac;
    carrier->trust = LENGTH_PROVEN;
    if (fcs_holds || !frame->cipher_bit || looks_plain(frame)) {
        carrier->damaged = !fcs_holds && !frame->snapped;
        sighting_add_message(found, carrier, llc_information(frame->tvb));
    } else {
        sighting_add(found, SIGHTING_CIPHERED, carrier)->llc = *frame;
    }
}

static void take_llc_header(carrier_t *carrier, const llc_frame_t *frame)
{
    carrier->in_llc = true;
    carrier->access = ACCESS_GB;
    carrier->sapi = (uint8_t)frame->sapi;
    carrier->llc_purpose = (uint8_t)frame->purpose;
    carrier->sequence = frame->kind == LLC_UI ? (int)frame->sequence : ABSENT;
}

bool gb_read_user_data(tvbuff_t *ns, carrier_t *carrier)
{
    llc_frame_t frame;
    if (!tvb_bytes_exist(ns, 0, NS_HEADER + 1) || tvb_get_uint8(ns, 0) != NS_UNITDATA ||
        !llc_read(bssgp_read(tvb_new_subset_remaining(ns, NS_HEADER), carrier), &frame))
        return false;
    carrier->bvci = tvb_get_ntohs(ns, 2);
    take_llc_header(carrier, &frame);
    return frame.purpose == LLC_FOR_USER_DATA;
}

void gb_read_llc(sightings_t *found, carrier_t carrier, tvbuff_t *tvb)
{
    llc_frame_t frame;
    carrier.in_llc = true;
    if (!llc_read(tvb, &frame)) {
        if (!sighting_add_if_snapped(found, &carrier))
            sighting_add(found, SIGHTING_OTHER_LLC, &carrier);
        return;
    }
    take_llc_header(&carrier, &frame);
    if (carrier.naming != NAMED_BY_TLLI)
        carrier.direction = frame.direction;
    if (frame.sapi == LLC_SAPI_GMM && frame.kind == LLC_UI && frame.purpose != LLC_FOR_NOTHING)
        read_ui_frame(found, &carrier, &frame);
    else if (frame.kind == LLC_XID && carrier.direction == DOWNLINK && !frame.snapped)
        sighting_add(found, SIGHTING_XID, &carrier)->xid = llc_read_xid(&frame);
    else
        sighting_add(found, SIGHTING_OTHER_LLC, &carrier);
}

void gb_read_bssgp(sightings_t *found, carrier_t carrier, tvbuff_t *tvb)
{
    bss_signal_t signal = bssgp_read_signal(tvb, &carrier);
    tvbuff_t *llc = bssgp_read(tvb, &carrier);
    const node_news_t news = signal || llc ? (node_news_t){0} : node_news_of_bssgp(tvb);
    if (news.trouble)
        sighting_add(found, SIGHTING_NODE_NEWS, &carrier)->news = news;
    else if (signal != BSS_NO_SIGNAL)
        sighting_add(found, SIGHTING_BSS_SIGNAL, &carrier)->bss_signal = signal;
    else if (llc && is_handed_back(&carrier) && tvb_reported_length(llc) == 0)
        sighting_add(found, SIGHTING_BSS_SIGNAL, &carrier)->bss_signal = BSS_REROUTE;
    else if (llc)
        gb_read_llc(found, carrier, llc);
    else if (carrier.naming == NAMED_BY_TLLI)
        sighting_add_if_snapped(found, &carrier);
    if (signal == BSS_HANDOVER_REQUEST)
        sighting_add(found, SIGHTING_XID, &carrier)->xid = bssgp_read_handover(tvb);
}
