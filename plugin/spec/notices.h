/* Messages of other protocols that bear on an update, and of which only the kind matters. */
#pragma once

#include "base/base.h"

typedef enum {
    NOTICE_REROUTE_NAS,
    NOTICE_CONTEXT_FETCHED, /* from this SGSN, by the node that the MS has gone to */
    NOTICE_LTE_ATTACH,
    NOTICE_LTE_UPDATE,
    NOTICE_IMSI_DETACH,
    NOTICE_SUSPEND,
    NOTICE_SECURITY_REJECT,
    NOTICE_DATA_IN_UPDATE, /* each of these five stands for the first such frame */
    NOTICE_DATA_AFTER_REJECT,
    NOTICE_OLD_TLLI,
    NOTICE_EMPTY_FRAME,         /* in a new cell, after Cell Notification */
    NOTICE_PAGING,              /* of an MS in READY */
    NOTICE_UNPAGED_FRAME,       /* to an MS whose READY timer has expired */
    NOTICE_IDLE_CELL_UPDATE,    /* from one */
    NOTICE_ATTACH_AS_BEFORE,    /* with the P-TMSI that a Reject has had the MS delete */
    NOTICE_ATTACH_WHILE_BARRED, /* where a Reject has barred it */
    NOTICE_RRC_REJECT,          /* these four stand in a handset's log */
    NOTICE_RRC_RELEASE,
    NOTICE_ASSIGNMENT_REJECT,
    NOTICE_ACCESS_GRANTED, /* after one of those */
    NOTICE_COUNT
} notice_t;

typedef struct {
    const char *name;
    direction_t direction;
} notice_kind_t;

extern const notice_kind_t notice_kinds[NOTICE_COUNT];
