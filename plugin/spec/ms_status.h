/* Where an attempt leaves the MS (4.7.5.1.4, 4.7.5.1.5, 4.7.5.2.3.2). */
#pragma once

#include "spec/causes.h"
#include "spec/gmm.h"
#include "spec/timers.h"

typedef enum {
    WAIT_NONE,
    WAIT_T3311,
    WAIT_T3302,
    WAIT_T3346
} wait_t;

typedef struct {
    uint8_t state, update_status, wait, counter;
    bool counter_sure;
    bool imsi_attach_due; /* the next combined update is of type 2 */
} ms_status_t;

/* What the MS goes by when an attempt ends. */
typedef struct {
    uint8_t update_type, access;
    uint8_t counter; /* before the attempt */
    bool counter_sure;
    bool in_stored_area; /* the cell has the RAI that the MS holds, and the TIN is not "GUTI" */
    int16_t cause;
    int32_t t3346;
} attempt_t;

#define STATUS_UPDATED ((ms_status_t){.state = MS_NORMAL_SERVICE, .update_status = GU1_UPDATED})

ms_status_t status_after_ra_only(const attempt_t *attempt);
ms_status_t status_after_reject(const attempt_t *attempt);
/* After the fifth expiry of T3330, or a failure of the lower layers. */
ms_status_t status_after_abnormal_case(const attempt_t *attempt);

static inline const reject_cause_t *reject_cause_of(attempt_t attempt)
{
    return reject_cause_in(attempt.cause, attempt.t3346, is_combined(attempt.update_type), attempt.access);
}
