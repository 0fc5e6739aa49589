#include "carrier/point_codes.h"

#include "carrier/sccp.h"

#include <epan/dissectors/packet-mtp3.h>
#include <epan/prefs-int.h>
#include <epan/prefs.h>

#define TABLE "mtp3.service_indicator"
#define NATIONAL_ADDRESS 0x80

/* The service information octet and the routing label. */
static const int header_lengths[] = {
    [ITU_STANDARD] = 5, [ANSI_STANDARD] = 8, [CHINESE_ITU_STANDARD] = 8, [JAPAN_STANDARD] = 6};

static dissector_handle_t sccp, mtp3;
static pref_t *preference;
static int users_standard; /* while the frame has another; else 0 */
static bool is_redoing;

/* 0 if none fits. The two with 24 bits differ only in their SCCP addresses. */
static int fitting_standard(tvbuff_t *tvb)
{
    static const int standards[] = {ITU_STANDARD, CHINESE_ITU_STANDARD, JAPAN_STANDARD};
    sccp_message_t message;
    FOR_EACH (int, standard, standards)
        if (sccp_read(tvb, header_lengths[*standard], &message))
            return *standard == CHINESE_ITU_STANDARD && message.called_indicator & NATIONAL_ADDRESS ? ANSI_STANDARD
                                                                                                    : *standard;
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
        sccp_read(payload, 0, &(sccp_message_t){0}) || !header || tvb_raw_offset(payload) < header ||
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
