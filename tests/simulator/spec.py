"""What TS 24.008 prescribes: timers in seconds (11.2.2), limits, states and the reaction to each cause."""
from enum import Enum
from typing import NamedTuple

T3310 = T3311 = T3321 = T3330 = 15
T3318, T3320 = 20, 15
T3302 = 12 * 60
READY = 44
T3350 = 6  # T3360 and T3370 are as long
T3247_RANGE = 30 * 60, 60 * 60  # 4.1.1.6A
T3346_RANGE = 15 * 60, 30 * 60  # drawn by the MS when the Reject has no integrity protection
MAX_SENDS = 5
MAX_ATTEMPTS = 5
GEA3 = 3

IMSI_UNKNOWN, IMPLICITLY_DETACHED, NETWORK_FAILURE, CONGESTION, NEW_CELL = 2, 10, 17, 22, 48
GPRS_NOT_ALLOWED = 7
INVALID_MANDATORY, WRONG_STATE = 96, 98
PROTOCOL_ERRORS = {95, 96, 97, 99, 111}  # 4.7.5.1.5 d: the attempt counter jumps to 5
REROUTING_CAUSES = 11, 12, 13, 14, 15, 25, NETWORK_FAILURE  # Annex N, by rising rank


class State(Enum):
    OFF = "switched off"
    DEREGISTERED = "deregistered"
    ATTACHING = "attaching"
    DETACHING = "detaching"
    NORMAL = "normal service"
    UPDATING = "updating"
    ATTEMPTING = "attempting to update"
    ATTEMPTING_MM = "attempting to update MM"
    LIMITED = "limited service"
    ON_LTE = "on LTE"


UPDATED_STATES = State.NORMAL, State.ATTEMPTING_MM
REGISTERED_STATES = *UPDATED_STATES, State.UPDATING, State.ATTEMPTING, State.LIMITED


class Deregistration(NamedTuple):
    keeps_identity: bool
    attach_after: tuple


# 4.7.5.1.4 and 4.7.5.2.4. A cause in neither table, other than congestion, is an abnormal case.
AT_ONCE = 0.5, 3
DEREGISTERING_CAUSES = {
    9: Deregistration(False, AT_ONCE),
    IMPLICITLY_DETACHED: Deregistration(True, AT_ONCE),
    **{cause: Deregistration(False, T3247_RANGE) for cause in (3, 6, 7, 8, 11, 12, 14)},
}
AREA_FORBIDDING_CAUSES = {13, 15}
