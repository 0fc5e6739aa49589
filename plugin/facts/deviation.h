/* A way in which a Request differs from what the MS was given or told before, or what has befallen the MS since its
 * last Accept. Few procedures have any. */
#pragma once

#include "order/moment.h"

typedef enum {
    DEVIATION_FORBIDDEN_AREA, /* `due`: the Reject's cause; `seen`: how many such Rejects in a row */
    DEVIATION_COMBINED_WHILE_BARRED,
    DEVIATION_NOT_FIRST,
    DEVIATION_TMSI_DENIED,
    DEVIATION_TMSI_CLAIMED,
    DEVIATION_NRI,
    DEVIATION_OLD_LAI, /* each is a RAI with RAC 0; `seen` is 0 if the IE is absent */
    DEVIATION_ADDITIONAL_PTMSI,
    DEVIATION_ADDITIONAL_RAI,
    DEVIATION_CKSN,
    DEVIATION_CAPABILITY, /* `seen`: the IE */
    DEVIATION_CONTEXT_KEPT,
    DEVIATION_OLD_CONNECTION, /* `seen`: its path */
    DEVIATION_LAST_CONTACT,   /* the MS was last heard then, but for its Requests */
    DEVIATION_CONTEXT_GONE,   /* `seen`: a loss_t */
    DEVIATION_BARRED,         /* `seen`: what the subscription bars */
    DEVIATION_BACKOFF,        /* `due`: the T3346 that another procedure gave */
    DEVIATION_OPEN_QUESTION   /* `seen`: the node that the attempt before has asked in vain */
} deviation_kind_t;

/* How an SGSN has come to drop an MS's context. */
typedef enum {
    LOSS_BY_MOVE = 1, /* another node has fetched it, or the HLR has cancelled it for one */
    LOSS_BY_WITHDRAWAL,
    LOSS_BY_PURGE
} loss_t;

typedef struct deviation {
    struct deviation *next;
    moment_t since; /* the message that it differs from */
    uint64_t seen, due;
    uint8_t kind;
    bool confirmed; /* the MS has surely had that message */
    bool ended;     /* the old connection has been released since */
} deviation_t;

/* NULL if the list has none. */
const deviation_t *deviation_among(const deviation_t *list, deviation_kind_t kind);
void deviations_add(deviation_t **list, deviation_t deviation);
void deviations_end_old_connection(deviation_t **list, uint32_t path);
void deviations_drop(deviation_t **list);
