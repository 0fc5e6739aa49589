#include "track/quality/duplicates.h"

#include "base/settings.h"
#include "facts/event_log.h"

#define LOOK_BACK 16
#define LLC_PATH 0xFFFF

/* The top half names the stretch of the way on which the reference holds. N(U) holds from MS to SGSN. */
uint32_t path_make(const carrier_t *carrier, uint32_t reference)
{
    uint32_t stretch = carrier->sequence == ABSENT ? carrier_nodes(carrier) % LLC_PATH : LLC_PATH;
    return stretch << 16 | ((reference ^ reference >> 16) & 0xFFFF);
}

const event_t *duplicate_of(const ms_t *ms, const pdu_t *pdu)
{
    const event_t *event = pdu->event;
    if (pdu->carrier->cell && ms->location.cell && pdu_opens(pdu) && pdu->carrier->cell != ms->location.cell)
        return NULL;
    nanos_t window = settings.duplicate_window * MILLISECOND;
    bool may_have_waited = is_handset_log(pdu->carrier) && event->access == ACCESS_IU && window > 0;
    const event_t *other = event_log_at(ms->last_event);
    for (int looked = 0; other && looked < LOOK_BACK; looked++, other = event_log_at(other->earlier)) {
        if (other->procedure && other->procedure->number != ms->procedure)
            break;
        /* An equal N(U) is good evidence even after a longer time, but on one link 0 comes back after every
         * reset. */
        bool same_frame = event->path >> 16 == LLC_PATH && ((event->path & 0xFFFF) != 0 || other->link != event->link);
        bool sent_again = other->path != event->path && other->path >> 16 == event->path >> 16;
        bool is_alike = other->digest == event->digest && other->kind == event->kind;
        if (is_alike && !sent_again && distance(other->at, event->at) < (same_frame ? SAME_FRAME_FACTOR : 1) * window)
            return other;
        /* A modem logs a message as NAS hands it down, and again in RRC once it has a connection. */
        if (is_alike && may_have_waited && other->access != ACCESS_IU && !other->is_seen_again &&
            distance(other->at, event->at) < earliest_expiry(settings.t3330))
            return other;
        /* The same reply to a new challenge, on the connection that has carried that. */
        if (is_message(other, AUTHENTICATION_REQUEST) && !is_duplicate(other) &&
            is_message(event, AUTHENTICATION_FAILURE) && !event->in_llc && other->link == event->link)
            break;
    }
    return NULL;
}
