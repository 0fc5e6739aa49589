/* How the wait for a procedure's next message has ended. */
#pragma once

#include "facts/history.h"

/* What ended the wait for its next message. */
typedef enum {
    STOP_NONE,
    STOP_RELEASE, /* of its Iu connection; the awaited message takes that back */
    STOP_ABORT,   /* a message with PART_ABORT */
    STOP_NEXT_REQUEST,
    STOP_OTHER_PROCEDURE
} stop_t;

/* The Request that follows a procedure. */
typedef struct {
    moment_t at;
    allocation_t held;
    allocation_t native; /* beside a mapped identity; else all zeros */
    uint8_t uplink_sequence;
    bool same_request, moved, mapped;
    bool has_reason; /* a sign from the lower layers other than their failure */
} next_request_t;

/* How its Iu connection ended. */
typedef enum {
    RELEASE_NONE,
    RELEASE_ORDINARY,
    RELEASE_BY_RADIO,
    RELEASE_REFUSED
} release_kind_t;

typedef struct {
    const next_request_t *next_request; /* NULL if there is none, or the Complete has said all */
    nanos_t stopped_at, released_at;
    uint8_t stop, release;
    bool superseded; /* by an attach or a detach */
    bool concluded;  /* nothing more will come */
} closing_t;

void closing_stop(closing_t *closing, stop_t cause);
/* A message that was waited for shows that a release did not end the procedure. */
void closing_resume(closing_t *closing);
void closing_release(closing_t *closing, release_kind_t kind, bool was_pending);
/* The end of the connection to the SGSN before does not concern it. */
void closing_forget_release(closing_t *closing);
/* `next_request` is NULL unless a Request ends it. It is kept if `is_telling`. */
void closing_conclude(closing_t *closing, const next_request_t *next_request, bool is_telling);
void closing_supersede(closing_t *closing);
