#include "intake.h"

#include "track/census.h"
#include "track/core.h"
#include "track/events.h"
#include "track/places.h"
#include "track/subscriber.h"
#include "track/tracker.h"

static event_t *record(packet_info *pinfo, event_kind_t kind, const carrier_t *carrier, direction_t direction)
{
    event_t *event = event_add(pinfo, kind);
    event->direction = direction;
    event->access = carrier->access;
    event->trust = carrier->trust;
    event->direct = carrier->direct;
    event->deciphered = carrier->deciphered;
    return event;
}

static void keep_findings(event_t *event, const finding_t *findings, const carrier_t *carrier)
{
    for (const finding_t *finding = findings; finding; finding = finding->next) {
        finding_t *kept =
            event_note(event, finding->id, carrier->damaged ? SEVERITY_NOTE : finding->severity, "%s", finding->detail);
        kept->clause = finding->clause;
        kept->span = finding->span;
    }
    if (carrier->damaged)
        event_note(event, FINDING_LLC_FCS_WRONG, SEVERITY_USUAL,
                   "The LLC FCS is wrong, so these octets may not be the sender's and nothing above a Note is raised");
}

static event_t *take_gmm(packet_info *pinfo, const carrier_t *carrier, message_t *message)
{
    direction_t direction = message->kind->direction;
    if (direction == DIRECTION_UNKNOWN && carrier->naming != NAMED_BY_CONNECTION)
        direction = carrier->direction;
    event_t *event = record(pinfo, EVENT_GMM, carrier, direction);
    event->type = (uint8_t)message->type;
    event->digest = message_digest(message);
    event->octets = octets_keep(pinfo, message->tvb);
    if (is_rau(message->type)) {
        census.updates++;
        message_check(message, pinfo, carrier->trust);
        keep_findings(event, message->findings, carrier);
    } else {
        census.other_gmm++;
    }
    if (tvb_get_uint8(message->tvb, 0) == PROTOCOL_GMM) { /* any other skip indicator makes the receiver ignore it */
        gmm_values_t values;
        message_values(message, &values);
        track_gmm(event, carrier, &values);
    }
    return event;
}

static event_t *take_session(packet_info *pinfo, const carrier_t *carrier, tvbuff_t *tvb)
{
    session_values_t values;
    bool matters = session_read(tvb, carrier->direction, &values);
    if (!matters && !carrier->deciphered)
        return NULL;
    event_t *event = record(pinfo, EVENT_SESSION, carrier, matters ? values.direction : carrier->direction);
    event->digest = digest_tvb(tvb, 0, (int)tvb_captured_length(tvb));
    event->octets = octets_keep(pinfo, tvb);
    track_session(event, carrier, matters ? &values : NULL);
    return event;
}

static event_t *take_stub(packet_info *pinfo, const carrier_t *carrier, tvbuff_t *tvb)
{
    event_t *event = record(pinfo, EVENT_UNREADABLE, carrier, carrier->direction);
    if (tvb_reported_length(tvb) < GMM_HEADER_LENGTH) {
        event_note(event, FINDING_MANDATORY_MISSING,
                   carrier->trust == LENGTH_LOGGED ? SEVERITY_WARNING : SEVERITY_USUAL,
                   "The GMM message ends after one octet; a message type was due")
            ->clause = "8.2";
    } else {
        census.obscured++;
        event_note(event, FINDING_SNAPPED, SEVERITY_USUAL, "The capture ends before the message type");
    }
    return event;
}

event_t *intake_message(packet_info *pinfo, const carrier_t *carrier, tvbuff_t *tvb)
{
    if (!tvb || tvb_reported_length(tvb) == 0)
        return NULL;
    /* Where it is not an RAU message, the named dissector has Wireshark's own decoder show it. */
    frame_events_t earlier = events_of_frame(pinfo->num);
    for (size_t i = 0; i < earlier.count && !carrier->direct; i++)
        if (earlier.events[i]->direct && earlier.events[i]->octets.offset == (uint32_t)tvb_raw_offset(tvb))
            return NULL;

    unsigned captured = tvb_captured_length(tvb);
    unsigned protocol = captured > 0 ? tvb_get_uint8(tvb, 0) & 0xF : PROTOCOL_GMM;
    message_t message;
    if (protocol == PROTOCOL_GMM && captured < GMM_HEADER_LENGTH)
        return take_stub(pinfo, carrier, tvb);
    if (message_split(&message, tvb, carrier->trust))
        return take_gmm(pinfo, carrier, &message);
    return protocol == PROTOCOL_SM ? take_session(pinfo, carrier, tvb) : NULL;
}

/* Returns the plain frame, or NULL if it stays ciphered. */
static tvbuff_t *open_frame(packet_info *pinfo, const carrier_t *carrier, const llc_frame_t *frame, cipher_t *cipher)
{
    subscriber_t *ms = tracker_peek(carrier);
    label_t why_not;
    *cipher = ms && ms->cipher ? *ms->cipher : CIPHER_UNKNOWN;
    imsi_t imsi = carrier->imsi || !ms ? carrier->imsi : ms->imsi;
    tvbuff_t *plain = decipher(pinfo, frame, carrier->direction, imsi, cipher, &why_not);
    if (plain)
        return plain;
    census.ciphered++;
    if (ms) {
        event_t *event = record(pinfo, EVENT_CIPHERED, carrier, carrier->direction);
        event->digest = digest_tvb(frame->tvb, 0, (int)tvb_captured_length(frame->tvb));
        track_ciphered(event, carrier, ms, why_not.text);
    }
    return NULL;
}

static void take_ciphered(packet_info *pinfo, carrier_t carrier, const llc_frame_t *frame)
{
    cipher_t cipher;
    tvbuff_t *plain = open_frame(pinfo, &carrier, frame, &cipher);
    carrier.deciphered = true;
    const event_t *event = plain ? intake_message(pinfo, &carrier, llc_information(plain)) : NULL;
    if (event && event->subscriber)
        cipher_take_success(subscriber_cipher(subscriber_root(event->subscriber)), &cipher);
}

static void take_snapped(packet_info *pinfo, const carrier_t *carrier)
{
    census.obscured++;
    event_note(record(pinfo, EVENT_UNREADABLE, carrier, carrier->direction), FINDING_SNAPPED, SEVERITY_USUAL,
               "The capture holds %u of the frame's %u octets, which hides any GMM message in it", pinfo->fd->cap_len,
               pinfo->fd->pkt_len);
}

void intake_sighting(packet_info *pinfo, const sighting_t *sighting)
{
    const carrier_t *carrier = &sighting->carrier;
    census.gb += carrier->in_llc;
    if (carrier->in_llc && carrier->naming == NAMED_BY_TLLI)
        link_hear(carrier);
    switch (sighting->kind) {
    case SIGHTING_MESSAGE:
        intake_message(pinfo, carrier, sighting->tvb);
        break;
    case SIGHTING_CIPHERED:
        take_ciphered(pinfo, *carrier, &sighting->llc);
        break;
    case SIGHTING_XID:
        track_xid(carrier, &sighting->xid);
        break;
    case SIGHTING_CONNECTION:
        track_signal(carrier);
        break;
    case SIGHTING_RANAP:
        track_ranap(carrier);
        break;
    case SIGHTING_LEG:
        core_on_message(pinfo, carrier, sighting->leg);
        break;
    case SIGHTING_SNAPPED:
        take_snapped(pinfo, carrier);
        break;
    case SIGHTING_OTHER_LLC:
        break;
    }
}
