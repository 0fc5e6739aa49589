#include "view/view.h"

#include "base/guard.h"
#include "view/air_frames.h"
#include "view/analysis_tree.h"
#include "view/expert_items.h"
#include "view/message_tree.h"
#include "view/names.h"

static int ett_gmm_rau = UNREGISTERED;
static int hf_summary = UNREGISTERED;
static dissector_handle_t builtin;

void view_register(void)
{
    static hf_register_info hf[] = {
        {&hf_summary, {"Summary", "gmm_rau.summary", FT_STRING, BASE_NONE, NULL, 0x0, "The gist, for a column", HFILL}},
    };
    int *subtree = &ett_gmm_rau;
    proto_register_field_array(proto_gmm_rau, hf, array_length(hf));
    proto_register_subtree_array(&subtree, 1);
    message_tree_register();
    analysis_tree_register();
    air_frames_register();
    expert_items_register();
    elements_register();
}

void view_handoff(void)
{
    builtin = find_dissector("gsm_a_dtap");
    air_frames_handoff();
}

void view_with_builtin(packet_info *pinfo, proto_tree *tree, tvbuff_t *tvb)
{
    if (builtin)
        call_guarded(builtin, tvb, pinfo, tree);
}

static const char *info_text(const packet_info *pinfo)
{
    const char *text = col_get_text(pinfo->cinfo, COL_INFO);
    return text ? text : "";
}

static void append_info(packet_info *pinfo, const char *opening, const char *text, const char *closing)
{
    const char *so_far = info_text(pinfo);
    const char *gap = so_far[0] && !g_str_has_suffix(so_far, " ") ? " " : "";
    col_append_lstr(pinfo->cinfo, COL_INFO, gap, opening, text, closing, COL_ADD_LSTR_TERMINATOR);
}

static void fill_info_column(packet_info *pinfo, const event_t *event, const finding_t *findings)
{
    label_t gist = event_gist(event);
    /* Where the E bit is set on plain text, or the frame is snapped, Wireshark has not named the message. */
    if (is_update(event) && (event->direct || !strstr(info_text(pinfo), event_name(event))))
        append_info(pinfo, "", event_name(event), "");
    if (gist.text[0])
        append_info(pinfo, "(", gist.text, ")");
    for (const finding_t *finding = findings; finding; finding = finding->next)
        if (finding_is_headline(finding))
            append_info(pinfo, "[", finding_kinds[finding->id].name, "]");
}

static proto_item *add_root(proto_tree *tree, const event_t *event, const finding_t *findings, tvbuff_t *tvb)
{
    proto_item *item = proto_tree_add_item(tree, proto_gmm_rau, tvb, 0, is_update(event) ? -1 : 0, ENC_NA);
    proto_tree *subtree = proto_item_add_subtree(item, ett_gmm_rau);
    if (!is_update(event))
        proto_item_set_generated(item);
    if (tree && proto_field_is_referenced(tree, hf_summary)) {
        sentence_t summary = event_summary(event, findings);
        proto_item_append_text(item, ", %s", summary.text);
        proto_item_set_hidden(proto_tree_add_string(subtree, hf_summary, tvb, 0, 0, summary.text));
    }
    return item;
}

void view_event(packet_info *pinfo, proto_tree *tree, const event_t *event, verdict_t verdict, tvbuff_t *tvb)
{
    const finding_t *findings = verdict.findings;
    /* A filter on the RRC decoders' fields does not name this protocol, yet needs a Complete's containers. */
    bool has_containers = is_message(event, RAU_COMPLETE) && event->octets.captured > GMM_HEADER_LENGTH;
    bool wanted = tree && (has_containers || proto_field_is_referenced(tree, proto_gmm_rau));
    if (!tvb && event->octets.captured > 0 && (wanted || findings || event->deciphered))
        tvb = octets_find(&event->octets, event_copy(event), pinfo, event->deciphered);
    if (tvb && event->deciphered)
        view_with_builtin(pinfo, tree, tvb);
    if (pinfo->cinfo)
        fill_info_column(pinfo, event, findings);
    if (!wanted && !findings)
        return;

    proto_item *root = add_root(tree, event, findings, tvb ? tvb : frame_octets(pinfo));
    proto_tree *subtree = proto_item_get_subtree(root);
    expert_items_add(pinfo, root, findings, ABSENT);
    if (tvb && is_update(event))
        message_tree_add(pinfo, subtree, event, findings, tvb);
    if (wanted)
        analysis_tree_add(pinfo, subtree, event, verdict, tvb ? tvb : frame_octets(pinfo));
}
