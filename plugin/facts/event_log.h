/* The events of the file, numbered in the order of their frames. */
#pragma once

#include "base/numbered.h"
#include "facts/event.h"

typedef struct {
    const event_t *const *events;
    size_t count;
} frame_events_t;

frame_events_t events_of_frame(uint32_t frame);

void event_log_start(void);
/* A frame that a read filter drops leaves its number to the next, so call this before each frame's first event. */
void event_log_begin_frame(uint32_t frame);
uint32_t event_log_add(event_t *event);
/* NULL for NO_NUMBER. */
event_t *event_log_at(uint32_t number);
