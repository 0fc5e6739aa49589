/* A probe is one clock: that of the file, or of one of the files that the command has merged. It may be set in
 * mid-capture, and the command may tell how far it is off. docs/contributing/comments.md has the form of that. */
#pragma once

#include "order/corrections.h"
#include "order/taps.h"

typedef struct probe probe_t;

/* Frames that have passed already turn out to follow a step: those of the probe from that number on. */
typedef void (*on_late_step_t)(const probe_t *probe, uint32_t frame, nanos_t amount);

void probes_start(on_late_step_t on_late_step);
/* The frames from here on are another capture's, with clocks of their own. */
void probes_begin_anew(void);
/* That of the frame, after what its comments tell. */
probe_t *probe_of(const frame_t *frame);
/* Whether it is an extract that tells each frame's correction, so that none is to be measured. */
bool probe_is_exact(const probe_t *probe);
bool tells_of_stray_probe(const frame_t *frame);

/* Returns whether a step comes just before the frame. `tap` is NULL if the frame has none. */
bool probe_take_frame(probe_t *probe, const frame_t *frame, const tap_t *tap);
/* Call it once the frame's pairs are taken: they may show that a jump forward was a step. */
void probe_review_jump(probe_t *probe);
/* With its offset and its steps taken out. */
nanos_t probe_time(const probe_t *probe, nanos_t stamp);
