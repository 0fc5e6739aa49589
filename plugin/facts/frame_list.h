/* The frames that are a subscriber's although they make no event, and the frames that others are reassembled from.
 * Only an extract needs them, so they are kept only once it asks. */
#pragma once

#include "facts/subscriber.h"

typedef struct {
    uint32_t frame;
    uint32_t needed_by;             /* the frame that it is a fragment of, or 0 */
    const subscriber_t *subscriber; /* or NULL */
} listed_frame_t;

/* What a frame would lose in an extract: the correction of its time, a clock that was set before it, or the UE that its
 * trace gives it. */
typedef struct {
    uint32_t frame, session;
    nanos_t shift, time;
    imsi_t imsi;
    bool follows_step;
} frame_note_t;

void frame_list_keep(void);
bool frame_list_is_kept(void);
void frame_list_start(void);
void frame_list_add(listed_frame_t frame);
/* NULL after the last. */
const listed_frame_t *frame_list_at(unsigned index);
void frame_list_add_note(frame_note_t note);
const frame_note_t *frame_list_note_at(unsigned index);
