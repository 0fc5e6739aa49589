#include "spec/notices.h"

const notice_kind_t notice_kinds[NOTICE_COUNT] = {
    [NOTICE_REROUTE_NAS] = {"Request to reroute", DOWNLINK},
    [NOTICE_CONTEXT_FETCHED] = {"Context Request from another node", DIRECTION_UNKNOWN},
    [NOTICE_LTE_ATTACH] = {"EMM Attach Request", UPLINK},
    [NOTICE_LTE_UPDATE] = {"Tracking Area Update Request", UPLINK},
    [NOTICE_IMSI_DETACH] = {"IMSI Detach Indication", UPLINK},
    [NOTICE_SUSPEND] = {"Suspend", UPLINK},
    [NOTICE_SECURITY_REJECT] = {"Security Mode Reject", UPLINK},
    [NOTICE_DATA_IN_UPDATE] = {"User data", UPLINK},
    [NOTICE_DATA_AFTER_REJECT] = {"User data", UPLINK},
    [NOTICE_OLD_TLLI] = {"LLC frame", UPLINK},
    [NOTICE_EMPTY_FRAME] = {"Cell update", UPLINK},
    [NOTICE_PAGING] = {"Paging", DOWNLINK},
    [NOTICE_UNPAGED_FRAME] = {"LLC frame", DOWNLINK},
    [NOTICE_IDLE_CELL_UPDATE] = {"Cell update", UPLINK},
    [NOTICE_ATTACH_AS_BEFORE] = {"Attach Request", UPLINK},
    [NOTICE_ATTACH_WHILE_BARRED] = {"Attach Request", UPLINK},
    [NOTICE_RRC_REJECT] = {"RRC Connection Reject", DOWNLINK},
    [NOTICE_RRC_RELEASE] = {"RRC Connection Release", DOWNLINK},
    [NOTICE_ASSIGNMENT_REJECT] = {"Immediate Assignment Reject", DOWNLINK},
    [NOTICE_ACCESS_GRANTED] = {"Radio connection", DOWNLINK},
};
