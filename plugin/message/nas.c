#include "message/nas.h"

#include "base/lasting.h"
#include "message/message.h"

static void read_gmm(nas_message_t *nas, wmem_allocator_t *scope, message_t *message, length_trust_t trust)
{
    nas->kind = NAS_GMM;
    nas->type = message->type;
    nas->direction = message->kind->direction;
    nas->digest = message_digest(message);
    nas->ignored = tvb_get_uint8(message->tvb, 0) != PROTOCOL_GMM;
    if (is_rau(message->type)) {
        message_check(message, scope, trust);
        nas->flaws = message->findings;
    }
    message_values(message, &nas->gmm);
}

static void read_session(nas_message_t *nas, direction_t sent)
{
    nas->kind = NAS_SESSION;
    nas->ignored = !session_read(nas->tvb, sent, &nas->session);
    nas->direction = nas->ignored ? sent : nas->session.direction;
    nas->digest = digest_tvb(nas->tvb, 0, (int)tvb_captured_length(nas->tvb));
}

static void read_stub(nas_message_t *nas, wmem_allocator_t *scope, length_trust_t trust, direction_t sent)
{
    finding_t flaw = {.detail = "The capture ends before the message type",
                      .clause = "",
                      .span = ABSENT,
                      .id = FINDING_SNAPPED,
                      .severity = SEVERITY_NOTE,
                      .side = SIDE_CAPTURE};
    if (tvb_reported_length(nas->tvb) < GMM_HEADER_LENGTH)
        flaw = (finding_t){.detail = "The GMM message ends after one octet; a message type was due",
                           .clause = "8.2",
                           .span = ABSENT,
                           .id = FINDING_MANDATORY_MISSING,
                           .severity = trust == LENGTH_LOGGED ? SEVERITY_WARNING : SEVERITY_ERROR,
                           .side = (uint8_t)side_of_sender(sent)};
    nas->kind = NAS_STUB;
    nas->direction = sent;
    nas->flaws = wmem_memdup(scope, &flaw, sizeof flaw);
}

/* The top two bits of an MM message type are a sequence number (10.4). */
static bool is_imsi_detach(tvbuff_t *tvb)
{
    return tvb_bytes_exist(tvb, 0, 2) && (tvb_get_ntohs(tvb, 0) & 0xFF3F) == (PROTOCOL_MM << 8 | 0x01);
}

bool nas_read(nas_message_t *nas, wmem_allocator_t *scope, tvbuff_t *tvb, length_trust_t trust, direction_t sent)
{
    if (!tvb || tvb_reported_length(tvb) == 0)
        return false;
    unsigned captured = tvb_captured_length(tvb);
    unsigned protocol = captured > 0 ? tvb_get_uint8(tvb, 0) & 0xF : PROTOCOL_GMM;
    message_t message;
    *nas = (nas_message_t){.tvb = tvb, .ignored = true};
    if (protocol == PROTOCOL_GMM && captured < GMM_HEADER_LENGTH)
        read_stub(nas, scope, trust, sent);
    else if (message_split(&message, tvb, trust))
        read_gmm(nas, scope, &message, trust);
    else if (protocol == PROTOCOL_SM)
        read_session(nas, sent);
    else if (is_imsi_detach(tvb))
        nas->kind = NAS_IMSI_DETACH;
    else
        return false;
    return true;
}

const finding_t *nas_keep_flaws(const nas_message_t *nas)
{
    return findings_pack(nas->flaws, lasting_scope());
}
