#include "carrier/access.h"

/* TS 44.018 10.4 */
#define GPRS_SUSPENSION_REQUEST 0x34
#define IMMEDIATE_ASSIGNMENT_REJECT 0x3A
#define IMMEDIATE_ASSIGNMENT 0x3F

notice_t access_read(const layer_t *layer)
{
    FOR_EACH_HIT (hit, layer) {
        int64_t rr_type = hit->id == WATCH_RR_TYPE ? hit_number(hit) : ABSENT;
        if (hit->id == WATCH_RRC_REJECT || hit->id == WATCH_RRC_RELEASE)
            return hit->id == WATCH_RRC_REJECT ? NOTICE_RRC_REJECT : NOTICE_RRC_RELEASE;
        if (hit->id == WATCH_RRC_SETUP || rr_type == IMMEDIATE_ASSIGNMENT)
            return NOTICE_ACCESS_GRANTED;
        if (rr_type == GPRS_SUSPENSION_REQUEST || rr_type == IMMEDIATE_ASSIGNMENT_REJECT)
            return rr_type == GPRS_SUSPENSION_REQUEST ? NOTICE_SUSPEND : NOTICE_ASSIGNMENT_REJECT;
    }
    return NOTICE_COUNT;
}
