"""Where a failure physically began."""
from typing import NamedTuple

from . import spec
from .messages import Complete, Status
from .radio import DUPLICATE, FADED, GONE, LOST, MISADDRESSED, SHED

PARTIES = "ms", "radio", "ran", "sgsn", "old_sgsn", "hlr", "vlr", "gateway", "dns", "scf"
PATIENCE = spec.T3350  # the shortest time after which GMM repeats a message


class Origin(NamedTuple):
    party: str
    kind: str
    also: tuple = ()  # parties that the same facts make as much to blame

    def __str__(self):
        return f"{self.party}: {self.kind}"


LEFT_AREA = Origin("ms", "leaves for another area")
LEFT_FOR_LTE = Origin("ms", "leaves for LTE")
SWITCHED_OFF = Origin("ms", "is switched off")
LOST_MESSAGES = Origin("radio", "lost messages")
LOST_CONNECTION = Origin("radio", "lost connection")
STALE_ACCEPT = Origin("radio", "the MS takes an Accept that is repeated for the attempt before")
OVERLOADED_BSS = Origin("ran", "the BSS sheds the downlink")
SLOW_SGSN = Origin("sgsn", "slowness")
SILENT_SGSN = Origin("sgsn", "silence")
DETACHED = Origin("sgsn", "detaches the MS")
HASTY_RELEASE = Origin("sgsn", "releases Iu before the Complete")
UNUSABLE_ACCEPT = Origin("sgsn", "an Accept that the MS must discard")
LOSSES = {LOST: LOST_MESSAGES, FADED: Origin("radio", "fade"), GONE: LOST_CONNECTION, SHED: OVERLOADED_BSS,
          MISADDRESSED: Origin("sgsn", "a misaddressed Accept"), DUPLICATE: Origin("ms", "restarts its N(U)")}


class Holdups:
    """What keeps one handset's update waiting, and since when."""

    def __init__(self, clock):
        self.clock = clock
        self.since = {}

    def begin(self, origin):
        self.since.setdefault(origin, self.clock.now)

    def end(self, origin):
        self.since.pop(origin, None)

    def clear(self):
        self.since.clear()

    def blame(self, procedure, interruption):
        """For an attempt that the MS now gives up: the oldest holdup that still stands, or else the interruption.

        A holdup that has not outlasted a timer yields to an interruption, since the update was still running its course.
        """
        time, origin = min(self.standing(procedure), default=(self.clock.now, None))
        return interruption if interruption and self.clock.now - time < PATIENCE else origin

    def standing(self, procedure):
        return [(max(time, procedure.start), origin) for origin, time in self.since.items()] + unrepaired_losses(procedure)

    def parties(self, procedure, interruption):
        """An MS that leaves while it is held up fails for both reasons: without either, the update could have finished."""
        standing = self.standing(procedure)
        return {interruption.party, min(standing)[1].party} if interruption and standing else set()


def unrepaired_losses(procedure):
    """For each kind of message, the first of those that have been lost since one last arrived."""
    losses = {}
    for event in procedure.events:
        if event.lost in LOSSES and not isinstance(event.content, (Complete, Status)):
            losses.setdefault(type(event.content), (event.time, LOSSES[event.lost]))
        elif not event.lost:
            losses.pop(type(event.content), None)
    return list(losses.values())
