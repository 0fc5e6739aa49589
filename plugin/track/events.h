/* The events of the file, by frame. */
#pragma once

#include "track/state.h"

typedef struct {
    event_t **events;
    size_t count;
} frame_events_t;

void events_start(void);
/* Call on the first pass before the frame's first event. */
void events_begin_frame(packet_info *pinfo);
event_t *event_add(packet_info *pinfo, event_kind_t kind);
frame_events_t events_of_frame(uint32_t frame);

finding_t *event_note(event_t *event, finding_id_t id, severity_t severity, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Whether reports count this finding. A second sighting of a message adds nothing but that it is one. */
bool finding_counts(const event_t *event, const finding_t *finding);
