#include "carrier/sccp.h"

#define DATA_FORM_1 0x06
#define MORE_DATA 1
#define PARAMETER_DATA 0x0F

/* The octets before its pointers, its variable parts, and the offsets of its references. */
typedef struct {
    uint8_t fixed, variable, sender, receiver;
    bool has_options, has_address, ends_with_data;
} layout_t;

static const layout_t layouts[] = {
    [0x01] = {5, 1, .sender = 1, .has_options = true, .has_address = true},
    [0x02] = {8, 0, .sender = 4, .receiver = 1, .has_options = true},
    [0x03] = {5, 0, .receiver = 1, .has_options = true},
    [0x04] = {8, 0, .sender = 4, .receiver = 1, .has_options = true},
    [0x05] = {7, 0, .sender = 4, .receiver = 1},
    [DATA_FORM_1] = {5, 1, .receiver = 1, .ends_with_data = true},
    [0x09] = {2, 3, .has_address = true, .ends_with_data = true},
    [0x0A] = {2, 3, .has_address = true, .ends_with_data = true},
    [0x11] = {3, 3, .has_options = true, .has_address = true, .ends_with_data = true},
    [0x12] = {3, 3, .has_options = true, .has_address = true, .ends_with_data = true},
};

/* `offset` is that of its length. */
static void take_data(tvbuff_t *tvb, int offset, sccp_message_t *message)
{
    message->data = offset + 1;
    message->data_length = tvb_get_uint8(tvb, offset);
}

/* Returns the offset behind them, or ABSENT. */
static int read_options(tvbuff_t *tvb, int offset, sccp_message_t *message)
{
    for (; tvb_bytes_exist(tvb, offset, 2) && tvb_get_uint8(tvb, offset); offset += 2 + tvb_get_uint8(tvb, offset + 1))
        if (tvb_get_uint8(tvb, offset) == PARAMETER_DATA)
            take_data(tvb, offset + 1, message);
    return tvb_bytes_exist(tvb, offset, 1) && !tvb_get_uint8(tvb, offset) ? offset + 1 : ABSENT;
}

bool sccp_read(tvbuff_t *tvb, int start, sccp_message_t *message)
{
    unsigned type = tvb_bytes_exist(tvb, start, 1) ? tvb_get_uint8(tvb, start) : 0;
    const layout_t *layout = &layouts[type < G_N_ELEMENTS(layouts) ? type : 0];
    int pointer = start + layout->fixed;
    int end = pointer + layout->variable + layout->has_options;
    if (!layout->fixed || !tvb_bytes_exist(tvb, start, end - start))
        return false;
    *message = (sccp_message_t){
        .type = (uint8_t)type,
        .is_connectionless = !layout->sender && !layout->receiver,
        .has_more = type == DATA_FORM_1 && tvb_get_uint8(tvb, pointer - 1) & MORE_DATA,
        .sender = layout->sender ? (int64_t)tvb_get_letoh24(tvb, start + layout->sender) : ABSENT,
        .receiver = layout->receiver ? (int64_t)tvb_get_letoh24(tvb, start + layout->receiver) : ABSENT};
    for (int i = 0; i < layout->variable; i++, pointer++) {
        if (pointer + tvb_get_uint8(tvb, pointer) != end || !tvb_bytes_exist(tvb, end, 2))
            return false;
        if (i == 0 && layout->has_address)
            message->called_indicator = tvb_get_uint8(tvb, end + 1);
        if (layout->ends_with_data)
            take_data(tvb, end, message);
        end += 1 + tvb_get_uint8(tvb, end);
    }
    if (layout->has_options && tvb_get_uint8(tvb, pointer))
        end = pointer + tvb_get_uint8(tvb, pointer) == end ? read_options(tvb, end, message) : ABSENT;
    return end == (int)tvb_reported_length(tvb);
}
