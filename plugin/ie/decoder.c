#include "ie/decoder.h"

uint32_t peek_bits(const decoder_t *decoder, unsigned count)
{
    unsigned available = MIN(count, bits_left(decoder));
    if (available == 0)
        return 0;
    unsigned end = decoder->bit + available;
    uint64_t window = 0;
    for (unsigned octet = decoder->bit / 8; octet < (end + 7) / 8; octet++)
        window = window << 8 | decoder->octets[octet];
    window = window >> (7 - (end - 1) % 8) & ((UINT64_C(1) << available) - 1);
    return (uint32_t)(window << (count - available));
}

static int first_octet(const decoder_t *decoder, unsigned bit)
{
    return decoder->offset + (int)(bit / 8);
}

static int octets_covered(const decoder_t *decoder, unsigned bit, unsigned count)
{
    return (int)(MIN((bit + count + 7) / 8, decoder->length) - MIN(bit / 8, decoder->length));
}

proto_item *show_number(decoder_t *decoder, unsigned row, unsigned bit, unsigned count, uint32_t value)
{
    if (!decoder->tree)
        return NULL;
    const element_ids_t *ids = &element_ids[decoder->id];
    int start = first_octet(decoder, bit);
    int length = octets_covered(decoder, bit, count);
    value <<= ids->shifts[row];
    if (decoder->coding->fields[row].kind == FIELD_FLAG)
        return proto_tree_add_boolean(decoder->tree, ids->fields[row], decoder->tvb, start, length, value);
    return proto_tree_add_uint(decoder->tree, ids->fields[row], decoder->tvb, start, length, value);
}

proto_item *show_text(decoder_t *decoder, unsigned row, unsigned bit, unsigned count, const char *text)
{
    if (!decoder->tree)
        return NULL;
    return proto_tree_add_string(decoder->tree, element_ids[decoder->id].fields[row], decoder->tvb,
                                 first_octet(decoder, bit), octets_covered(decoder, bit, count), text);
}

proto_tree *begin_group(decoder_t *decoder, unsigned count, const char *title)
{
    proto_tree *outer = decoder->tree;
    if (outer)
        decoder->tree =
            proto_tree_add_subtree(outer, decoder->tvb, first_octet(decoder, decoder->bit),
                                   octets_covered(decoder, decoder->bit, count), ett_element_group, NULL, title);
    return outer;
}

static void summarise_text(decoder_t *decoder, const char *text)
{
    if (wmem_strbuf_get_len(decoder->summary) > 0)
        wmem_strbuf_append(decoder->summary, ", ");
    wmem_strbuf_append(decoder->summary, text);
}

void summarise(decoder_t *decoder, const char *format, ...)
{
    if (!decoder->summary)
        return;
    char text[ITEM_LABEL_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    summarise_text(decoder, text);
}

void complain(decoder_t *decoder, finding_id_t id, severity_t severity, const char *format, ...)
{
    DISSECTOR_ASSERT_HINT(element_ids[decoder->id].can_be_wrong, "a coding that has findings must set .checks");
    if (!decoder->findings)
        return;
    va_list arguments;
    va_start(arguments, format);
    finding_t *finding = finding_addv(decoder->findings, decoder->scope, id, severity,
                                      side_of_sender(decoder->direction), format, arguments);
    va_end(arguments);
    finding->clause = decoder->coding->clause;
    finding->span = decoder->span;
}

static void summarise_field(decoder_t *decoder, const field_t *field, uint32_t value)
{
    const char *name = field_name(&elements[decoder->id], field);
    if (field->kind == FIELD_FLAG && field->flag) {
        summarise_text(decoder, value ? field->flag->true_string : field->flag->false_string);
    } else if (field->kind == FIELD_FLAG) {
        if (value)
            summarise_text(decoder, name);
    } else if (field->values) {
        summarise_text(decoder,
                       val_to_str_const(value, field->values, field->otherwise ? field->otherwise : "Reserved"));
    } else if (field->format) {
        char label[ITEM_LABEL_LENGTH];
        field->format(label, value);
        summarise_text(decoder, label);
    } else if (field->hex) {
        summarise(decoder, "0x%0*x", (int)field->bits / 4, value);
    } else {
        summarise(decoder, "%s%s%u", field->key ? name : "", field->key ? " " : "", value);
    }
}

static bool is_reserved(const field_t *field, uint32_t value)
{
    if (field->highest)
        return value < field->lowest || value > field->highest;
    return field->values && !field->otherwise && !try_val_to_str(value, field->values);
}

int64_t read_field(decoder_t *decoder, unsigned row)
{
    const field_t *field = &decoder->coding->fields[row];
    if (field->bits > bits_left(decoder)) {
        decoder->bit = MAX(decoder->bit, decoder->end);
        return ABSENT;
    }
    uint32_t value = peek_bits(decoder, field->bits);
    decoder->tagged[field->tag] = (int)value;
    if (decoder->findings && is_reserved(field, value))
        complain(decoder, FINDING_RESERVED_VALUE, decoder->coding->capability ? SEVERITY_NOTE : SEVERITY_USUAL,
                 "%s has the reserved value %u; an assigned one was due", field_name(&elements[decoder->id], field),
                 value);
    proto_item *item = show_number(decoder, row, decoder->bit, field->bits, value);
    if (field->hidden_at_0 && value == 0 && decoder->summary)
        proto_item_set_hidden(item);
    if (decoder->summary && !field->quiet && (field->kind == FIELD_NUMBER || field->kind == FIELD_FLAG))
        summarise_field(decoder, field, value);
    decoder->bit += field->bits;
    return value;
}

static unsigned matching_endif(const field_t *fields, unsigned row)
{
    for (unsigned depth = 1; depth > 0;) {
        row++;
        depth += fields[row].kind == FIELD_IF;
        depth -= fields[row].kind == FIELD_ENDIF;
    }
    return row;
}

static bool next_bit(const decoder_t *decoder)
{
    return decoder->octets[decoder->bit / 8] << decoder->bit % 8 & 0x80;
}

void read_fields(decoder_t *decoder, unsigned first)
{
    const field_t *fields = decoder->coding->fields;
    for (unsigned row = first; fields[row].kind != FIELD_END && bits_left(decoder) > 0; row++) {
        if (fields[row].kind == FIELD_IF) {
            if (!next_bit(decoder))
                row = matching_endif(fields, row);
            decoder->bit++;
        } else if (fields[row].kind == FIELD_WITHDRAWN && !next_bit(decoder)) {
            decoder->bit++;
        } else if (fields[row].kind == FIELD_WITHDRAWN) {
            proto_item_append_text(show_number(decoder, row, decoder->bit, 1, 1),
                                   " (withdrawn: the bits after it cannot be read)");
            return;
        } else if (!decoder->tree && !fields[row].values && !fields[row].highest && !fields[row].tag) {
            decoder->bit += fields[row].bits; /* nothing to check, and nobody to show it to */
        } else if (fields[row].bits > 0) {
            read_field(decoder, row);
        }
    }
}

void decoder_run(decoder_t *decoder)
{
    decoder->coding = elements[decoder->id].coding;
    decoder->octets = decoder->length ? tvb_get_ptr(decoder->tvb, decoder->offset, (int)decoder->length) : NULL;
    decoder->bit = decoder->coding->first_bit;
    decoder->end = 8 * MIN(decoder->length, decoder->coding->max_length);
    if (decoder->coding->decode)
        decoder->coding->decode(decoder);
    else
        read_fields(decoder, 0);
}
