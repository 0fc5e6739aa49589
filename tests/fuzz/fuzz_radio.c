/* A libFuzzer harness for the reassembly of RLC/MAC blocks.
 *
 * An input is a run of radio blocks, each with two octets before it: a setting, and the length. The setting's bits: 0
 * the direction, 1-2 the timeslot, 3 a pause, 4 an assignment of the block's TFI first, 5-6 its TLLI, 7 another
 * carrier.
 */
#include "base/lasting.h"
#include "carrier/radio/channels.h"
#include "start.h"

#define RECORD_HEADER 2

static wmem_allocator_t *scope;

static void take_block(const channel_t *channel, unsigned setting, const rlc_block_t *block)
{
    wmem_array_t *frames = wmem_array_new(scope, sizeof(llc_in_blocks_t));
    if (setting & 16)
        channel_assign(channel, block->tfi, 3U << channel->timeslot, (owner_t){setting >> 5 & 3, {channel->frame}});
    flow_take(channel_flow_for(channel, block), block, channel->frame, scope, frames);
    for (unsigned i = 0; i < wmem_array_get_count(frames); i++) {
        const llc_in_blocks_t *llc = wmem_array_index(frames, i);
        g_assert(llc->length <= wmem_array_get_count(llc->frames) * MOST_BLOCKS * LONGEST_BLOCK);
    }
}

/* Nothing here catches an exception, so one is a crash. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    channel_t channel = {0};
    file_scope_restart();
    channels_start();
    while (size > RECORD_HEADER) {
        unsigned length = (unsigned)MIN(data[1], size - RECORD_HEADER);
        uint8_t *copy = g_memdup2(data + RECORD_HEADER, MAX(length, 1)); /* so that ASan sees the block's end */
        tvbuff_t *tvb = tvb_new_real_data(copy, length, (int)length);
        rlc_block_t blocks[MOST_BLOCKS];
        channel = (channel_t){0,           (uint16_t)(channel.arfcn + (data[0] >> 7)),   data[0] >> 1 & 3,
                              data[0] & 1, channel.now + (data[0] & 8 ? 5 * SECOND : 0), channel.frame + 1};
        for (int i = 0, count = blocks_read(tvb, channel.direction, blocks); i < count; i++)
            take_block(&channel, data[0], &blocks[i]);
        tvb_free(tvb);
        g_free(copy);
        data += RECORD_HEADER + length;
        size -= RECORD_HEADER + length;
    }
    wmem_free_all(scope);
    return 0;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is libFuzzer's
int LLVMFuzzerInitialize(int *count G_GNUC_UNUSED, char ***arguments)
{
    start_epan((*arguments)[0]);
    scope = wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE);
    return 0;
}
