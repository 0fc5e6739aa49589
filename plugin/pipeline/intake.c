#include "pipeline/intake.h"

#include "base/numbering.h"
#include "carrier/frame_head.h"
#include "cipher/keys.h"
#include "facts/capture.h"
#include "facts/event_log.h"
#include "facts/trail.h"
#include "track/tracker.h"
#include "track/trails.h"

/* The frame under way. A frame that a read filter drops leaves its number to the next, so the number will not do. */
static struct {
    frame_t head;
    int64_t file_offset;
} begun;

void intake_start(void)
{
    begun.head.number = 0;
}

void intake_begin_frame(const packet_info *pinfo)
{
    uint32_t last = begun.head.number;
    if (last == frame_number(pinfo) && begun.file_offset == pinfo->fd->file_off)
        return;
    begun.head = frame_head(pinfo);
    begun.head.follows_unseen = last > 0 && begun.head.number > last + 1;
    begun.file_offset = pinfo->fd->file_off;
    if (last == begun.head.number)
        tracker_drop_frame(last);
    capture_take_frame(begun.head.stamp, frame_encapsulation(pinfo));
    tracker_begin_frame(&begun.head);
}

static void take_ciphered(const sighting_t *sighting, wmem_allocator_t *scope)
{
    sighting_t opened = {.kind = SIGHTING_MESSAGE, .carrier = sighting->carrier};
    imsi_t imsi = 0;
    const char *why_not = NULL;
    cipher_t cipher = tracker_cipher(&opened.carrier, &imsi);
    tvbuff_t *plain = decipher(scope, &sighting->llc, opened.carrier.direction, imsi, &cipher, &why_not);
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
    if (opened.message.nas)
        track_message(&opened, &cipher);
}

/* Where it is not an RAU message, the named dissector has Wireshark's own decoder show it, which is then sighted. */
static bool was_taken_directly(const packet_info *pinfo, tvbuff_t *tvb)
{
    frame_events_t frame = events_of_frame(frame_number(pinfo));
    for (size_t i = 0; tvb && i < frame.count; i++)
        if (frame.events[i]->direct && frame.events[i]->octets.offset == (uint32_t)tvb_raw_offset(tvb))
            return true;
    return false;
}

static void take_frame(const frame_t *frame, wmem_allocator_t *scope)
{
    for (sighting_t *sighting = frame->first; sighting; sighting = sighting->next) {
        if (!sighting->carrier.direct)
            track_sighting(frame, sighting);
        if (sighting->kind == SIGHTING_CIPHERED)
            take_ciphered(sighting, scope);
        else if (sighting->kind == SIGHTING_MESSAGE && sighting->message.nas)
            track_message(sighting, NULL);
    }
    trails_take_frame(frame);
}

void intake_take_sightings(packet_info *pinfo, sighting_t *first)
{
    frame_t frame = begun.head;
    frame.first = first;
    frame.fragments = first && trail_is_kept() ? frame_fragments(pinfo) : NULL;
    for (sighting_t *sighting = first; sighting; sighting = sighting->next)
        if (sighting->kind == SIGHTING_MESSAGE &&
            (sighting->carrier.direct || !was_taken_directly(pinfo, sighting->message.tvb)))
            sighting_read(sighting, pinfo->pool);
    take_frame(&frame, pinfo->pool);
}
