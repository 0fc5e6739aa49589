#include "view/message_tree.h"

#include "ie/decoder.h"
#include "message/message.h"
#include "view/expert_items.h"

static int hf_skip_indicator = UNREGISTERED;
static int hf_protocol_discriminator = UNREGISTERED;
static int hf_msg_type = UNREGISTERED;
static int hf_iei = UNREGISTERED;
static int hf_length = UNREGISTERED;
static int hf_unknown_ie = UNREGISTERED;
static int hf_unread = UNREGISTERED;
static int hf_trailing_data = UNREGISTERED;

static const value_string message_types[] = {
    {RAU_REQUEST, "Routing Area Update Request"},
    {RAU_ACCEPT, "Routing Area Update Accept"},
    {RAU_COMPLETE, "Routing Area Update Complete"},
    {RAU_REJECT, "Routing Area Update Reject"},
    {0, NULL},
};

static const value_string protocols[] = {{PROTOCOL_GMM, "GPRS mobility management"}, {0, NULL}};

void message_tree_register(void)
{
    // clang-format off
    static hf_register_info hf[] = {
        {&hf_skip_indicator, {"Skip indicator", "gmm_rau.skip_indicator", FT_UINT8, BASE_DEC, NULL, 0xF0, NULL, HFILL}},
        {&hf_protocol_discriminator, {"Protocol discriminator", "gmm_rau.protocol_discriminator", FT_UINT8, BASE_DEC, VALS(protocols), 0x0F, NULL, HFILL}},
        {&hf_msg_type, {"Message type", "gmm_rau.msg_type", FT_UINT8, BASE_HEX, VALS(message_types), 0x0, NULL, HFILL}},
        {&hf_iei, {"IEI", "gmm_rau.iei", FT_UINT8, BASE_HEX, NULL, 0x0, "With the low half cleared where the value shares the octet", HFILL}},
        {&hf_length, {"Length", "gmm_rau.length", FT_UINT8, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_unknown_ie, {"Unknown IE", "gmm_rau.unknown_ie", FT_BYTES, BASE_NONE, NULL, 0x0, NULL, HFILL}},
        {&hf_unread, {"Octets beyond the definition", "gmm_rau.surplus", FT_BYTES, BASE_NONE, NULL, 0x0, "The receiver ignores them", HFILL}},
        {&hf_trailing_data, {"Trailing data", "gmm_rau.trailing_data", FT_BYTES, BASE_NONE, NULL, 0x0, NULL, HFILL}},
    };
    // clang-format on
    proto_register_field_array(proto_gmm_rau, hf, array_length(hf));
}

static void add_framing(proto_tree *tree, tvbuff_t *tvb, const span_t *span)
{
    format_t format = span->row->format;
    if (format >= FORMAT_T)
        proto_tree_add_uint(tree, hf_iei, tvb, span->start, 1, span->row->iei);
    if ((format == FORMAT_LV || format == FORMAT_TLV) && span->declared != ABSENT)
        proto_tree_add_item(tree, hf_length, tvb, span->value - 1, 1, ENC_BIG_ENDIAN);
}

static void label_element(proto_item *item, const span_t *span, wmem_strbuf_t *summary)
{
    static const char *const remarks[] = {
        [SPAN_GOOD] = "",
        [SPAN_INVALID] = " [too short]",
        [SPAN_OUT_OF_ORDER] = " [out of sequence, ignored]",
        [SPAN_REPEATED] = " [repeated, ignored]",
        [SPAN_CUT] = " [cut]",
    };
    proto_item_set_text(item, "%s: %s%s", row_name(span->row),
                        wmem_strbuf_get_len(summary) > 0 ? wmem_strbuf_get_str(summary)
                        : span->state == SPAN_GOOD       ? "none"
                                                         : "incomplete",
                        remarks[span->state]);
}

static proto_item *add_element(proto_tree *tree, const span_t *span, decoder_t *decoder)
{
    element_id_t id = span->row->element;
    int longest = (int)elements[id].coding->max_length;
    proto_item *item = proto_tree_add_item(tree, element_ids[id].item, decoder->tvb, span->start,
                                           span_end(span) - span->start, ENC_NA);
    proto_tree *subtree = proto_item_add_subtree(item, element_ids[id].subtree);
    add_framing(subtree, decoder->tvb, span);

    decoder->id = id;
    decoder->offset = span->value;
    decoder->length = (unsigned)span->length;
    decoder->tree = subtree;
    if (decoder->summary)
        wmem_strbuf_truncate(decoder->summary, 0);
    decoder_run(decoder);
    if (decoder->summary)
        label_element(item, span, decoder->summary);
    if (span->length > longest)
        proto_tree_add_item(subtree, hf_unread, decoder->tvb, span->value + longest, span->length - longest, ENC_NA);
    return item;
}

void message_tree_add(packet_info *pinfo, proto_tree *tree, const event_t *event, const finding_t *findings,
                      tvbuff_t *tvb)
{
    message_t message;
    if (!message_split(&message, tvb, event->trust))
        return;
    proto_tree_add_item(tree, hf_skip_indicator, tvb, 0, 1, ENC_BIG_ENDIAN);
    proto_tree_add_item(tree, hf_protocol_discriminator, tvb, 0, 1, ENC_BIG_ENDIAN);
    proto_tree_add_item(tree, hf_msg_type, tvb, 1, 1, ENC_BIG_ENDIAN);

    decoder_t decoder = {
        .scope = pinfo->pool,
        .pinfo = pinfo,
        .tvb = tvb,
        .direction = message.kind->direction,
        .access = event->access,
        .is_protected = counts_as_protected(event),
        .builtin_has_decoded =
            event->type == RAU_COMPLETE && !event->direct && proto_is_frame_protocol(pinfo->layers, "gsm_a.dtap"),
        .summary = tree && PTREE_DATA(tree)->visible ? wmem_strbuf_new(pinfo->pool, "") : NULL,
    };
    for (const span_t *span = message.spans; span < message.spans + message.span_count; span++) {
        decoder.builtin_has_decoded &= span->state == SPAN_GOOD; /* it gives up at the first oddity */
        proto_item *item = span->row ? add_element(tree, span, &decoder)
                                     : proto_tree_add_item(tree, hf_unknown_ie, tvb, span->start,
                                                           span_end(span) - span->start, ENC_NA);
        expert_items_add(pinfo, item, findings, (int)(span - message.spans));
    }
    if (tvb_captured_length_remaining(tvb, message.end) > 0)
        proto_tree_add_item(tree, hf_trailing_data, tvb, message.end, -1, ENC_NA);
}
