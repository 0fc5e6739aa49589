#include "pipeline/pipeline.h"

#include "base/numbering.h"
#include "base/settings.h"
#include "carrier/heuristics.h"
#include "carrier/marks.h"
#include "facts/context.h"
#include "facts/event_log.h"
#include "pipeline/intake.h"
#include "pipeline/session.h"
#include "pipeline/skimming.h"
#include "report/options.h"
#include "report/selection.h"
#include "rules/verdict.h"
#include "track/forgetting.h"
#include "track/settling.h"
#include "view/view.h"

#include <epan/proto_data.h>

#define SHOWN_KEY 0

static void show(packet_info *pinfo, proto_tree *tree, const event_t *event, tvbuff_t *tvb)
{
    const finding_t *findings = verdict_on_event(event, pinfo->pool);
    const root_cause_t *cause = tree && bears_result(event) ? verdict_on_cause(event->procedure, pinfo->pool) : NULL;
    view_event(pinfo, tree, event, (verdict_t){findings, cause}, tvb);
    reports_queue(pinfo, event, findings);
}

static void let_go(void)
{
    bool streams = settings.stream && selections_are_fed();
    if (streams)
        settling_run(&(farewell_t){selections_give_procedure, selections_give_event});
    forgetting_run(streams ? selections_forget_subscriber : NULL);
}

int pipeline_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data G_GNUC_UNUSED)
{
    session_see_frame(pinfo);
    if (session_take_tick(pinfo)) {
        let_go();
        return 0;
    }
    heuristics_try_frame_relay(tvb, pinfo, tree);
    /* The fields that the carriers read exist only on the first pass. */
    if (!PINFO_FD_VISITED(pinfo)) {
        intake_begin_frame(pinfo);
        let_go();
        intake_take_sightings(pinfo, skimming_or_full_sightings(pinfo, tree));
        context_end_frame();
    }
    frame_events_t frame = events_of_frame(frame_number(pinfo));
    for (size_t i = 0; i < frame.count; i++)
        if (!frame.events[i]->direct)
            show(pinfo, tree, frame.events[i], NULL);
    marks_end_frame(pinfo, tree);
    return frame.count > 0 ? (int)tvb_captured_length(tvb) : 0;
}

/* A frame may hand over several messages. Later passes find each one's event by counting the calls. */
static const event_t *next_direct_event(packet_info *pinfo, tvbuff_t *tvb)
{
    frame_events_t frame = events_of_frame(frame_number(pinfo));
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
    if (!PINFO_FD_VISITED(pinfo) && !pinfo->flags.in_error_pkt) {
        sightings_t found = {.pinfo = pinfo};
        carrier_t carrier = carrier_from_addresses(pinfo);
        carrier.direct = true;
        intake_begin_frame(pinfo);
        sighting_add_message(&found, &carrier, tvb);
        intake_take_sightings(pinfo, found.first);
    }
    const event_t *event = next_direct_event(pinfo, tvb);
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "GMM-RAU");
    col_clear(pinfo->cinfo, COL_INFO);
    if (!event || !is_update(event))
        view_with_builtin(pinfo, tree, tvb);
    if (event)
        show(pinfo, tree, event, tvb);
    col_set_fence(pinfo->cinfo, COL_INFO);
    return (int)tvb_captured_length(tvb);
}
