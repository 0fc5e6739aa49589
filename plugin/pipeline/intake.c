#include "pipeline/intake.h"

#include "base/numbering.h"
#include "base/settings.h"
#include "carrier/frame_head.h"
#include "cipher/keys.h"
#include "facts/capture.h"
#include "facts/context.h"
#include "facts/frame_list.h"
#include "order/order.h"
#include "report/selection.h"
#include "track/forgetting.h"
#include "track/quality/extract_frames.h"
#include "track/settling.h"
#include "track/tracker.h"
#include "track/update/radio_witness.h"

#include <wiretap/wtap.h>

/* The frame under way. A frame that a read filter drops leaves its number to the next, so the number will not do. */
static struct {
    frame_t head;
    int64_t file_offset;
    GSList *direct_offsets; /* of the messages that were handed to the named dissector */
    uint32_t last_taken;
    bool is_being_taken, is_held;
    bool is_packet; /* the time of any other record is no probe's */
} begun;

static void take_ciphered(const frame_t *frame, const sighting_t *sighting, wmem_allocator_t *scope)
{
    sighting_t opened = {.kind = SIGHTING_MESSAGE, .carrier = sighting->carrier};
    imsi_t imsi = 0;
    const char *why_not = NULL;
    cipher_t cipher = tracker_cipher(&opened.carrier, &imsi);
    tvbuff_t *plain = decipher(scope, &sighting->llc, opened.carrier.direction, imsi, &cipher, &why_not);
    imsi_t neighbour = plain || imsi ? 0 : tracker_cipher_of_neighbour(&opened.carrier, &cipher);
    if (neighbour) {
        plain = decipher(scope, &sighting->llc, UPLINK, neighbour, &cipher, &(const char *){NULL});
        opened.carrier.imsi = neighbour; /* its key opens no other's frame */
    }
    const key_counts_t keys = keys_counts();
    capture_set_key_use(keys.given > 0 ? keys.frames_closed : 0, keys.frames_opened);
    if (!plain) {
        track_ciphered(sighting, why_not);
        return;
    }
    tvbuff_t *information = llc_information(plain);
    opened.carrier.deciphered = true;
    opened.message = (sighted_message_t){.tvb = information, .place = octets_of(information)};
    sighting_read(&opened, scope);
    order_take_opened(frame, &opened);
    if (opened.message.nas)
        track_message(&opened, &cipher);
}

static void let_go(void)
{
    if (order_may_start_over())
        return;
    bool streams = settings.stream && selections_are_fed();
    if (streams) {
        settling_run(&(on_settled_t){selections_give_procedure, selections_give_event});
        selections_pass_time();
    }
    forgetting_run(streams ? selections_forget_subscriber : NULL);
}

static void take_frame(const frame_t *frame, wmem_allocator_t *scope)
{
    tracker_begin_frame(frame);
    if (frame->number != begun.last_taken) /* the taps have yet to see the events of its earlier parts */
        let_go();
    begun.last_taken = frame->number;
    uint32_t first_event = event_log_end();
    for (sighting_t *sighting = frame->first; sighting; sighting = sighting->next) {
        if (!sighting->carrier.direct)
            track_sighting(frame, sighting);
        if (sighting->kind == SIGHTING_CIPHERED)
            take_ciphered(frame, sighting, scope);
        else if (sighting->kind == SIGHTING_MESSAGE && sighting->message.nas)
            track_message(sighting, NULL);
    }
    if (radio_witness_is_news())
        order_ask_to_start_over();
    extract_frames_take_frame(frame);
    context_end_frame();
    if (!begun.is_being_taken)
        selections_take_late_frame(frame->number, events_since(first_event));
}

static void start_over(void)
{
    selections_start_over();
    keys_count_anew();
    capture_count_anew();
    tracker_start();
}

void intake_stop(void)
{
    g_clear_pointer(&begun.direct_offsets, g_slist_free);
    order_stop();
    tracker_stop();
}

void intake_start(void)
{
    static const receiver_t tracker = {take_frame, tracker_drop_frame, start_over};
    begun.head.number = 0;
    capture_start();
    order_start(&tracker);
    radio_witness_forget();
    tracker_start();
}

void intake_begin_frame(const packet_info *pinfo)
{
    uint32_t last = begun.head.number;
    if (last == frame_number(pinfo) && begun.file_offset == pinfo->fd->file_off)
        return;
    begun.head = frame_head(pinfo);
    begun.head.follows_unseen = last > 0 && begun.head.number > last + 1;
    begun.file_offset = pinfo->fd->file_off;
    begun.is_held = false;
    g_clear_pointer(&begun.direct_offsets, g_slist_free);
    begun.is_packet = pinfo->rec->rec_type == REC_TYPE_PACKET;
    capture_take_frame(begun.is_packet ? begun.head.stamp : ABSENT, frame_encapsulation(pinfo));
    capture_take_protocols(pinfo);
    if (begun.is_packet)
        order_begin_frame(&begun.head);
}

/* Where it is not an RAU message, the named dissector has Wireshark's own decoder show it, which is then sighted. */
static void read_unless_taken(sighting_t *sighting, wmem_allocator_t *scope)
{
    void *offset = GUINT_TO_POINTER(sighting->message.place.offset);
    if (sighting->carrier.direct || !g_slist_find(begun.direct_offsets, offset))
        sighting_read(sighting, scope);
    if (sighting->carrier.direct && sighting->message.nas)
        begun.direct_offsets = g_slist_prepend(begun.direct_offsets, offset);
}

static frame_events_t sketches_of(const frame_t *frame, wmem_allocator_t *scope)
{
    wmem_array_t *sketches = wmem_array_new(scope, sizeof(event_t *));
    for (const sighting_t *sighting = frame->first; sighting; sighting = sighting->next) {
        const event_t *sketch =
            sighting->kind == SIGHTING_MESSAGE && sighting->message.nas ? tracker_sketch(sighting, frame, scope) : NULL;
        if (sketch)
            wmem_array_append_one(sketches, sketch);
    }
    return (frame_events_t){wmem_array_get_raw(sketches), wmem_array_get_count(sketches)};
}

frame_events_t intake_take_sightings(packet_info *pinfo, sighting_t *first)
{
    if (!begun.is_packet)
        return (frame_events_t){0};
    frame_t part = begun.head;
    part.first = first;
    part.fragments = first && frame_list_is_kept() ? frame_fragments(pinfo) : NULL;
    begun.head.context = NULL;
    begun.head.follows_unseen = false;
    for (sighting_t *sighting = first; sighting; sighting = sighting->next)
        if (sighting->kind == SIGHTING_MESSAGE)
            read_unless_taken(sighting, pinfo->pool);
    uint32_t first_event = event_log_end();
    begun.is_being_taken = true;
    bool is_tracked = order_take(part, pinfo->pool);
    begun.is_being_taken = false;
    begun.is_held |= first && !is_tracked;
    return is_tracked || !first ? events_since(first_event) : sketches_of(&part, pinfo->pool);
}

void intake_take_tick(const packet_info *pinfo)
{
    order_take_tick(stamp_of(&pinfo->abs_ts));
    let_go();
}

bool intake_holds_frame(void)
{
    return begun.is_held;
}

traced_ue_t intake_traced_ue(void)
{
    return begun.head.ue;
}
