/* The reports. All read the gmm_rau tap. */
#pragma once

#include "track/state.h"

#include <epan/tap.h>

/* What the tap carries. */
typedef struct {
    event_t *event;
    bool first_pass; /* its procedure may still change */
} tap_record_t;

/* A report that wants each procedure once, as it ended. */
typedef struct {
    void (*add_procedure)(void *report, const procedure_t *procedure);
    /* Each finding that counts, whether or not its message is part of a procedure. May be NULL. */
    void (*add_finding)(void *report, const event_t *event, const finding_t *finding);
    /* The procedures given so far are about to be freed. May be NULL. */
    void (*end_batch)(void *report);
    void (*print)(void *report);
    void (*release)(void *report);
} report_kind_t;

/* selection.c: the procedures that have a frame which passes a report's filter. */
typedef struct selection selection_t;

selection_t *selection_new(const report_kind_t *kind, void *report);
void selection_free(selection_t *selection);
void selection_add(selection_t *selection, event_t *event);
/* Hands over what has been added since the last call, in order of start. */
void selection_flush(selection_t *selection);
/* Call before file scope ends. */
void selections_flush_all(void);

/* options.c */
void reports_register(void);
void reports_queue(packet_info *pinfo, event_t *event);

/* Each makes the state of one -z option. */
extern const report_kind_t summary_report, json_report, csv_report, findings_report;
void *summary_new(void);
void *json_new(void);
void *csv_new(void);
void *findings_new(void);

void statistics_register(void);
void graph_register(void);
void filters_register(void);
