/* What two probes may both have seen of one update. The command lines merged files up by it. */
#pragma once

#include "base/base.h"

struct frame;
struct sighting;
struct tap;

/* Where a sighting stands among those with its key. */
typedef enum {
    PLACE_BEFORE, /* as a Request, or the cause in a pair */
    PLACE_AMID,   /* as a leg, or the effect */
    PLACE_AFTER,  /* as an Accept */
    PLACE_ABOUT   /* on Iu, around the time of the legs */
} place_t;

typedef struct {
    nanos_t stamp;
    uint32_t frame, key;
    place_t place;
    bool on_leg;
    bool is_rare; /* the key is a P-TMSI with the area that it has left, which hardly comes twice */
} landmark_t;

/* They are kept only once a report asks. */
void landmarks_keep(void);
void landmarks_start(void);
void landmarks_take(const struct sighting *sighting, const struct tap *tap, const struct frame *frame);
/* In a long capture only those of some keys. NULL after the last. */
const landmark_t *landmark_at(unsigned index);
