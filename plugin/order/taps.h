/* A tap is one direction of a link. Its correction puts each reply that is seen on it after its cause. */
#pragma once

#include "carrier/sighting.h"

/* A corrected tap may drift, so it is moved on before its replies overtake their causes. */
#define HEADROOM (15 * MILLISECOND)

typedef struct tap {
    uint64_t key;
    const char *link_name;
    struct lag *causes, *effects; /* how long its frames come after other taps', and theirs after its own */
    struct ballot *ballot;        /* or NULL */
    nanos_t correction;
    nanos_t latest;                /* of its frames, before that correction */
    nanos_t last_own, last_sorted; /* of its last frame while they are sorted, without and with the correction */
    unsigned round;                /* of the ballots, in which it was last moved */
    direction_t direction;         /* on Gb and Iu */
    bool matters;                  /* it has had GMM or a leg */
    bool from_sgsn;
    bool is_log; /* a handset's, which has one clock for both directions */
} tap_t;

/* One reply, and how long after its cause it is stamped. */
typedef struct {
    tap_t *cause, *effect;
    nanos_t delay;
    nanos_t usual; /* for the quickest replies of its kind */
    bool is_guess; /* the two may be unrelated, so it counts only beside another */
} sample_t;

/* What the summary says of a tap that is corrected. */
typedef struct {
    nanos_t proven; /* the part of the correction that replies demand; 0 if it rests on identities alone */
    uint64_t replies;
} tap_proof_t;

void taps_start(void);
/* That of the frame's sightings, of which there must be one. */
tap_t *tap_of(const frame_t *frame);
/* In the order of their first frames. NULL after the last. */
tap_t *tap_at(unsigned index);
/* Whether the other direction of its link has been seen. */
bool tap_has_opposite(const tap_t *tap);

/* Whether it is corrected, or a tap that answers it is. */
bool tap_is_off(const tap_t *tap);

void taps_take_sample(sample_t sample);
/* Settles it for this round. Moves it, and with it each tap whose clock agrees with its own, or that would be in the
 * way. */
void tap_move(tap_t *tap, nanos_t amount, unsigned round);

/* Grows with each change of a correction that matters. */
unsigned taps_changes(void);
/* The lowest correction, or 0 if none is lower. */
nanos_t taps_lowest_correction(void);
tap_proof_t tap_proof(const tap_t *tap);

static inline uint64_t opposite_key(const tap_t *tap)
{
    return tap->key << 32 | tap->key >> 32;
}

static inline bool taps_are_opposite(const tap_t *one, const tap_t *other)
{
    return opposite_key(one) == other->key;
}

static inline nanos_t corrected_delay(sample_t sample)
{
    return sample.delay + sample.effect->correction - sample.cause->correction;
}
