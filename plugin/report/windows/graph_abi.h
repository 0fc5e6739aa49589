/* libwireshark exports its flow graph functions but installs no header for them. These declarations give the binary
 * layout, as far as the plugin touches it, of 4.0 to 4.6. epan allocates both structures itself. */
#pragma once

#include "base/compat.h"

#include <epan/tap.h>

typedef struct {
    uint32_t frame;
    address from;
    uint16_t from_port;
    address to;
    uint16_t to_port;
    char *label, *time, *comment;
    uint16_t conversation;
    unsigned colours[2];
    epan_bool coloured, shown;
    unsigned nodes[2];
    uint16_t line_width;
} graph_arrow_t;

typedef struct {
    const char *name;
    epan_bool network_addresses;
    int conversation_count;
    GQueue *arrows;
} graph_t;

WS_DLL_PUBLIC void register_seq_analysis(const char *name, const char *title, int protocol, const char *tap,
                                         unsigned tap_flags, tap_packet_cb on_packet);
WS_DLL_PUBLIC graph_arrow_t *sequence_analysis_create_sai_with_addresses(packet_info *pinfo, graph_t *graph);
WS_DLL_PUBLIC void sequence_analysis_use_color_filter(packet_info *pinfo, graph_arrow_t *arrow);
