/* What the reports have in common. All read the gmm_rau tap. */
#pragma once

#include "facts/outcome.h"
#include "finding/root_cause.h"

#include <epan/tap.h>

/* What the tap carries. */
typedef struct {
    const event_t *event; /* NULL for a frame that is held back */
    const finding_t *findings;
    uint32_t frame;
    bool first_pass; /* its procedure may still change */
} tap_record_t;

/* A report that wants each procedure once, as it ended. Any member may be NULL. What it is given lasts only for the
 * call. */
typedef struct {
    void *(*make)(void);
    void (*add_procedure)(void *report, const procedure_t *procedure, verdict_t verdict);
    /* Each finding that counts, whether or not its message is part of a procedure. */
    void (*add_finding)(void *report, const finding_t *finding);
    /* In a stream: it is about to be freed. */
    void (*forget_subscriber)(void *report, const subscriber_t *subscriber);
    /* In a stream, before each frame and tick. */
    void (*pass_time)(void *report);
    /* The file ends, and its subscribers are about to be freed. */
    void (*end_batch)(void *report);
    void (*print)(void *report);
    void (*release)(void *report);
    bool ignores_choice; /* see choice.h */
} report_kind_t;

extern const report_kind_t summary_report, json_report, csv_report, findings_report;
/* For the gmm-rau command. */
extern const report_kind_t verdicts_report, stories_report, evidence_report, tally_report, total_report, figures_report,
    alerts_report, landmarks_report, live_report;
