#include "report/command/reading.h"

#include "base/octets.h"

#include <epan/stat_tap_ui.h>
#include <epan/tap.h>
#include <wiretap/wtap.h>

#define OPTION "gmm_rau,reading"
#define PROGRESS_STEP 2048

static struct {
    uint64_t frames, unseen;
    uint64_t dissections;
    bool shows_progress;
    int encapsulation; /* of the last packet */
    bool last_was_seen;
} reading;

void reading_see_frame(void)
{
    reading.last_was_seen = true;
    if (reading.shows_progress && ++reading.dissections % PROGRESS_STEP == 0) {
        printf("gmm_rau progress: %" PRIu64 "\n", reading.dissections);
        fflush(stdout);
    }
}

/* Wireshark taps a frame also where it calls no postdissector. */
static tap_packet_status after_frame(void *listener G_GNUC_UNUSED, packet_info *pinfo,
                                     epan_dissect_t *edt G_GNUC_UNUSED, const void *data G_GNUC_UNUSED,
                                     tap_flags_t flags G_GNUC_UNUSED)
{
    reading.frames++;
    if (pinfo->rec->rec_type == REC_TYPE_PACKET) {
        reading.unseen += !reading.last_was_seen;
        reading.encapsulation = frame_encapsulation(pinfo);
    }
    reading.last_was_seen = false;
    return TAP_PACKET_DONT_REDRAW;
}

static void print(void *listener G_GNUC_UNUSED)
{
    fprintf(stderr, "gmm_rau read: %" PRIu64 " %" PRIu64 " %s\n", reading.frames, reading.unseen,
            wtap_encap_name(reading.encapsulation));
}

static stat_init_result start(const char *argument, void *user_data G_GNUC_UNUSED)
{
    reading.shows_progress = g_str_equal(argument, OPTION ",progress");
    STAT_INIT_RETURN(
        !register_tap_listener("frame", &reading, NULL, TL_REQUIRES_ERROR_PACKETS, NULL, after_frame, print, NULL));
}

void reading_register(void)
{
    static stat_tap_ui ui = {.group = REGISTER_STAT_GROUP_GENERIC, .cli_string = OPTION, .tap_init_cb = start};
    register_stat_tap_ui(&ui, NULL);
}
