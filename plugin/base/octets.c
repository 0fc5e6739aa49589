#include "base/octets.h"

#include <wiretap/wtap.h>

tvbuff_t *frame_octets(const packet_info *pinfo)
{
    return get_data_source_tvb(g_slist_nth_data(pinfo->data_src, 0));
}

int frame_encapsulation(const packet_info *pinfo)
{
    return pinfo->rec->rec_type == REC_TYPE_PACKET ? pinfo->rec->rec_header.packet_header.pkt_encap
                                                   : WTAP_ENCAP_UNKNOWN;
}

bool frame_is_snapped(const packet_info *pinfo)
{
    return pinfo->fd->cap_len < pinfo->fd->pkt_len;
}

int layer_index(layer_name_t *protocol)
{
    if (!protocol->index)
        protocol->index = proto_get_id_by_filter_name(protocol->name);
    return protocol->index;
}

bool frame_has_protocol(const packet_info *pinfo, layer_name_t *protocol)
{
    return wmem_list_find(pinfo->layers, GINT_TO_POINTER(layer_index(protocol)));
}

octets_t octets_of(tvbuff_t *tvb)
{
    return (octets_t){
        .offset = (uint32_t)tvb_raw_offset(tvb),
        .captured = (uint16_t)MIN(tvb_captured_length(tvb), UINT16_MAX),
        .reported = (uint16_t)MIN(tvb_reported_length(tvb), UINT16_MAX),
    };
}

static bool holds(tvbuff_t *source, const octets_t *octets, const uint8_t *copy)
{
    return tvb_bytes_exist(source, (int)octets->offset, octets->captured) &&
           (!copy || tvb_memeql(source, (int)octets->offset, copy, octets->captured) == 0);
}

tvbuff_t *octets_find(const octets_t *octets, const uint8_t *copy, packet_info *pinfo, bool deciphered)
{
    for (const GSList *entry = pinfo->data_src; entry && !deciphered; entry = entry->next) {
        tvbuff_t *source = get_data_source_tvb(entry->data);
        if (holds(source, octets, copy))
            return tvb_new_subset_length_caplen(source, (int)octets->offset, octets->captured, octets->reported);
    }
    if (!copy)
        return NULL;
    tvbuff_t *tvb = tvb_new_child_real_data(frame_octets(pinfo), copy, octets->captured, octets->reported);
    add_new_data_source(pinfo, tvb, deciphered ? "Deciphered LLC" : "GMM message");
    return tvb;
}
