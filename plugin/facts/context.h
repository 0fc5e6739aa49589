/* What a verdict needs to know of the capture as a whole. An extract lacks the frames that showed it, and carries it
 * in packet comments instead. docs/contributing/comments.md has the form. */
#pragma once

#include "facts/procedure.h"

/* Lines for the comment on the procedure's first frame. The caller frees the array, which owns them. */
GPtrArray *context_of(const procedure_t *procedure);

/* Call these before and after a frame's sightings. */
void context_begin_frame(const char *text);
void context_end_frame(void);
