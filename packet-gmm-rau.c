/* GPRS Routing Area Update (3GPP TS 24.008): registration.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "base/settings.h"
#include "carrier/heuristics.h"
#include "carrier/layers.h"
#include "carrier/point_codes.h"
#include "carrier/second_look.h"
#include "carrier/trace_file.h"
#include "cipher/keys.h"
#include "pipeline/pipeline.h"
#include "pipeline/session.h"
#include "report/command/reading.h"
#include "report/options.h"
#include "report/windows/refilter.h"
#include "view/view.h"

#include <gmodule.h>

int proto_gmm_rau = UNREGISTERED;
static dissector_handle_t named_handle, post_handle;

static int dissect_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    reading_see_frame();
    refilter_see_frame(pinfo);
    return pipeline_frame(tvb, pinfo, tree, data);
}

static void proto_register_gmm_rau(void)
{
    proto_gmm_rau = proto_register_protocol("GPRS Routing Area Update", "GMM-RAU", "gmm_rau");
    named_handle = register_dissector("gmm_rau", pipeline_message, proto_gmm_rau);
    post_handle = register_dissector("gmm_rau.post", dissect_frame, proto_gmm_rau);
    register_postdissector(post_handle);
    session_register();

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
    point_codes_register();
    second_look_register();
    trace_file_register();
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
