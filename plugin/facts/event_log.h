/* The events of the file, numbered in the order in which they are tracked. */
#pragma once

#include "base/numbered.h"
#include "facts/event.h"

typedef struct {
    const event_t *const *events;
    size_t count;
} frame_events_t;

/* For a later pass. It holds until the next event is added. */
frame_events_t events_of_frame(uint32_t frame);
/* Those from that number on, of whichever frame. */
frame_events_t events_since(uint32_t number);

void event_log_start(void);
/* For the latest frame, if a read filter has dropped it. */
void event_log_drop_frame(uint32_t frame);
uint32_t event_log_add(event_t *event);
/* The number that the next one gets. */
uint32_t event_log_end(void);
/* NULL for NO_NUMBER, and for an event that has left the log. */
event_t *event_log_at(uint32_t number);
/* Takes the oldest event out of the log if it is at least that old. NULL if it is not. */
const event_t *event_log_take_oldest(nanos_t age);
