/* Hands the frames on in true order, each with its corrected time. docs/clocks.md says how.
 *
 * While no clock is seen to be off, each frame goes on at once. The first few thousand are also kept, so that the
 * tracker can start over on them. Once a clock is off, frames are held back until all that precedes them has come. */
#pragma once

#include "carrier/sighting.h"
#include "order/backlog.h"

typedef struct {
    /* `scope` lasts for the call. */
    void (*take)(const frame_t *frame, wmem_allocator_t *scope);
    /* A read filter has dropped the frame that was last taken. */
    void (*drop)(uint32_t frame);
    /* All that was taken will come again. */
    void (*start_over)(void);
} receiver_t;

void order_start(const receiver_t *receiver);
void order_stop(void);

/* Call it before a frame's first part. It may hand on earlier frames, and have the receiver start over. */
void order_begin_frame(const frame_t *head);
/* A frame's sightings, which may come in several parts. Returns false if they are held back. */
bool order_take(frame_t part, wmem_allocator_t *scope);
/* If the first frames are still kept, the receiver gets them again. */
void order_ask_to_start_over(void);
/* A message of the frame in hand that a key has opened. */
void order_take_opened(const frame_t *frame, const sighting_t *sighting);
/* On a silent link: it is that late. */
void order_take_tick(nanos_t stamp);
