#include "carrier/skim/skim.h"

#include "base/lasting.h"
#include "base/octets.h"
#include "base/settings.h"
#include "carrier/bssgp.h"
#include "carrier/gb.h"
#include "carrier/skim/fragments.h"
#include "carrier/skim/ports.h"
#include "carrier/skim/short_way.h"
#include "carrier/skim/sigtran.h"
#include "carrier/skim/tcp.h"
#include "carrier/skim/user_plane.h"

#include <epan/ipproto.h>

typedef enum {
    CONTENT_OTHER,
    CONTENT_GTP_U,
    CONTENT_GB, /* user data */
    CONTENT_GB_MESSAGE
} content_t;

static wmem_map_t *gb_flows;
static address ends[2]; /* of the frame under way */

void skim_start(void)
{
    gb_flows = map_by_number(file_scope());
    fragments_start();
    user_plane_start();
    ports_start();
    tcp_start();
}

static uint64_t flow_of(const carrier_t *carrier)
{
    return (uint64_t)MIN(carrier->from.socket, carrier->to.socket) << 32 |
           MAX(carrier->from.socket, carrier->to.socket);
}

static bool is_gb_flow(const carrier_t *carrier)
{
    uint64_t flow = flow_of(carrier);
    return wmem_map_contains(gb_flows, &flow);
}

void skim_begin_session(void)
{
    short_way_start();
    sigtran_start();
}

void skim_learn_gb(const carrier_t *carrier)
{
    uint64_t flow = flow_of(carrier);
    if (!is_gb_flow(carrier))
        wmem_map_insert(gb_flows, wmem_memdup(file_scope(), &flow, sizeof flow), gb_flows);
}

/* A first fragment is read as a snapped frame would be. NULL if the lengths disagree. */
static tvbuff_t *udp_payload(tvbuff_t *frame, const ip_packet_t *packet)
{
    int start = packet->payload + UDP_HEADER;
    int length = tvb_get_ntohs(frame, packet->payload + 4) - UDP_HEADER;
    int here = packet->length - UDP_HEADER;
    if (here <= 0 || (packet->more_fragments ? length <= here : length != here))
        return NULL;
    if (!packet->more_fragments)
        return tvb_new_subset_length(frame, start, length);
    here = MIN(here, tvb_captured_length_remaining(frame, start));
    return tvb_new_child_real_data(frame, tvb_get_ptr(frame, start, here), (unsigned)here, length);
}

static content_t read_datagram(tvbuff_t *frame, const ip_packet_t *packet, sightings_t *found, carrier_t *evidence)
{
    packet_info *pinfo = found->pinfo;
    tvbuff_t *payload =
        tvb_bytes_exist(frame, packet->payload, UDP_HEADER + NS_HEADER) ? udp_payload(frame, packet) : NULL;
    if (!payload)
        return CONTENT_OTHER;
    unsigned from_port = tvb_get_ntohs(frame, packet->payload);
    unsigned to_port = tvb_get_ntohs(frame, packet->payload + 2);
    if (user_plane_is_plain(payload, from_port, to_port, pinfo))
        return CONTENT_GTP_U;
    const carrier_t bare = *evidence = carrier_between(&ends[0], from_port, &ends[1], to_port);
    /* Wireshark reassembles no snapped fragment. */
    if (!is_gb_flow(evidence) || (packet->more_fragments && frame_is_snapped(pinfo)))
        return CONTENT_OTHER;
    if (gb_read_user_data(payload, evidence))
        return CONTENT_GB;
    if (!settings.skip_gb || !evidence->in_llc || packet->more_fragments)
        return CONTENT_OTHER;
    sighting_add(found, SIGHTING_NS, &bare)->ns_type = NS_UNITDATA;
    carrier_t carrier = bare;
    carrier.bvci = evidence->bvci;
    gb_read_bssgp(found, carrier, tvb_new_subset_remaining(payload, NS_HEADER));
    return CONTENT_GB_MESSAGE;
}

static void add_evidence(sightings_t *found, const carrier_t *evidence)
{
    sighting_add(found, SIGHTING_NS, &(carrier_t){.from = evidence->from, .to = evidence->to})->ns_type = NS_UNITDATA;
    sighting_add(found, SIGHTING_OTHER_LLC, evidence);
}

bool skim_frame(tvbuff_t *frame, sightings_t *found, proto_tree *tree, bool leaves_gb_fragments)
{
    packet_info *pinfo = found->pinfo;
    ip_packet_t packet;
    carrier_t evidence;
    if (!packet_read_ip(frame, packet_find_ip(frame, frame_encapsulation(pinfo)), &packet))
        return false;
    bool has_short_way = short_way_is_open() && !is_fragment(&packet) && (tree || PINFO_FD_VISITED(pinfo));
    if (packet.protocol == IP_PROTO_SCTP)
        return has_short_way && sigtran_take(frame, &packet, found, tree);
    if (packet.protocol != IP_PROTO_UDP)
        return packet.protocol == IP_PROTO_TCP && tcp_is_of_others(frame, &packet);
    ends[0] = packet.from;
    ends[1] = packet.to;
    if (packet.fragment_offset > 0) {
        fragment_fate_t fate = fragments_take_later(&packet, pinfo->abs_ts.secs, &evidence);
        if (fate == FRAGMENT_COMPLETES)
            add_evidence(found, &evidence);
        return fate != FRAGMENT_PASSES;
    }
    content_t content = read_datagram(frame, &packet, found, &evidence);
    if (packet.more_fragments)
        return fragments_take_first(&packet, pinfo->abs_ts.secs,
                                    content == CONTENT_GTP_U || (content == CONTENT_GB && !leaves_gb_fragments),
                                    content == CONTENT_GB ? &evidence : NULL) != FRAGMENT_PASSES;
    if (content == CONTENT_GB)
        add_evidence(found, &evidence);
    return content != CONTENT_OTHER || (has_short_way && short_way_take_udp(frame, &packet, found, tree));
}
