/* The findings within one message (clause 8). */
#include "base/identity.h"
#include "ie/decoder.h"
#include "message/radio_cache.h"
#include "spec/causes.h"

/* Values of (EC-)PCH monitoring support (10.5.5.12a). */
#define MONITORS_EC_PCH 1
#define MONITORS_BOTH_PCHS 2

typedef struct {
    message_t *message;
    wmem_allocator_t *scope;
    bool snapped;
} check_t;

G_GNUC_PRINTF(4, 5)
static finding_t *report(const check_t *check, const span_t *span, finding_id_t id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    bool of_the_capture = id == FINDING_SNAPPED || id == FINDING_TRAILING_DATA;
    side_t side = of_the_capture ? SIDE_CAPTURE : side_of_sender(check->message->kind->direction);
    finding_t *finding =
        finding_addv(&check->message->findings, check->scope, id, SEVERITY_USUAL, side, format, arguments);
    va_end(arguments);
    finding->span = span ? (int)(span - check->message->spans) : ABSENT;
    return finding;
}

/* Returns what the decoder has made of the value. */
static decoder_t decode_value(const check_t *check, span_t *span)
{
    message_t *message = check->message;
    decoder_t decoder = {
        .scope = check->scope,
        .id = span->row->element,
        .tvb = message->tvb,
        .offset = span->value,
        .length = (unsigned)span->length,
        .span = (int)(span - message->spans),
        .direction = message->kind->direction,
        .findings = &message->findings,
    };
    decoder_run(&decoder);
    span->untidy = decoder.untidy;
    if (decoder.invalid)
        span->state = SPAN_INVALID;
    return decoder;
}

static void check_radio_access(const check_t *check, span_t *span)
{
    message_t *message = check->message;
    if (radio_cache_recall(message, span, &message->ec_gsm_iot))
        return;
    int monitoring = decode_value(check, span).tagged[TAG_PCH_MONITORING];
    message->ec_gsm_iot = monitoring == MONITORS_EC_PCH || monitoring == MONITORS_BOTH_PCHS;
    if (!message->findings && !span->untidy)
        radio_cache_keep(message, span, message->ec_gsm_iot);
}

static void report_unknown(const check_t *check, const span_t *span, uint8_t iei)
{
    if (iei >> 4 == 0) /* TS 24.007 11.2.5 */
        report(check, span, FINDING_IE_COMPREHENSION_REQUIRED,
               "IE 0x%02X is unknown and demands comprehension, so the receiver may refuse the whole message", iei);
    else
        report(check, span, FINDING_IE_UNKNOWN,
               "IE 0x%02X is not in this message as of Release 15. A receiver that does not know it skips it", iei);
}

static void report_overrun(const check_t *check, const span_t *span, uint8_t iei)
{
    label_t name = span->row ? label_copy(row_name(span->row)) : label_printf("Unknown IE 0x%02X", iei);
    if (span->declared == ABSENT)
        report(check, span, FINDING_IE_LENGTH, "%s has no length octet: the message ends first", name.text);
    else
        report(check, span, FINDING_IE_LENGTH, "%s runs past the message: %d octets were due, %d are left", name.text,
               span->declared, span->length);
}

static void check_span(const check_t *check, span_t *span)
{
    uint8_t iei = tvb_get_uint8(check->message->tvb, span->start);
    switch (span->state) {
    case SPAN_GOOD:
        if (span->row->element == IE_RADIO_ACCESS)
            check_radio_access(check, span);
        else if (element_ids[span->row->element].can_be_wrong)
            decode_value(check, span);
        break;
    case SPAN_INVALID:
        report(check, span, FINDING_IE_LENGTH, "%s has %d octets; at least %u were due", row_name(span->row),
               span->length, elements[span->row->element].coding->min_length)
            ->clause = elements[span->row->element].coding->clause;
        break;
    case SPAN_UNKNOWN:
        report_unknown(check, span, iei);
        break;
    case SPAN_OUT_OF_ORDER:
        report(check, span, FINDING_IE_ORDER, "%s comes after an IE that it should precede, so the receiver ignores it",
               row_name(span->row));
        break;
    case SPAN_REPEATED:
        report(check, span, FINDING_IE_REPEATED, "%s comes again; one was due, and the receiver uses only the first",
               row_name(span->row));
        break;
    case SPAN_CUT:
        if (!check->snapped && !check->message->first_missing)
            report_overrun(check, span, iei);
        break;
    }
}

/* An Error needs octets that are surely the sender's. */
static void allow_for_the_log(message_t *message, length_trust_t trust)
{
    for (finding_t *finding = message->findings; finding; finding = finding->next) {
        bool of_the_end = finding->id == FINDING_MANDATORY_MISSING || finding->id == FINDING_IE_REPEATED;
        if (trust == LENGTH_LOGGED && of_the_end)
            finding->severity = SEVERITY_WARNING;
    }
}

void message_check(message_t *message, wmem_allocator_t *scope, length_trust_t trust)
{
    unsigned captured = tvb_captured_length(message->tvb);
    unsigned reported = tvb_reported_length(message->tvb);
    const check_t check = {message, scope, captured < reported};
    unsigned skip_indicator = tvb_get_uint8(message->tvb, 0) >> 4;

    if (skip_indicator != 0)
        report(&check, NULL, FINDING_SKIP_INDICATOR,
               "The skip indicator is %u; 0 was due. The receiver ignores the message", skip_indicator);
    for (unsigned i = 0; i < message->span_count; i++)
        check_span(&check, &message->spans[i]);
    if (check.snapped)
        report(&check, NULL, FINDING_SNAPPED, "The capture holds %u of the message's %u octets; the rest is not judged",
               captured, reported);
    else if (message->first_missing)
        report(&check, NULL, FINDING_MANDATORY_MISSING, "The %s ends after %u octets; a whole %s was due",
               message->kind->short_name, captured, row_name(message->first_missing));
    if (message->end < (int)captured)
        report(&check, NULL, FINDING_TRAILING_DATA,
               "%u octet(s) after the message are not read as IEs; loggers add such padding, but if the message was "
               "sent so, they are a fault",
               captured - (unsigned)message->end);
    allow_for_the_log(message, trust);
}

bool span_is_ordinary(const message_t *message, const span_t *span)
{
    if (span->state != SPAN_GOOD || span->untidy)
        return false;
    switch (span->row->element) {
    case IE_OLD_RAI:
    case IE_RAI: {
        uint32_t plmn = tvb_get_ntoh24(message->tvb, span->value);
        return !rai_is_deleted(rai_make(plmn, 1, 1));
    }
    case IE_IDENTITY:
        return imsi_read(message->tvb, span->value, span->length) ||
               (span->length == TMSI_IDENTITY_LENGTH &&
                tvb_get_uint8(message->tvb, span->value) == (0xF0 | IDENTITY_TMSI));
    case IE_CAUSE:
        return cause_is_assigned(tvb_get_uint8(message->tvb, span->value));
    case IE_FORCE_TO_STANDBY:
        return (tvb_get_uint8(message->tvb, span->value) & 0xF) <= 1;
    case IE_SPARE_HALF:
        return tvb_get_uint8(message->tvb, span->value) >> 4 == 0;
    default:
        return true;
    }
}
