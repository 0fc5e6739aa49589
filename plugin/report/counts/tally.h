/* The counts behind the summary, the page and the window. */
#pragma once

#include "facts/capture.h"
#include "finding/root_cause.h"
#include "report/counts/quality.h"
#include "report/counts/response_times.h"
#include "report/counts/subscriber_counts.h"
#include "report/counts/timeline.h"
#include "report/incidents/chronicle.h"

typedef enum {
    BY_KIND,                /* the rows of tally_rows() */
    BY_ROOT_CAUSE,          /* the party's key, a tab, and the sentence */
    BY_ROOT_CAUSE_AND_NODE, /* the same, a tab, the basis, and after a comma the node */
    BY_ROOT_CAUSE_AND_AREA, /* the same, a tab, and the area */
    BY_PARTY,
    BY_NODE_BEHIND, /* the party's key, a tab, and the node */
    BY_REJECT_CAUSE,
    BY_RA_ONLY_CAUSE,
    BY_FAILED_LEG,
    BY_MOVE,
    /* Any of these may stand out. */
    BY_AREA,
    BY_CELL,
    BY_RAN_NODE,
    BY_SGSN,
    BY_HOME_NETWORK,
    BY_MODEL,
    /* By the finding's name, in the order of severity_t. */
    BY_NOTE,
    BY_WARNING,
    BY_ERROR,
    BY_RESTLESS_SUBSCRIBER,
    BY_FLAW, /* of the captures that have been added */
    DIMENSION_COUNT
} dimension_t;

typedef struct {
    groups_t *by[DIMENSION_COUNT];
    struct {
        unsigned subscribers;
        bool scope_is_biased; /* some successes have a scope that they would lack as failures */
        capture_t capture;
        timeline_t timeline;
    } plain;
    response_times_t response_times;
    subscriber_counts_t *subscriber_counts; /* until the batch ends */
    quality_t *quality;
    chronicle_t chronicle;
    bool keeps_stories;
} tally_t;

/* A row of the table of outcomes. */
typedef struct {
    const char *name;
    const counts_t *counts;
    bool has_rate; /* false where its failures would be missing */
} tally_row_t;

/* The members of a report_kind_t that counts into a tally. */
#define COUNTING_REPORT                                                                                                \
    .add_procedure = tally_procedure, .add_finding = tally_finding, .forget_subscriber = tally_forget_subscriber,      \
    .pass_time = tally_pass_time, .end_batch = tally_end_batch, .release = tally_free

tally_t *tally_new(void);
void tally_free(void *data);
void tally_procedure(void *data, const procedure_t *procedure, verdict_t verdict);
void tally_finding(void *data, const finding_t *finding);
void tally_forget_subscriber(void *data, const subscriber_t *subscriber);
void tally_pass_time(void *data);
void tally_end_batch(void *data);

const figures_t *tally_all(const tally_t *tally);
/* Of tally_row_t, in their order. The caller frees the array. */
GArray *tally_rows(const tally_t *tally);
unsigned tally_findings(const tally_t *tally, severity_t severity);
/* A line for each flaw of the capture. The caller frees the array, which owns them. */
GPtrArray *tally_flaws(const tally_t *tally);

static inline dimension_t dimension_of_findings(severity_t severity)
{
    return BY_NOTE + (severity - SEVERITY_NOTE);
}

/* Of a group of BY_ROOT_CAUSE: "shown, 192.0.2.2" or "inferred, 3 nodes". Empty if the party is unknown. */
sentence_t cause_grounds(const tally_t *tally, const group_t *cause);

/* The sentence of a group of BY_ROOT_CAUSE, or the node of one of BY_NODE_BEHIND. What precedes it, but for the tab, is
 * the party. */
static inline const char *cause_sentence(const group_t *group)
{
    const char *tab = strchr(group->name, '\t');
    return tab ? tab + 1 : group->name;
}

static inline label_t cause_party(const group_t *group)
{
    return label_printf("%.*s", (int)strcspn(group->name, "\t"), group->name);
}
