#include "spec/ms_status.h"

#include "base/settings.h"

static ms_status_t counted(const attempt_t *attempt, bool jumps_to_limit)
{
    unsigned counter = jumps_to_limit ? MAX_ATTEMPTS : MIN(attempt->counter + 1U, MAX_ATTEMPTS);
    return (ms_status_t){
        .counter = (uint8_t)counter,
        .counter_sure = attempt->counter_sure,
        .wait = counter < MAX_ATTEMPTS ? WAIT_T3311 : WAIT_T3302,
    };
}

static ms_status_t abnormal_case(const attempt_t *attempt, bool jumps_to_limit)
{
    ms_status_t after = counted(attempt, jumps_to_limit);
    bool still_updated = attempt->in_stored_area && after.counter < MAX_ATTEMPTS;
    after.state = still_updated ? MS_NORMAL_SERVICE : MS_ATTEMPTING_TO_UPDATE;
    after.update_status = still_updated ? GU1_UPDATED : GU2_NOT_UPDATED;
    return after;
}

ms_status_t status_after_ra_only(const attempt_t *attempt)
{
    int cause = attempt->cause;
    if (ra_only_cause(cause)->final)
        return STATUS_UPDATED;
    ms_status_t after = counted(attempt, cause == CAUSE_CONGESTION && settings.release == RELEASE_15);
    after.state = MS_ATTEMPTING_TO_UPDATE_MM;
    after.update_status = GU1_UPDATED;
    /* R99 takes any other cause as a failure of both parts, and retries as it pleases. */
    after.imsi_attach_due = ra_only_cause(cause)->cause != ABSENT || settings.release == RELEASE_15;
    return after;
}

ms_status_t status_after_reject(const attempt_t *attempt)
{
    const reject_cause_t *cause = reject_cause_of(*attempt);
    if (cause->state == MS_STATE_UNKNOWN) {
        /* The jump is only a "should". */
        bool jumps = cause->protocol_error && settings.release == RELEASE_15;
        ms_status_t after = abnormal_case(attempt, jumps);
        after.counter_sure &= !jumps;
        return after;
    }
    return (ms_status_t){
        .state = cause->state,
        .update_status = cause->update_status,
        .wait = cause->cause == CAUSE_CONGESTION ? WAIT_T3346 : WAIT_NONE,
        .imsi_attach_due =
            cause->state == MS_LIMITED_SERVICE && cause->cause != CAUSE_NOT_IN_CSG && is_combined(attempt->update_type),
    };
}

ms_status_t status_after_abnormal_case(const attempt_t *attempt)
{
    return abnormal_case(attempt, false);
}
