/* What the plugin has to say about a message. */
#pragma once

#include "base/label.h"

typedef enum {
    SEVERITY_NONE,
    SEVERITY_NOTE,
    SEVERITY_WARNING,
    SEVERITY_ERROR,
    SEVERITY_USUAL /* an argument only: the one in findings.def */
} severity_t;

typedef enum {
    SIDE_MS,
    SIDE_NETWORK,
    SIDE_CAPTURE,
    SIDE_SENDER /* in findings.def only: whoever sent the message */
} side_t;

typedef enum {
#define FINDING(id, ...) FINDING_##id,
#include "finding/findings.def"
#undef FINDING
    FINDING_COUNT
} finding_id_t;

typedef struct {
    const char *name, *filter, *clause, *summary;
    severity_t severity;
    side_t side;
} finding_kind_t;

extern const finding_kind_t finding_kinds[FINDING_COUNT];

typedef struct finding {
    struct finding *next;
    const char *detail, *clause;
    int span; /* the place of the IE concerned among the message's, or ABSENT */
    uint8_t id, severity, side;
} finding_t;

/* Appends to a list. The caller may then set a more exact clause or name the IE. */
finding_t *finding_addv(finding_t **list, wmem_allocator_t *scope, finding_id_t id, severity_t severity,
                        direction_t sent, const char *format, va_list arguments) G_GNUC_PRINTF(6, 0);
bool finding_listed(const finding_t *list, finding_id_t id);
void finding_withdraw(finding_t **list, finding_id_t id);

/* "TS 24.008 9.4.16.1", or nothing. */
label_t finding_clause(const finding_t *finding);
/* The detail, the side and the clause. */
sentence_t finding_text(const finding_t *finding);
const char *severity_name(severity_t severity);
const char *side_name(side_t side);
