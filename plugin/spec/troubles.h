/* What nodes say of their own state, and of the paths between them. */
#pragma once

typedef enum {
    TROUBLE_NONE, /* it is back */
    TROUBLE_UNAVAILABLE,
    TROUBLE_CONGESTED,
    TROUBLE_PROHIBITED,
    TROUBLE_ABORT,
    TROUBLE_DISCONNECT,
    TROUBLE_NO_ECHO,
    TROUBLE_RESTART,
    TROUBLE_RANAP_RESET,
    TROUBLE_RESET_RESOURCE,
    TROUBLE_ERROR_INDICATION,
    TROUBLE_OVERLOAD,
    TROUBLE_BVC_RESET,
    TROUBLE_BVC_BLOCK,
    TROUBLE_BSSGP_STATUS,
    TROUBLE_NS_RESET,
    TROUBLE_NS_BLOCK,
    TROUBLE_NS_STATUS,
    TROUBLE_COUNT
} trouble_t;

/* What the node or its path does: "is unavailable (M3UA DUNA)". */
const char *trouble_text(trouble_t trouble);
