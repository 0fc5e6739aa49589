/* Where a message lies, so that a later pass can decode and highlight it. */
#pragma once

#include "base/base.h"

typedef struct {
    uint32_t offset;
    uint16_t captured, reported;
} octets_t;

tvbuff_t *frame_octets(const packet_info *pinfo);
bool frame_is_snapped(const packet_info *pinfo);
/* A WTAP_ENCAP value. */
int frame_encapsulation(const packet_info *pinfo);

/* A protocol of Wireshark's, by its filter name. Comparing each layer's name would be slow, so its index is kept. */
typedef struct {
    const char *name;
    int index;
} layer_name_t;

/* Below 0 if this Wireshark lacks it. */
int layer_index(layer_name_t *protocol);
bool frame_has_protocol(const packet_info *pinfo, layer_name_t *protocol);

octets_t octets_of(tvbuff_t *tvb);
/* NULL if the frame no longer has them. */
tvbuff_t *octets_find(const octets_t *octets, const uint8_t *copy, packet_info *pinfo, bool deciphered);
