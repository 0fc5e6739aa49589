/* A copy of a frame and its sightings, which outlasts the dissection. */
#pragma once

#include "order/clues.h"
#include "order/probes.h"

typedef struct {
    frame_t frame;
    const probe_t *probe;
    tap_t *tap;         /* NULL if it has no sighting */
    nanos_t own_time;   /* with all corrections but the tap's */
    nanos_t correction; /* the tap's, as it stood around that time */
    uint64_t arrival;   /* its place in the file */
    /* Frames that it must follow, if it is close to them: by its pair, and by its episode. Each may be 0. */
    uint32_t cause_frame, prompting_frame;
    const clue_t *clues;
    unsigned clue_count;
    bool has_voted;
    bool is_dropped; /* by a read filter */
} held_t;

void held_start(void);
void held_stop(void);
/* Fills in `frame` and the clues. */
held_t *held_new(const frame_t *frame);
/* The latest part of that frame, or NULL if none is held. */
held_t *held_find(uint32_t frame);
void held_free(held_t *held);
/* Calls `take` with the frame as it was, its messages read anew, and a scope that lasts for the call. */
void held_hand_on(const held_t *held, void (*take)(const frame_t *frame, wmem_allocator_t *scope));
