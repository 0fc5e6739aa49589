#include "carrier/skim/short_way.h"

#include "base/settings.h"
#include "carrier/skim/ports.h"

#include <epan/prefs-int.h>
#include <epan/uat-int.h>

#define G_PDU 0xFF
#define NAS_IN_RANAP "ranap.nas_pdu"
#define KEY_OF_NAS 1

static layer_name_t dtap = {.name = "gsm_a.dtap"};
static dissector_table_t udp_ports;
static bool is_open;
static struct {
    int layers[8];
    unsigned count;
} spared;

static pref_t *find_preference(const char *module, const char *name)
{
    module_t *found = prefs_find_module(module);
    return found ? prefs_find_preference(found, name) : NULL;
}

int wiresharks_preference(const char *module, const char *name)
{
    pref_t *preference = find_preference(module, name);
    if (!preference)
        return 0;
    return prefs_get_type(preference) == PREF_BOOL ? prefs_get_bool_value(preference, pref_current)
                                                   : prefs_get_enum_value(preference, pref_current);
}

bool wiresharks_table_has_rows(const char *module, const char *name)
{
    pref_t *preference = find_preference(module, name);
    return preference && prefs_get_uat_value(preference)->raw_data->len > 0;
}

static bool lower_layers_are_as_usual(void)
{
    static const char *const protocols[] = {"eth", "ip", "ipv6", "udp", "sctp", "m3ua", "sccp", "ranap", "gsm_a.dtap"};
    static const char *const preferences[][2] = {{"udp", "try_heuristic_first"},
                                                 {"sctp", "try_heuristic_first"},
                                                 {"sctp", "ulp_dissection"},
                                                 {"m3ua", "version"},
                                                 {"mtp3", "heuristic_standard"}};
    bool are = true;
    for (size_t i = 0; i < G_N_ELEMENTS(protocols); i++)
        are &= proto_is_protocol_enabled(find_protocol_by_id(proto_get_id_by_filter_name(protocols[i])));
    for (size_t i = 0; i < G_N_ELEMENTS(preferences); i++) {
        pref_t *preference = find_preference(preferences[i][0], preferences[i][1]);
        are &= !preference || prefs_pref_is_default(preference);
    }
    return are;
}

/* The plugin decodes the message itself, and only needs to be shown where it is. */
static int point_at_nas(tvbuff_t *tvb, packet_info *pinfo G_GNUC_UNUSED, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    proto_tree_add_item(tree, layer_index(&dtap), tvb, 0, -1, ENC_NA);
    return (int)tvb_captured_length(tvb);
}

void short_way_start(void)
{
    static dissector_handle_t pointer;
    static dissector_handle_t original;
    udp_ports = find_dissector_table("udp.port");
    is_open = settings.skip_user_data && settings.skip_lower_layers &&
              proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau)) && lower_layers_are_as_usual();
    if (is_open && !pointer) {
        pointer = create_dissector_handle(point_at_nas, -1);
        original = dissector_get_uint_handle(find_dissector_table(NAS_IN_RANAP), KEY_OF_NAS);
    }
    if (original)
        dissector_add_uint(NAS_IN_RANAP, KEY_OF_NAS, is_open ? pointer : original);
}

bool short_way_is_open(void)
{
    return is_open;
}

bool is_dissector_of(dissector_handle_t dissector, layer_name_t *protocol)
{
    return dissector && dissector_handle_get_protocol_index(dissector) == layer_index(protocol) &&
           proto_is_protocol_enabled(find_protocol_by_id(protocol->index));
}

walk_t short_way_begin(packet_info *pinfo, const ip_packet_t *packet, port_type type, tvbuff_t *frame)
{
    pinfo->src = pinfo->net_src = packet->from;
    pinfo->dst = pinfo->net_dst = packet->to;
    pinfo->ptype = type;
    pinfo->srcport = tvb_get_ntohs(frame, packet->payload);
    pinfo->destport = tvb_get_ntohs(frame, packet->payload + 2);
    return walk_begin(pinfo, (traced_ue_t){0});
}

void short_way_add_layer(int protocol)
{
    if (spared.count < G_N_ELEMENTS(spared.layers))
        spared.layers[spared.count++] = protocol;
}

int short_way_next_layer(void)
{
    return spared.count > 0 ? spared.layers[--spared.count] : 0;
}

bool short_way_take_udp(tvbuff_t *frame, const ip_packet_t *packet, sightings_t *found, proto_tree *tree)
{
    static layer_name_t gtp = {.name = "gtp"};
    static layer_name_t dns = {.name = "dns"};
    const int shortest = UDP_HEADER + 8;
    int start = packet->payload + UDP_HEADER;
    if (packet->length < shortest || frame_is_snapped(found->pinfo) ||
        !tvb_bytes_exist(frame, packet->payload, shortest) ||
        tvb_get_ntohs(frame, packet->payload + 4) != packet->length)
        return false;
    dissector_handle_t dissector = first_dissector(udp_ports, tvb_get_ntohs(frame, packet->payload),
                                                   tvb_get_ntohs(frame, packet->payload + 2), NULL, 0);
    unsigned version = tvb_get_uint8(frame, start) >> 5;
    bool is_control =
        is_dissector_of(dissector, &gtp) && (version == 1 || version == 2) && tvb_get_uint8(frame, start + 1) != G_PDU;
    if (!is_control && !is_dissector_of(dissector, &dns))
        return false;
    if (PINFO_FD_VISITED(found->pinfo))
        return true;
    walk_t walk = short_way_begin(found->pinfo, packet, PT_UDP, frame);
    walk_take_payload(&walk, dissector, tvb_new_subset_length(frame, start, packet->length - UDP_HEADER), tree);
    *found = walk.found;
    return true;
}
