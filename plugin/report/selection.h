/* The procedures that have a frame which passes a report's filter. */
#pragma once

#include "report/report.h"

typedef struct selection selection_t;

selection_t *selection_new(const report_kind_t *kind, void *report);
void selection_free(selection_t *selection);
void selection_add(selection_t *selection, const event_t *event);
/* Hands over what has been added since the last call, in order of start. */
void selection_flush(selection_t *selection);
/* Call before file scope ends. */
void selections_flush_all(void);
