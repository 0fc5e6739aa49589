#include "pipeline/pipeline.h"

#include "base/numbering.h"
#include "carrier/priming.h"
#include "carrier/second_look.h"
#include "order/order.h"
#include "pipeline/intake.h"
#include "pipeline/session.h"
#include "pipeline/skimming.h"
#include "report/command/parts.h"
#include "report/options.h"
#include "rules/verdict.h"
#include "view/air_frames.h"
#include "view/view.h"

#include <epan/proto_data.h>

#define SHOWN_KEY 0

static void show(packet_info *pinfo, proto_tree *tree, const event_t *event, tvbuff_t *tvb)
{
    const finding_t *findings = verdict_on_event(event, pinfo->pool);
    const root_cause_t *cause = tree && bears_result(event) ? verdict_on_cause(event->procedure, pinfo->pool) : NULL;
    view_event(pinfo, tree, event, (verdict_t){findings, cause}, tvb);
    if (!event->is_sketch)
        reports_queue(pinfo, event, findings);
}

/* Wireshark tells no plugin that its first pass is over, but the next one shows it. */
static frame_events_t revisit(const packet_info *pinfo)
{
    order_flush();
    return events_of_frame(frame_number(pinfo));
}

int pipeline_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    session_see_frame(pinfo);
    if (session_take_tick(pinfo) || parts_is_padding(pinfo))
        return 0;
    if (!skimming_has_frame())
        second_look(tvb, pinfo, tree);
    /* The fields that the carriers read exist only on the first pass. */
    bool is_new = !PINFO_FD_VISITED(pinfo);
    if (is_new)
        intake_begin_frame(pinfo);
    frame_events_t frame =
        is_new ? intake_take_sightings(pinfo, skimming_or_full_sightings(pinfo, tree, intake_traced_ue()))
               : revisit(pinfo);
    bool shows = false;
    air_frames_show(pinfo, tree);
    for (size_t i = 0; i < frame.count; i++) {
        if (frame.events[i]->at.frame == frame_number(pinfo) && !frame.events[i]->direct) {
            show(pinfo, tree, frame.events[i], NULL);
            shows = true;
        }
    }
    if (is_new && intake_holds_frame())
        reports_queue(pinfo, NULL, NULL);
    priming_end_frame(pinfo, tree);
    return shows ? (int)tvb_captured_length(tvb) : 0;
}

/* A frame may hand over several messages. Later passes find each one's event by counting the calls. */
static const event_t *next_direct_event(packet_info *pinfo, tvbuff_t *tvb)
{
    frame_events_t frame = revisit(pinfo);
    size_t next = GPOINTER_TO_SIZE(p_get_proto_data(pinfo->pool, pinfo, proto_gmm_rau, SHOWN_KEY));
    while (next < frame.count && !frame.events[next]->direct)
        next++;
    if (next >= frame.count || frame.events[next]->octets.offset != (uint32_t)tvb_raw_offset(tvb))
        return NULL;
    p_add_proto_data(pinfo->pool, pinfo, proto_gmm_rau, SHOWN_KEY, GSIZE_TO_POINTER(next + 1));
    return frame.events[next];
}

int pipeline_message(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    const event_t *event = NULL;
    if (PINFO_FD_VISITED(pinfo)) {
        event = next_direct_event(pinfo, tvb);
    } else if (!pinfo->flags.in_error_pkt) {
        sightings_t found = {.pinfo = pinfo};
        carrier_t carrier = carrier_from_addresses(pinfo);
        carrier.direct = true;
        intake_begin_frame(pinfo);
        carrier.session = intake_traced_ue().session;
        carrier.imsi = intake_traced_ue().imsi;
        sighting_add_message(&found, &carrier, tvb);
        const frame_events_t taken = intake_take_sightings(pinfo, found.first);
        event = taken.count > 0 && taken.events[0]->direct ? taken.events[0] : NULL;
    }
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "GMM-RAU");
    col_clear(pinfo->cinfo, COL_INFO);
    if (!event || !is_update(event))
        view_with_builtin(pinfo, tree, tvb);
    if (event)
        show(pinfo, tree, event, tvb);
    col_set_fence(pinfo->cinfo, COL_INFO);
    return (int)tvb_captured_length(tvb);
}
