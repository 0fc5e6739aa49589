/* GPRS Routing Area Update (3GPP TS 24.008): registration and the two ways in.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "base/settings.h"
#include "carrier/frame.h"
#include "carrier/heuristics.h"
#include "carrier/layers.h"
#include "cipher/keys.h"
#include "intake.h"
#include "report/report.h"
#include "track/census.h"
#include "track/events.h"
#include "track/tracker.h"
#include "view/view.h"

#include <epan/proto_data.h>
#include <gmodule.h>

#define SHOWN_KEY 0

int proto_gmm_rau = UNREGISTERED;
static dissector_handle_t named_handle, post_handle;

/* A frame may hand over several messages. Later passes find each one's event by counting the calls. */
static event_t *next_direct_event(packet_info *pinfo, tvbuff_t *tvb)
{
    frame_events_t frame = events_of_frame(pinfo->num);
    size_t next = GPOINTER_TO_SIZE(p_get_proto_data(pinfo->pool, pinfo, proto_gmm_rau, SHOWN_KEY));
    while (next < frame.count && !frame.events[next]->direct)
        next++;
    if (next >= frame.count || frame.events[next]->octets.offset != (uint32_t)tvb_raw_offset(tvb))
        return NULL;
    p_add_proto_data(pinfo->pool, pinfo, proto_gmm_rau, SHOWN_KEY, GSIZE_TO_POINTER(next + 1));
    return frame.events[next];
}

/* The named dissector, for bare messages. */
static int dissect_message(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    event_t *event = NULL;
    if (PINFO_FD_VISITED(pinfo)) {
        event = next_direct_event(pinfo, tvb);
    } else if (!pinfo->flags.in_error_pkt) {
        carrier_t carrier = carrier_from_addresses(pinfo);
        carrier.direct = true;
        events_begin_frame(pinfo);
        event = intake_message(pinfo, &carrier, tvb);
    }
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "GMM-RAU");
    col_clear(pinfo->cinfo, COL_INFO);
    if (!event || !is_update(event))
        view_with_builtin(pinfo, tree, tvb);
    if (event) {
        view_event(pinfo, tree, event, tvb);
        reports_queue(pinfo, event);
    }
    col_set_fence(pinfo->cinfo, COL_INFO);
    return (int)tvb_captured_length(tvb);
}

/* The postdissector, for every carrier that Wireshark knows. The fields that it wants exist only on the first pass. */
static int dissect_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    if (!PINFO_FD_VISITED(pinfo)) {
        events_begin_frame(pinfo);
        census_take_frame(pinfo);
        for (const sighting_t *each = tree ? frame_sightings(pinfo, tree) : NULL; each; each = each->next)
            intake_sighting(pinfo, each);
    }
    frame_events_t frame = events_of_frame(pinfo->num);
    for (size_t i = 0; i < frame.count; i++) {
        if (!frame.events[i]->direct) {
            view_event(pinfo, tree, frame.events[i], NULL);
            reports_queue(pinfo, frame.events[i]);
        }
    }
    return frame.count > 0 ? (int)tvb_captured_length(tvb) : 0;
}

static void start_file(void)
{
    tracker_start();
    keys_load();
}

static void proto_register_gmm_rau(void)
{
    proto_gmm_rau = proto_register_protocol("GPRS Routing Area Update", "GMM-RAU", "gmm_rau");
    named_handle = register_dissector("gmm_rau", dissect_message, proto_gmm_rau);
    post_handle = register_dissector("gmm_rau.post", dissect_frame, proto_gmm_rau);
    register_postdissector(post_handle);
    register_init_routine(start_file);
    register_cleanup_routine(selections_flush_all);

    module_t *preferences = prefs_register_protocol(proto_gmm_rau, NULL);
    settings_register(preferences);
    keys_register(preferences);
    view_register();
    reports_register();
}

static void proto_reg_handoff_gmm_rau(void)
{
    layers_want(post_handle);
    view_handoff();
    heuristics_register(named_handle);
    dissector_add_for_decode_as("udp.port", named_handle);
}

G_MODULE_EXPORT const char plugin_version[] = GMM_RAU_VERSION;
G_MODULE_EXPORT const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
G_MODULE_EXPORT const int plugin_want_minor = WIRESHARK_VERSION_MINOR;
G_MODULE_EXPORT void plugin_register(void);

void plugin_register(void)
{
    static const proto_plugin plugin = {proto_register_gmm_rau, proto_reg_handoff_gmm_rau};
    proto_register_plugin(&plugin);
}

#ifdef PLUGIN_DESCRIPTION
G_MODULE_EXPORT uint32_t plugin_describe(void);

uint32_t plugin_describe(void)
{
    return PLUGIN_DESCRIPTION;
}
#endif
