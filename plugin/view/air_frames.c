#include "view/air_frames.h"

#include "base/guard.h"
#include "base/octets.h"
#include "base/reassembled.h"

static int ett_blocks = UNREGISTERED;
static int hf_blocks = UNREGISTERED;
static int hf_block_in = UNREGISTERED;
static dissector_handle_t llc;

void air_frames_register(void)
{
    static hf_register_info hf[] = {
        {&hf_blocks,
         {"LLC frame reassembled from RLC/MAC blocks", "gmm_rau.blocks", FT_UINT32, BASE_DEC, NULL, 0x0, NULL, HFILL}},
        {&hf_block_in, {"Block in frame", "gmm_rau.block_in", FT_FRAMENUM, BASE_NONE, NULL, 0x0, NULL, HFILL}},
    };
    int *subtree = &ett_blocks;
    proto_register_field_array(proto_gmm_rau, hf, array_length(hf));
    proto_register_subtree_array(&subtree, 1);
}

void air_frames_handoff(void)
{
    llc = find_dissector("llcgprs");
}

void air_frames_show(packet_info *pinfo, proto_tree *tree)
{
    for (const reassembled_t *frame = reassembled_in(pinfo); frame; frame = frame->next) {
        tvbuff_t *tvb = tvb_new_child_real_data(frame_octets(pinfo), frame->octets, frame->length, (int)frame->length);
        add_new_data_source(pinfo, tvb, "Reassembled LLC");
        proto_item *item = proto_tree_add_uint(tree, hf_blocks, tvb, 0, (int)frame->length, frame->block_count);
        proto_tree *blocks = proto_item_add_subtree(item, ett_blocks);
        proto_item_set_generated(item);
        for (unsigned i = 0; i < frame->block_count; i++)
            proto_item_set_generated(proto_tree_add_uint(blocks, hf_block_in, tvb, 0, 0, frame->blocks[i]));
        col_append_str(pinfo->cinfo, COL_INFO, ", ");
        col_set_fence(pinfo->cinfo, COL_INFO);
        if (llc)
            call_guarded(llc, tvb, pinfo, tree);
    }
}
