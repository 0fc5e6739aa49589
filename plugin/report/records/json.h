/* JSON Lines: one object to a line. */
#pragma once

#include "report/records/sink.h"

/* Starts an object in `line`. */
sink_t json_begin(GString *line);
void json_print(const sink_t *sink);
/* A value that is JSON already, or NULL. */
void json_put_raw(const sink_t *sink, const char *key, const char *json);

/* For a report that keeps nothing but its line. */
void *json_line_new(void);
void json_line_free(void *line);
