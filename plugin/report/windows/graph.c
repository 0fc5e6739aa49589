#include "report/windows/graph.h"

#include "report/report.h"
#include "report/windows/graph_abi.h"
#include "view/names.h"

#include <epan/stat_tap_ui.h>
#include <wsutil/report_message.h>

#define ANY_ADDRESS "flow,gmm_rau,any"

static void set_node(address *place, const char *name)
{
    set_address(place, AT_STRINGZ, (int)strlen(name) + 1, name);
}

static char *comment_on(const event_t *event, const finding_t *findings)
{
    if (event->procedure)
        return g_strdup_printf("Procedure %u: %s", event->procedure->number, event_summary(event, findings).text);
    return g_strdup_printf("Subscriber %u: %s", event_subscriber(event)->number, event_summary(event, findings).text);
}

static tap_packet_status add_arrow(void *data, packet_info *pinfo, epan_dissect_t *edt G_GNUC_UNUSED,
                                   const void *record, tap_flags_t flags G_GNUC_UNUSED)
{
    graph_t *graph = data;
    const event_t *event = ((const tap_record_t *)record)->event;
    if (!event || !event_subscriber(event) || is_duplicate(event))
        return TAP_PACKET_DONT_REDRAW;
    packet_info between_roles = *pinfo;
    set_node(&between_roles.src, event_sender(event));
    set_node(&between_roles.dst, event_receiver(event));
    between_roles.net_src = between_roles.src;
    between_roles.net_dst = between_roles.dst;
    graph_arrow_t *arrow = sequence_analysis_create_sai_with_addresses(&between_roles, graph);
    sequence_analysis_use_color_filter(pinfo, arrow);

    arrow->frame = pinfo->num;
    arrow->label = g_strdup(event_short_name(event));
    arrow->comment = comment_on(event, ((const tap_record_t *)record)->findings);
    arrow->line_width = 1;
    arrow->shown = true;
    g_queue_push_tail(graph->arrows, arrow);
    return TAP_PACKET_REDRAW;
}

/* tshark's own flow option knows only the address types "standard" and "network". Here they draw the same. */
static stat_init_result start_with_any_address(const char *argument, void *user_data G_GNUC_UNUSED)
{
    char *standard = g_strconcat("flow,gmm_rau,standard", argument + strlen(ANY_ADDRESS), NULL);
    bool started = process_stat_cmd_arg(standard);
    g_free(standard);
    if (!started)
        report_failure("-z " ANY_ADDRESS " is for tshark. In Wireshark, open Statistics, Flow Graph");
    STAT_INIT_RETURN(started);
}

void graph_register(void)
{
    static stat_tap_ui any_address = {
        .group = REGISTER_STAT_GROUP_GENERIC, .cli_string = ANY_ADDRESS, .tap_init_cb = start_with_any_address};
    register_stat_tap_ui(&any_address, NULL);
    register_seq_analysis("gmm_rau", "GPRS Routing Area Updates", proto_gmm_rau, NULL, TL_REQUIRES_NOTHING, add_arrow);
}
