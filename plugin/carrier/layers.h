/* A frame's tree, reduced to the layers and fields of layers.def in the order of dissection. */
#pragma once

#include "base/base.h"

typedef enum {
    WATCH_NONE,
#define LAYER(id, name) LAYER_##id,
#define FIELD(id, name) WATCH_##id,
#define ALSO(id, name)
#include "carrier/layers.def"
#undef LAYER
#undef FIELD
#undef ALSO
    WATCH_COUNT
} watch_t;

typedef struct {
    watch_t id;
    field_info *info;
} hit_t;

/* A protocol's own hit, then those of its fields. */
typedef struct {
    const hit_t *hits;
    size_t count;
} layer_t;

#define FOR_EACH_HIT(hit, layer) for (const hit_t *hit = (layer)->hits; hit < (layer)->hits + (layer)->count; hit++)

/* Asks epan to keep the fields for this postdissector. */
void layers_want(dissector_handle_t postdissector);
/* Those that the tree has behind its top-level item `after`, or with NULL all. */
void layers_visit(packet_info *pinfo, proto_tree *tree, const proto_node *after,
                  void (*visit)(const layer_t *layer, void *context), void *context);

/* The first hit of a field, or NULL. */
const hit_t *layer_find(const layer_t *layer, watch_t id);
/* A number, or up to four octets as one. ABSENT for no hit. */
int64_t hit_number(const hit_t *hit);
const char *hit_string(const hit_t *hit);
/* Copies the value of a field of octets. False, with nothing copied, if its length is another. */
bool hit_copy(const hit_t *hit, uint8_t *octets, size_t length);
/* The value of a field of octets, and its length. NULL for any other. */
const uint8_t *hit_bytes(const hit_t *hit, size_t *length);
/* Whether the frame has that many octets, from that offset to the field. */
bool hit_has_octets(const hit_t *hit, int offset, int count);
/* Those octets, or NULL. */
tvbuff_t *hit_octets(const hit_t *hit, int offset, int count);
/* The octets of a protocol, or NULL. */
tvbuff_t *layer_tvb(const layer_t *layer);

static inline int64_t layer_number(const layer_t *layer, watch_t id)
{
    return hit_number(layer_find(layer, id));
}
