#include "message/values.h"

#include "ie/timers.h"
#include "message/message.h"

#define TRIGGERS                                                                                                       \
    (IE_BIT(IE_RADIO_ACCESS) | IE_BIT(IE_READY_TIMER) | IE_BIT(IE_DRX) | IE_BIT(IE_NETWORK_CAPABILITY) |               \
     IE_BIT(IE_PDP_STATUS) | IE_BIT(IE_UE_CAPABILITY) | IE_BIT(IE_CLASSMARK2) | IE_BIT(IE_CLASSMARK3) |                \
     IE_BIT(IE_CODECS) | IE_BIT(IE_VOICE_DOMAIN) | IE_BIT(IE_DEVICE_PROPERTIES) | IE_BIT(IE_ADDITIONAL_UPDATE_TYPE) |  \
     IE_BIT(IE_T3324) | IE_BIT(IE_T3312_EXTENDED) | IE_BIT(IE_EDRX))

#define NO_COMMON_VALUES                                                                                               \
    {                                                                                                                  \
        .signature = ABSENT, .release = RELEASE_97                                                                     \
    }

const gmm_values_t no_values = {
    .request = {NO_COMMON_VALUES, .update_type = UPDATE_UNKNOWN, .ready_timer = ABSENT, .cksn = ABSENT},
    .answer = {NO_COMMON_VALUES, .t3312 = ABSENT, .t3324 = ABSENT, .t3346 = ABSENT, .cause = ABSENT, .result = ABSENT},
    .complete = {.common = NO_COMMON_VALUES},
    .common = NO_COMMON_VALUES,
    .t3312_extended = ABSENT,
    .t3302 = ABSENT,
    .kind = ABSENT,
};

static unsigned octet(tvbuff_t *tvb, const span_t *span, int place)
{
    return place < span->length ? tvb_get_uint8(tvb, span->value + place) : 0;
}

static uint32_t four_octets(tvbuff_t *tvb, const span_t *span, int first)
{
    uint32_t value = 0;
    for (int i = first; i < first + 4; i++)
        value = value << 8 | octet(tvb, span, i);
    return value;
}

static bool holds_tmsi(tvbuff_t *tvb, const span_t *span)
{
    return span->length >= TMSI_IDENTITY_LENGTH && (octet(tvb, span, 0) & 7) == IDENTITY_TMSI;
}

static void read_identity(tvbuff_t *tvb, const span_t *span, gmm_values_t *values)
{
    if (holds_tmsi(tvb, span)) {
        values->common.ptmsi = ptmsi_key(four_octets(tvb, span, 1));
        values->answer.gives_void_identity |= four_octets(tvb, span, 1) == VOID_TMSI;
    } else {
        values->imsi = imsi_read(tvb, span->value, span->length);
        values->imei = imei_read(tvb, span->value, span->length);
    }
}

static void read_npdu_list(tvbuff_t *tvb, const span_t *span, npdu_list_t *list)
{
    for (int bit = 0; bit + 12 <= 8 * span->length; bit += 12) {
        unsigned entry = tvb_get_bits16(tvb, (unsigned)(8 * span->value + bit), 12, ENC_BIG_ENDIAN);
        list->nsapis |= (uint16_t)(1U << (entry >> 8));
        list->numbers[entry >> 8] = (uint8_t)entry;
    }
}

/* The IEs whose value is one octet, or half of one. */
static void read_small_value(element_id_t id, unsigned value, gmm_values_t *values)
{
    switch (id) {
    case IE_UPDATE_TYPE:
        values->request.update_type = (uint8_t)MIN(value & 7, UPDATE_RESERVED);
        values->request.follow_on = value & 8;
        break;
    case IE_UPDATE_RESULT:
        values->answer.result = (int8_t)(value & 7);
        break;
    case IE_CKSN:
        values->request.cksn = (int8_t)(value & 7);
        break;
    case IE_KIND:
        values->kind = (int)value;
        break;
    case IE_CAUSE:
        values->answer.cause = (int16_t)value;
        break;
    case IE_FORCE_TO_STANDBY:
        values->answer.force_to_standby = (value & 7) == 1;
        break;
    case IE_TMSI_STATUS:
        values->request.has_tmsi = value & 1;
        break;
    case IE_PTMSI_TYPE:
        values->request.says_mapped = value & 1;
        break;
    case IE_MS_FEATURES:
        values->request.extended_timer = value & 1;
        break;
    case IE_DEVICE_PROPERTIES:
        values->request.low_priority = value & 1;
        break;
    case IE_ADDITIONAL_UPDATE_TYPE:
        values->request.sms_only = value & 1;
        break;
    case IE_REQUESTED_INFORMATION:
        values->answer.asks_inter_rat = value & 8;
        values->answer.asks_eutran_inter_rat = value & 4;
        break;
    case IE_USER_PLANE_INTEGRITY:
        values->answer.user_plane_integrity = value & 1;
        break;
    case IE_READY_TIMER:
        values->request.ready_timer = timer_seconds(value);
        break;
    case IE_T3312:
        values->answer.t3312 = timer_seconds(value);
        break;
    case IE_T3312_EXTENDED:
        values->t3312_extended = (int)value;
        break;
    case IE_T3302:
        values->t3302 = timer_seconds(value);
        break;
    case IE_T3324:
        values->answer.t3324 = timer_seconds(value);
        break;
    case IE_T3346:
        values->answer.t3346 = timer_seconds(value);
        break;
    default:
        break;
    }
}

