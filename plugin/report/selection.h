/* The procedures that have a frame which passes a report's filter. */
#pragma once

#include "facts/event_log.h"
#include "report/report.h"

typedef struct selection selection_t;

selection_t *selection_new(const report_kind_t *kind, void *report);
void selection_free(selection_t *selection);
void selection_take(selection_t *selection, const tap_record_t *record);
/* For one of Wireshark's own windows, which has no hook at the end: hands the procedure over as soon as it is final. */
void selection_add_for_window(selection_t *selection, const tap_record_t *record);
/* Releases the report, and will hand all procedures over again, to this one. */
void selection_start_again(selection_t *selection, void *report);
/* Hands over what has been added since the last call, in order of start. */
void selection_flush(selection_t *selection);
/* The same, at the end of the run. The report then prints. */
void selection_finish(selection_t *selection);
/* The frame is tracked later than it was tapped, or once more, and has given these events. */
void selections_take_late_frame(uint32_t frame, frame_events_t events);
/* All procedures are about to be freed, and their frames to be tracked again. */
void selections_start_over(void);
/* Call before file scope ends. */
void selections_flush_all(void);
/* After that, for reports that are to hold one file each. */
void selections_print_and_renew(void);
/* Whether a report has had an event of this file. None has on the first of two passes. */
bool selections_are_fed(void);
/* Call these before the procedure, or the event that has none, is freed. Each report that selected it gets it now. */
void selections_give_procedure(const procedure_t *procedure);
void selections_give_event(const event_t *event);
void selections_pass_time(void);
void selections_forget_subscriber(const subscriber_t *subscriber);
