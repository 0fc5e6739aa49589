/* Lets go of what no later message can change, so that a stream need not be kept whole. */
#pragma once

#include "facts/procedure.h"

/* Each is called just before the thing is freed. */
typedef struct {
    void (*procedure)(const procedure_t *procedure);
    void (*lone_event)(const event_t *event);
} on_settled_t;

void settling_start(void);
/* Call it between frames. */
void settling_run(const on_settled_t *on_settled);
