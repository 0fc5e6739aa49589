#include "start.h"

#include <epan/prefs.h>
#include <wiretap/wtap.h>
#include <wsutil/filesystem.h>
#include <wsutil/privileges.h>
#include <wsutil/report_message.h>

void plugin_register(void);

static void fail(const char *format, va_list arguments)
{
    vfprintf(stderr, format, arguments);
    abort();
}

void start_epan(const char *program)
{
    static const struct report_message_routines routines = {.vreport_failure = fail, .vreport_warning = fail};
    g_setenv("WIRESHARK_DEBUG_WMEM_OVERRIDE", "simple", true); /* so that ASan sees each allocation */
    init_process_policies();
    g_free(configuration_init(program, NULL));
    init_report_message("fuzz", &routines);
    wtap_init(false);
    plugin_register();
    if (!epan_init(NULL, NULL, false))
        abort();
    epan_load_settings();
}

static const nstime_t *no_time(struct packet_provider_data *provider G_GNUC_UNUSED, uint32_t frame G_GNUC_UNUSED)
{
    static const nstime_t zero;
    return &zero;
}

epan_t *start_session(void)
{
    static const struct packet_provider_funcs provider = {.get_frame_ts = no_time};
    return epan_new(NULL, &provider);
}

static void inspect(proto_node *node, void *unused)
{
    field_info *info = PNODE_FINFO(node);
    char label[ITEM_LABEL_LENGTH];
    if (g_str_has_prefix(info->hfinfo->abbrev, "gmm_rau."))
        proto_item_fill_label(info, label);
    if (g_str_has_prefix(info->hfinfo->abbrev, "_ws.") && info->rep && strstr(info->rep->representation, "GMM-RAU"))
        g_error("%s", info->rep->representation);
    proto_tree_children_foreach(node, inspect, unused);
}

void inspect_tree(proto_tree *tree)
{
    proto_tree_children_foreach(tree, inspect, NULL);
}
