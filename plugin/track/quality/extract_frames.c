#include "track/quality/extract_frames.h"

#include "base/lasting.h"
#include "facts/frame_list.h"
#include "track/identity/connection.h"
#include "track/identity/identify.h"
#include "track/legs/leg_ties.h"
#include "track/recent.h"

/* The frames of connections that have no MS yet, by the key of their first end. */
static recent_t unowned;
/* For each MS, a digest of its last user data in each direction. */
static wmem_map_t *last_data[2];

void extract_frames_start(void)
{
    unowned = recent_new(LONGEST_UPDATE);
    for (size_t i = 0; i < G_N_ELEMENTS(last_data); i++)
        last_data[i] = wmem_map_new(lasting_scope(), g_direct_hash, g_direct_equal);
}

static void add(const ms_t *ms, uint32_t frame)
{
    if (ms && frame)
        frame_list_add((listed_frame_t){.frame = frame, .subscriber = ms_subscriber(ms)});
}

/* Of user data, only the first after each message, and the first with another TLLI or cell, shows anything. */
static bool shows_news(ms_t *ms, const carrier_t *carrier)
{
    const uint64_t state[] = {ms->last_event, carrier->tlli, carrier->old_tlli, carrier->cell,
                              (uint64_t)carrier->cell_id};
    void *digest = GUINT_TO_POINTER(digest_add(DIGEST_START, state, sizeof state));
    return wmem_map_insert(last_data[carrier->direction == DOWNLINK], ms, digest) != digest;
}

static void take_connection(const connection_t *connection, uint32_t frame)
{
    if (!connection->ms) {
        *(uint32_t *)recent_add(&unowned, connection->ends[0].key, sizeof frame) = frame;
        return;
    }
    add(connection->ms, frame);
    for (int end = 0; end < 2; end++) {
        FOR_EACH_RECENT (uint32_t, earlier, &unowned, connection->ends[end].key) {
            add(connection->ms, *earlier);
            *earlier = 0;
        }
    }
}

static void take_sighting(const sighting_t *sighting, moment_t at)
{
    const carrier_t *carrier = &sighting->carrier;
    const connection_t *connection = carrier->naming == NAMED_BY_CONNECTION ? connection_find(carrier) : NULL;
    if (sighting->kind == SIGHTING_LEG) {
        imsi_t imsi = sighting->leg->imsi
                          ? sighting->leg->imsi
                          : ties_stray_owner(&(leg_pdu_t){.at = at, .carrier = carrier, .message = sighting->leg});
        add(ms_by_imsi(imsi), at.frame);
    } else if (connection) {
        take_connection(connection, at.frame);
    } else if (sighting->kind != SIGHTING_NS && sighting->kind != SIGHTING_SCTP) {
        ms_t *ms = identify_by_carrier(carrier);
        ms = ms ? ms : ms_by_imsi(carrier->imsi);
        if (ms && (carrier->llc_purpose != LLC_FOR_USER_DATA || shows_news(ms, carrier)))
            add(ms, at.frame);
    }
}

void extract_frames_take_frame(const frame_t *frame)
{
    if (!frame_list_is_kept())
        return;
    if (clock_shift() || frame->follows_step || frame->ue.session)
        frame_list_add_note((frame_note_t){frame->number, frame->ue.session, clock_shift(), clock_now(), frame->ue.imsi,
                                           frame->follows_step});
    for (const sighting_t *sighting = frame->first; sighting; sighting = sighting->next)
        take_sighting(sighting, moment_now());
    for (const uint32_t *fragment = frame->fragments; fragment && *fragment; fragment++)
        frame_list_add((listed_frame_t){*fragment, frame->number, NULL});
}
