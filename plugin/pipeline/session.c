#include "pipeline/session.h"

#include "base/lasting.h"
#include "base/numbering.h"
#include "base/settings.h"
#include "base/zone.h"
#include "carrier/heuristics.h"
#include "carrier/priming.h"
#include "carrier/skim/skim.h"
#include "cipher/keys.h"
#include "facts/capture.h"
#include "facts/gaps.h"
#include "naming/given_names.h"
#include "pipeline/intake.h"
#include "pipeline/skimming.h"
#include "report/choice.h"
#include "report/command/parts.h"
#include "report/options.h"
#include "report/selection.h"

#include <epan/tap.h>

/* Past this, a stream starts afresh at the next reset, before its frame numbers wrap. */
#define LAST_FRAME_TO_GO_ON UINT32_C(0xF0000000)

static struct {
    uint32_t last_seen, last_read; /* by the plugin and by tshark, in this session */
    bool last_was_new;
    bool is_single_pass; /* only then is a new frame tapped */
    bool goes_on;        /* into the next session */
} session;

static bool is_stream(void)
{
    return settings.stream && session.is_single_pass;
}

void session_see_frame(const packet_info *pinfo)
{
    session.last_seen = pinfo->num;
    session.last_was_new = !PINFO_FD_VISITED(pinfo);
}

bool session_take_tick(const packet_info *pinfo)
{
    if (!is_stream() || pinfo->fd->pkt_len > 0)
        return false;
    frames_before_session--;
    intake_take_tick(pinfo);
    return true;
}

/* Where a frame has too many layers, Wireshark calls no postdissector, but it still taps the frame. */
static tap_packet_status after_frame(void *listener G_GNUC_UNUSED, packet_info *pinfo,
                                     epan_dissect_t *edt G_GNUC_UNUSED, const void *data G_GNUC_UNUSED,
                                     tap_flags_t flags G_GNUC_UNUSED)
{
    session.last_read = pinfo->num;
    session.is_single_pass = session.last_was_new; /* by now every frame counts as visited */
    if (session.last_seen != pinfo->num && proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau)))
        capture_take_abandoned_frame(frame_number(pinfo));
    return TAP_PACKET_DONT_REDRAW;
}

/* Only for a report, since any listener makes tshark dissect what it would otherwise just copy. */
static void listen_to_frames(void)
{
    static bool listens;
    if (!listens)
        listens =
            !register_tap_listener("frame", &session, NULL, TL_REQUIRES_ERROR_PACKETS, NULL, after_frame, NULL, NULL);
}

static void start_afresh(void)
{
    frames_before_session = 0;
    session.is_single_pass = false;
    file_scope_restart();
    missing_times_clear();
    intake_start();
    skim_start();
    channels_start();
}

void session_begin_capture(void)
{
    start_afresh();
    heuristics_start();
    trace_file_start();
    missing_times_load();
    keys_load();
    given_names_load();
    zone_load();
    choice_load();
}

static void start(void)
{
    if (session.goes_on)
        frames_before_session += session.last_read;
    else
        session_begin_capture();
    session.last_seen = session.last_read = 0;
    priming_begin_session(proto_is_protocol_enabled(find_protocol_by_id(proto_gmm_rau)));
    skimming_apply();
}

static void end(void)
{
    priming_end_session();
    session.goes_on = is_stream() && frames_before_session + session.last_read < LAST_FRAME_TO_GO_ON;
    if (session.goes_on)
        return;
    selections_flush_all();
    if (session.last_read > 0)
        parts_end_session();
    start_afresh();
}

void session_register(void)
{
    register_init_routine(start);
    register_cleanup_routine(end);
    register_shutdown_routine(intake_stop);
    register_shutdown_routine(given_names_free);
    register_shutdown_routine(zone_free);
    register_shutdown_routine(trace_file_stop);
    register_shutdown_routine(choice_free);
    reports_on_start(listen_to_frames);
}
