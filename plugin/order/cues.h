/* Which sightings answer which, as far as that can be told without knowing the MS. */
#pragma once

#include "order/taps.h"

typedef enum {
    PAIR_SACK,
    PAIR_ALIVE,
    PAIR_CONFIRM,
    PAIR_FIRST_DATA,
    PAIR_SECURITY_MODE,
    PAIR_UPDATE,
    PAIR_ATTACH,
    PAIR_FIRST_WORD,
    PAIR_DETACH,
    PAIR_UPDATE_COMPLETE,
    PAIR_ATTACH_COMPLETE,
    PAIR_REALLOCATION,
    PAIR_AUTHENTICATION,
    PAIR_IDENTITY,
    PAIR_DIALOGUE,
    PAIR_ACKNOWLEDGEMENT,
    PAIR_KINDS
} pair_kind_t;

typedef enum {
    CUE_CAUSE,
    CUE_EFFECT,
    CUE_DENIAL /* an effect that has come already is not that of a cause which is yet to come */
} cue_role_t;

/* A cause and its effect have the same key. */
typedef struct {
    uint64_t key;
    pair_kind_t kind;
    cue_role_t role;
    uint32_t digest; /* equal in an effect that is merely sent or captured again */
    bool may_repeat; /* an effect that its sender repeats of its own accord */
    uint32_t area;   /* an Accept's, or the one that a Request has left. Such a Request is not the Accept's cause */
} cue_t;

#define MOST_CUES 8

typedef struct {
    cue_t all[MOST_CUES];
    unsigned count;
} cues_t;

void cues_start(void);
void cues_of(cues_t *cues, const sighting_t *sighting, const tap_t *tap);

static inline uint64_t cue_key(unsigned kind, uint32_t place, uint32_t number)
{
    return ((uint64_t)place << 32 | number) * UINT64_C(0x9E3779B97F4A7C15) + kind;
}
