#include "pipeline/skimming.h"

#include "base/octets.h"
#include "base/settings.h"
#include "carrier/frame.h"
#include "carrier/packet.h"
#include "carrier/skim/short_way.h"
#include "carrier/skim/skim.h"
#include "facts/capture.h"
#include "facts/frame_list.h"
#include "report/command/parts.h"

#include <wiretap/wtap.h>

#define TABLE "wtap_encap"

static dissector_handle_t hook;
static wmem_map_t *originals; /* by encapsulation */
static struct {
    bool is_skimmed;
    sighting_t *sightings;
} frame;

static int look_first(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    sightings_t found = {.pinfo = pinfo};
    if (parts_is_padding(pinfo))
        return 1;
    /* Only Wireshark tells which frames a packet is reassembled from. */
    frame.is_skimmed = skim_frame(tvb, &found, tree, frame_list_is_kept());
    frame.sightings = found.first;
    if (!frame.is_skimmed)
        return call_dissector_only(wmem_map_lookup(originals, GINT_TO_POINTER(frame_encapsulation(pinfo))), tvb, pinfo,
                                   tree, data);
    frame.is_skimmed = !PINFO_FD_VISITED(pinfo);
    col_set_str(pinfo->cinfo, COL_INFO, "Not dissected (gmm_rau.skip_user_data)");
    return (int)tvb_captured_length(tvb);
}

void skimming_apply(void)
{
    frame.is_skimmed = false;
    skim_begin_session();
    if (!hook) {
        /* With no protocol, it adds no layer to the frames that it passes on. */
        hook = create_dissector_handle(look_first, -1);
        originals = wmem_map_new(wmem_epan_scope(), g_direct_hash, g_direct_equal);
    }
    bool wanted = settings.skip_user_data && proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau));
    for (const int *kind = packet_encapsulations; *kind != WTAP_ENCAP_UNKNOWN; kind++) {
        dissector_handle_t present = dissector_get_uint_handle(find_dissector_table(TABLE), (uint32_t)*kind);
        if (wanted && present && present != hook) {
            wmem_map_insert(originals, GINT_TO_POINTER(*kind), present);
            dissector_add_uint(TABLE, (uint32_t)*kind, hook);
        } else if (!wanted && present == hook) {
            dissector_add_uint(TABLE, (uint32_t)*kind, wmem_map_lookup(originals, GINT_TO_POINTER(*kind)));
        }
    }
}

sighting_t *skimming_or_full_sightings(packet_info *pinfo, proto_tree *tree, traced_ue_t ue)
{
    if (frame.is_skimmed) {
        frame.is_skimmed = false;
        for (int protocol; (protocol = short_way_next_layer());)
            capture_take_protocol(protocol);
        return frame.sightings;
    }
    sighting_t *first = tree ? frame_sightings(pinfo, tree, ue) : NULL;
    for (const sighting_t *sighting = first; sighting && settings.skip_user_data; sighting = sighting->next)
        if (sighting->kind == SIGHTING_NS)
            skim_learn_gb(&sighting->carrier);
    return first;
}

bool skimming_has_frame(void)
{
    return frame.is_skimmed;
}
