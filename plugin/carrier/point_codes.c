#include "carrier/point_codes.h"

#include <epan/dissectors/packet-mtp3.h>
#include <epan/prefs-int.h>
#include <epan/prefs.h>

#define TABLE "mtp3.service_indicator"
#define NATIONAL_ADDRESS 0x80

/* The service information octet and the routing label. */
static const int header_lengths[] = {
    [ITU_STANDARD] = 5, [ANSI_STANDARD] = 8, [CHINESE_ITU_STANDARD] = 8, [JAPAN_STANDARD] = 6};

/* ITU-T Q.713 4, by message type: the octets before its pointers, its variable parts, and whether it may have options.
 */
typedef struct {
    uint8_t fixed, variable;
    bool has_options, has_address;
} layout_t;

static const layout_t layouts[] = {
    [0x01] = {5, 1, true, true},  [0x02] = {8, 0, true, false},  [0x03] = {5, 0, true, false},
    [0x04] = {8, 0, true, false}, [0x05] = {7, 0, false, false}, [0x06] = {5, 1, false, false},
    [0x09] = {2, 3, false, true}, [0x0A] = {2, 3, false, true},  [0x11] = {3, 3, true, true},
    [0x12] = {3, 3, true, true}};

static dissector_handle_t sccp, mtp3;
static pref_t *preference;
static int users_standard; /* while the frame has another; else 0 */
static bool is_redoing;

/* The layout of the SCCP message at that offset, if its parts follow each other to the last octet. */
static const layout_t *sccp_at(tvbuff_t *tvb, int start)
{
    unsigned type = tvb_bytes_exist(tvb, start, 1) ? tvb_get_uint8(tvb, start) : 0;
    const layout_t *layout = &layouts[type < G_N_ELEMENTS(layouts) ? type : 0];
    int pointer = start + layout->fixed;
    int end = pointer + layout->variable + layout->has_options;
    if (!layout->fixed || !tvb_bytes_exist(tvb, start, end - start))
        return NULL;
    for (int i = 0; i < layout->variable; i++, pointer++) {
        int part = pointer + tvb_get_uint8(tvb, pointer);
        if (part != end || !tvb_bytes_exist(tvb, part, 1))
            return NULL;
        end += 1 + tvb_get_uint8(tvb, part);
    }
    if (layout->has_options && tvb_get_uint8(tvb, pointer)) {
        int first = pointer + tvb_get_uint8(tvb, pointer);
        int option = first;
        while (tvb_bytes_exist(tvb, option, 2) && tvb_get_uint8(tvb, option))
            option += 2 + tvb_get_uint8(tvb, option + 1);
        if (!tvb_bytes_exist(tvb, option, 1) || tvb_get_uint8(tvb, option))
            return NULL;
        end += option + 1 - first;
    }
    return end == (int)tvb_reported_length(tvb) ? layout : NULL;
}

/* 0 if none fits. The two with 24 bits differ only in their SCCP addresses. */
static int fitting_standard(tvbuff_t *tvb)
{
    static const int standards[] = {ITU_STANDARD, CHINESE_ITU_STANDARD, JAPAN_STANDARD};
    FOR_EACH (int, standard, standards) {
        const layout_t *layout = sccp_at(tvb, header_lengths[*standard]);
        if (!layout)
            continue;
        int pointer = header_lengths[*standard] + layout->fixed;
        int indicator = layout->has_address ? pointer + tvb_get_uint8(tvb, pointer) + 1 : ABSENT;
        bool is_ansi = *standard == CHINESE_ITU_STANDARD && indicator != ABSENT && tvb_bytes_exist(tvb, indicator, 1) &&
                       tvb_get_uint8(tvb, indicator) & NATIONAL_ADDRESS;
        return is_ansi ? ANSI_STANDARD : *standard;
    }
    return 0;
}

bool is_mtp3_with_sccp(tvbuff_t *tvb)
{
    return tvb_bytes_exist(tvb, 0, 1) && (tvb_get_uint8(tvb, 0) & 0xF) == MTP_SI_SCCP && fitting_standard(tvb);
}

/* Not before the frame ends, since the outer MTP3 leaves the standard as the inner one has found it. */
static callback_bool restore_standard(wmem_allocator_t *pool G_GNUC_UNUSED, wmem_cb_event_t event G_GNUC_UNUSED,
                                      void *data G_GNUC_UNUSED)
{
    prefs_set_enum_value(preference, users_standard, pref_current);
    users_standard = 0;
    is_redoing = false;
    return false;
}

/* The whole MTP3 message, if Wireshark's dissector has cut `payload` from it at a wrong place. Else NULL. */
static tvbuff_t *miscut_message(tvbuff_t *payload, const packet_info *pinfo)
{
    int standard = prefs_get_enum_value(preference, pref_current);
    int header = standard > 0 && standard < (int)G_N_ELEMENTS(header_lengths) ? header_lengths[standard] : 0;
    const wmem_list_frame_t *last = wmem_list_tail(pinfo->layers);
    if (!last || GPOINTER_TO_INT(wmem_list_frame_data(last)) != dissector_handle_get_protocol_index(mtp3) ||
        sccp_at(payload, 0) || !header || tvb_raw_offset(payload) < header ||
        !proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau)))
        return NULL;
    tvbuff_t *whole = tvb_new_subset_length(tvb_get_ds_tvb(payload), tvb_raw_offset(payload) - header,
                                            header + (int)tvb_reported_length(payload));
    return is_mtp3_with_sccp(whole) ? whole : NULL;
}

static int before_sccp(tvbuff_t *payload, packet_info *pinfo, proto_tree *tree, void *data)
{
    tvbuff_t *whole = is_redoing ? NULL : miscut_message(payload, pinfo);
    if (!whole)
        return call_dissector_only(sccp, payload, pinfo, tree, data);
    if (!users_standard) {
        users_standard = prefs_get_enum_value(preference, pref_current);
        wmem_register_callback(pinfo->pool, restore_standard, NULL);
    }
    prefs_set_enum_value(preference, fitting_standard(whole), pref_current);
    is_redoing = true;
    call_dissector(mtp3, whole, pinfo, tree);
    is_redoing = false;
    return (int)tvb_captured_length(payload);
}

void point_codes_register(void)
{
    module_t *module = prefs_find_module("mtp3");
    preference = module ? prefs_find_preference(module, "standard") : NULL;
    mtp3 = find_dissector("mtp3");
    sccp = mtp3 ? dissector_get_uint_handle(find_dissector_table(TABLE), MTP_SI_SCCP) : NULL;
    /* With no protocol, it adds no layer. */
    if (preference && sccp)
        dissector_add_uint(TABLE, MTP_SI_SCCP, create_dissector_handle(before_sccp, -1));
}
