/* What is remembered of links, cells and routing areas rather than of subscribers. */
#pragma once

#include "track/state.h"

#define HALF_OPEN_REMEMBERED 32

struct link {
    uint8_t heard; /* one bit for each direction */
    uint8_t next_half_open;
    struct connection **half_open; /* a ring of the Iu connections with only one reference known */
};

typedef struct {
    uint64_t key;
    procedure_t *last_started;
    procedure_t *last_unidentified; /* rejected with #9 */
} cell_t;

void places_start(void);
/* The carrier's link, which has now been heard in this direction. */
link_t *link_hear(const carrier_t *carrier);
/* NULL if the carrier names no cell. */
cell_t *cell_of(rai_t rai, int cell_id);
/* Records the T3312 given in a routing area. Returns the one given before, or ABSENT. */
int32_t area_swap_t3312(rai_t rai, int32_t t3312);

static inline bool heard_both_ways(uint8_t heard)
{
    return heard == 3;
}