static void read_value(tvbuff_t *tvb, span_t *span, gmm_values_t *values)
{
    common_values_t *common = &values->common;
    unsigned first = octet(tvb, span, 0);
    switch (span->row->element) {
    case IE_OLD_RAI:
    case IE_RAI:
        common->rai = rai_read(tvb, span->value);
        break;
    case IE_ADDITIONAL_RAI:
        values->additional_rai = rai_read(tvb, span->value);
        break;
    case IE_OLD_LAI:
        values->old_lai = rai_make(four_octets(tvb, span, 0) >> 8, four_octets(tvb, span, 1) & 0xFFFF, 0);
        break;
    case IE_NRI:
        values->nri = four_octets(tvb, span, 0) >> 22;
        break;
    case IE_PTMSI:
    case IE_ALLOCATED_PTMSI:
    case IE_IDENTITY:
        read_identity(tvb, span, values);
        break;
    case IE_ADDITIONAL_PTMSI:
        values->additional_ptmsi = holds_tmsi(tvb, span) ? ptmsi_key(four_octets(tvb, span, 1)) : 0;
        break;
    case IE_MS_IDENTITY:
        values->answer.gives_tmsi = holds_tmsi(tvb, span);
        values->answer.tmsi = four_octets(tvb, span, 1);
        values->answer.gives_void_identity |= values->answer.gives_tmsi && values->answer.tmsi == VOID_TMSI;
        values->imsi = imsi_read(tvb, span->value, span->length);
        break;
    case IE_SIGNATURE:
        common->signature = (int32_t)tvb_get_ntoh24(tvb, span->value);
        break;
    case IE_NETWORK_CAPABILITY:
    case IE_REPLAYED_NETWORK_CAPABILITY:
        values->request.capabilities = four_octets(tvb, span, 0);
        common->network_capability_digest = span_digest(tvb, span);
        break;
    case IE_RADIO_ACCESS:
    case IE_REPLAYED_RADIO_ACCESS:
        common->radio_access_digest = span_digest(tvb, span);
        break;
    case IE_PDP_STATUS:
        common->pdp_status = tvb_get_letohs(tvb, span->value) & 0xFFE0;
        break;
    case IE_MBMS_STATUS:
        for (int i = 0; i < 16; i += 4)
            common->mbms_status |= four_octets(tvb, span, i);
        break;
    case IE_NPDU:
        read_npdu_list(tvb, span, &values->answer.npdu);
        values->complete.npdu = values->answer.npdu;
        break;
    default:
        if (span->row->format == FORMAT_HIGH_HALF)
            first >>= 4;
        else if (span->row->format == FORMAT_LOW_HALF || span->row->format == FORMAT_TV_HALF)
            first &= 0xF;
        read_small_value(span->row->element, first, values);
    }
}

void message_values(message_t *message, gmm_values_t *values)
{
    *values = no_values;
    values->common.whole = message->whole;
    values->request.ec_gsm_iot = message->ec_gsm_iot;
    for (span_t *span = message->spans; span < message->spans + message->span_count; span++) {
        if (!span->row)
            continue;
        values->common.seen |= IE_BIT(span->row->element);
        if (span->state != SPAN_GOOD)
            continue;
        values->common.usable |= IE_BIT(span->row->element);
        values->common.release = (uint8_t)MAX(values->common.release, span->row->since);
        read_value(message->tvb, span, values);
        if (span->row->element == IE_OTHER && span->row->iei &&
            (message->type == AUTHENTICATION_REQUEST || message->type == AUTHENTICATION_RESPONSE))
            values->authentication =
                digest_add(values->authentication ? values->authentication : DIGEST_START,
                           tvb_get_ptr(message->tvb, span->value, span->length), (size_t)span->length);
        if (message->type == RAU_REQUEST && IE_BIT(span->row->element) & TRIGGERS)
            values->request.triggers += span_digest(message->tvb, span) * span->row->element;
    }
    values->request.common = values->answer.common = values->complete.common = values->common;
}

uint32_t message_digest(const message_t *message)
{
    const int update_type_at = GMM_HEADER_LENGTH;
    if (message->type != RAU_REQUEST || message->end <= update_type_at)
        return digest_tvb(message->tvb, 0, message->end);
    /* Handsets set the follow-on request anew for each retransmission. */
    const uint8_t without_follow_on = tvb_get_uint8(message->tvb, update_type_at) & 0xF7;
    return digest_add(digest_tvb(message->tvb, update_type_at + 1, message->end - update_type_at - 1),
                      &without_follow_on, 1);
}

element_id_t wrongly_replayed(const common_values_t *request, const common_values_t *accept)
{
    if (has_ie(accept, IE_REPLAYED_RADIO_ACCESS) && has_ie(request, IE_RADIO_ACCESS) &&
        accept->radio_access_digest != request->radio_access_digest)
        return IE_REPLAYED_RADIO_ACCESS;
    if (has_ie(accept, IE_REPLAYED_NETWORK_CAPABILITY) && has_ie(request, IE_NETWORK_CAPABILITY) &&
        accept->network_capability_digest != request->network_capability_digest)
        return IE_REPLAYED_NETWORK_CAPABILITY;
    return IE_COUNT;
}
