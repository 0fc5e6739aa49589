/* The GMM states of an MS. */
#pragma once

/* 4.1.3.1 */
typedef enum {
    MS_STATE_UNKNOWN,
    MS_NORMAL_SERVICE,
    MS_ATTEMPTING_TO_UPDATE,
    MS_ATTEMPTING_TO_UPDATE_MM,
    MS_LIMITED_SERVICE,
    MS_DEREGISTERED,
    MS_ATTACHING,
    MS_DETACHING,     /* it has asked to, and has had no answer */
    MS_TOLD_TO_DETACH /* and has not shown that it heard */
} ms_state_t;

/* 4.1.3.2 */
typedef enum {
    GU_UNKNOWN,
    GU1_UPDATED,
    GU2_NOT_UPDATED,
    GU3_ROAMING_NOT_ALLOWED
} update_status_t;
