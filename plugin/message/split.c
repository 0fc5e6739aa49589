/* Finds the IEs of a message, going on after a fault as clause 8 says. */
#include "message/message.h"

static unsigned least_length(const row_t *row)
{
    return row->element < IE_DECODED_COUNT ? elements[row->element].coding->min_length : row->length;
}

/* Measures the IE at `offset` and adds it to the message. */
static span_t *add_span(message_t *message, const row_t *row, format_t format, int offset)
{
    static const int header_lengths[] = {[FORMAT_LV] = 1, [FORMAT_T] = 1, [FORMAT_TV] = 1, [FORMAT_TLV] = 2};
    int captured = (int)tvb_captured_length(message->tvb);
    span_t *span = &message->spans[message->span_count++];
    *span = (span_t){.row = row, .start = offset, .value = offset + header_lengths[format], .declared = 1};
    if (format == FORMAT_LV || format == FORMAT_TLV)
        span->declared = span->value <= captured ? tvb_get_uint8(message->tvb, span->value - 1) : ABSENT;
    else if (format == FORMAT_V || format == FORMAT_TV)
        span->declared = (int)least_length(row);
    else if (format == FORMAT_T)
        span->declared = 0;

    span->value = MIN(span->value, captured);
    span->length = CLAMP(span->declared, 0, captured - span->value);
    if (span->length != span->declared)
        span->state = SPAN_CUT;
    else if (!row)
        span->state = SPAN_UNKNOWN;
    else if (span->length < (int)least_length(row))
        span->state = SPAN_INVALID;
    return span;
}

/* Returns where the optional part starts. */
static int split_mandatory(message_t *message)
{
    int offset = GMM_HEADER_LENGTH;
    for (const row_t *row = message->kind->mandatory; row->format != FORMAT_END; row++) {
        const span_t *span =
            tvb_bytes_exist(message->tvb, offset, 1) ? add_span(message, row, row->format, offset) : NULL;
        if (!span || span->state == SPAN_CUT) {
            message->first_missing = row;
            return message->end;
        }
        if (row->format != FORMAT_LOW_HALF)
            offset = span_end(span);
    }
    return offset;
}

static const row_t *find_row(const row_t *rows, uint8_t iei)
{
    for (const row_t *row = rows; row->format != FORMAT_END; row++)
        if (row->iei == (row->format == FORMAT_TV_HALF ? iei & 0xF0 : iei))
            return row;
    return NULL;
}

static void split_optional(message_t *message, int offset)
{
    const row_t *furthest = message->kind->optional;
    uint64_t rows_seen = 0;
    while (offset < message->end && message->span_count < MAX_SPANS) {
        uint8_t iei = tvb_get_uint8(message->tvb, offset);
        const row_t *row = find_row(message->kind->optional, iei);
        /* An unknown IEI with bit 8 set is the whole IE (TS 24.007 11.2.4). */
        format_t unknown_format = iei & 0x80 ? FORMAT_T : FORMAT_TLV;
        span_t *span = add_span(message, row, row ? row->format : unknown_format, offset);
        offset = span_end(span);
        if (!row || span->state == SPAN_CUT)
            continue;
        uint64_t row_bit = UINT64_C(1) << (row - message->kind->optional);
        if (rows_seen & row_bit)
            span->state = SPAN_REPEATED;
        else if (row < furthest && is_rau(message->type)) /* the other messages borrow these tables, not their order */
            span->state = SPAN_OUT_OF_ORDER;
        rows_seen |= row_bit;
        furthest = MAX(furthest, row);
    }
    message->end = offset;
}

/* Zero padding parses as empty IEs that demand comprehension. */
static bool is_padding(const message_t *message, const span_t *span)
{
    return tvb_get_uint8(message->tvb, span->start) == 0 && span->declared <= 0;
}

/* Where nothing vouches for the length and the tail is broken, the message ends with the last IE that makes sense. */
static void drop_stale_tail(message_t *message, unsigned first_optional, length_trust_t trust)
{
    const span_t *spans = message->spans;
    unsigned count = message->span_count;
    if (count == first_optional)
        return;
    const span_t *last = &spans[count - 1];
    if (last->state != SPAN_CUT && !is_padding(message, last) && count < MAX_SPANS)
        return;

    unsigned kept = first_optional;
    for (unsigned i = first_optional; i < count; i++) {
        /* Any octet may pass for a one-octet IE, so only a longer one redeems the oddity before it. */
        bool convincing = i == kept || (i == kept + 1 && span_end(&spans[i]) - spans[i].start > 1);
        if (spans[i].state == SPAN_GOOD && convincing)
            kept = i + 1;
    }
    if (kept == count)
        return;
    if (spans[kept].row && spans[kept].state == SPAN_CUT) {
        message->whole = false;
        if (trust == LENGTH_STATED)
            return;
    }
    message->span_count = kept;
    message->end = spans[kept].start;
}

bool message_split(message_t *message, tvbuff_t *tvb, length_trust_t trust)
{
    if (!tvb_bytes_exist(tvb, 0, GMM_HEADER_LENGTH) || (tvb_get_uint8(tvb, 0) & 0xF) != PROTOCOL_GMM)
        return false;
    message->tvb = tvb;
    message->type = tvb_get_uint8(tvb, 1);
    message->kind = message_kind(message->type);
    if (!message->kind)
        return false;
    message->span_count = 0;
    message->first_missing = NULL;
    message->end = (int)tvb_captured_length(tvb);
    message->findings = NULL;
    message->ec_gsm_iot = false;

    int offset = split_mandatory(message);
    unsigned first_optional = message->span_count;
    split_optional(message, offset);
    bool snapped = tvb_captured_length(tvb) < tvb_reported_length(tvb);
    message->whole = !snapped && !message->first_missing;
    if (trust != LENGTH_PROVEN && message->whole)
        drop_stale_tail(message, first_optional, trust);
    if (message->span_count == MAX_SPANS ||
        (message->span_count > 0 && message->spans[message->span_count - 1].state == SPAN_CUT))
        message->whole = false;
    return true;
}
