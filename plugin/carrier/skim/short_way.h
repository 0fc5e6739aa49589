/* What the shortcuts past Wireshark's lower layers share. They do as those would, or leave the frame to them. */
#pragma once

#include "carrier/frame.h"
#include "carrier/packet.h"

/* With each of Wireshark's sessions. */
void short_way_start(void);
/* The user has asked for it, and has set nothing by which the lower layers would do otherwise. */
bool short_way_is_open(void);
/* 0 if this Wireshark has no such switch or choice. */
int wiresharks_preference(const char *module, const char *name);
bool wiresharks_table_has_rows(const char *module, const char *name);
bool is_dissector_of(dissector_handle_t dissector, layer_name_t *protocol);

/* Sets what IP and the transport would have. */
walk_t short_way_begin(packet_info *pinfo, const ip_packet_t *packet, port_type type, tvbuff_t *frame);
/* One that Wireshark is spared. The summary goes by the layers when it finds no GMM. */
void short_way_add_layer(int protocol);
/* Takes one of them off the list. 0 if none is left. */
int short_way_next_layer(void);
/* GTP's control plane and DNS. False if it is neither. */
bool short_way_take_udp(tvbuff_t *frame, const ip_packet_t *packet, sightings_t *found, proto_tree *tree);
