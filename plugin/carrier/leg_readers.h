/* What the readers of the core network's protocols share. */
#pragma once

#include "carrier/layers.h"
#include "carrier/leg_message.h"

#define DIAMETER_REQUEST 0x80

typedef struct {
    const layer_t *layer;
    const transaction_t *transaction;
    wmem_allocator_t *scope;
    bool is_snapped;
} leg_source_t;

/* A table of these ends with a type of 0. */
typedef struct {
    int type;
    step_t step;
} step_code_t;

/* A message with the layer's IMSI and IMEI, and nothing else. */
leg_message_t *leg_begin(const leg_source_t *source, interface_t interface, step_t step);
/* NULL if the table lacks the type. */
leg_message_t *leg_begin_by_type(const leg_source_t *source, interface_t interface, const step_code_t *codes,
                                 int64_t type);
/* The vectors and the IMEI's status in an HLR's answer. */
void leg_read_hlr_answer(const layer_t *layer, leg_message_t *message);
/* `has_key_in_use`: keys that come before the first RAND are no spare vector's. */
void leg_read_keys(const layer_t *layer, bool has_key_in_use, transferred_keys_t *keys);
void leg_read_challenges(const layer_t *layer, challenges_t *challenges);
void leg_read_contexts(const layer_t *layer, transferred_t *contexts);

bool leg_has_diameter_command(int64_t command);

/* Each returns NULL for a message that is no leg. */
leg_message_t *leg_read_gtp(const leg_source_t *source);
leg_message_t *leg_read_gs(const leg_source_t *source);
leg_message_t *leg_read_tcap(const leg_source_t *source);
leg_message_t *leg_read_map(const leg_source_t *source);
leg_message_t *leg_read_cap(const leg_source_t *source);
leg_message_t *leg_read_diameter(const leg_source_t *source);
leg_message_t *leg_read_gsup(const leg_source_t *source);
leg_message_t *leg_read_dns(const leg_source_t *source);
leg_message_t *leg_read_srns(const leg_source_t *source);
