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
/* For the latest frame, if a read filter has dropped it. */
void event_log_drop_frame(uint32_t frame);
uint32_t event_log_add(event_t *event);
/* For an event that may be of an earlier frame. */
void event_log_insert(event_t *event);
/* The number that the next one gets. */
uint32_t event_log_end(void);
/* NULL for NO_NUMBER, and for an event that has left the log. */
event_t *event_log_at(uint32_t number);
/* Takes the oldest event out of the log if it is at least that old. NULL if it is not. */
const event_t *event_log_take_oldest(nanos_t age);
/* Whether the events of that frame have all left the log. */
bool event_log_is_past(uint32_t frame);
