"""What really happened, whatever the capture shows of it."""
from dataclasses import dataclass, field
from typing import NamedTuple

from builder import gmm

from .messages import CHALLENGE_REPLIES, RAU_MESSAGES, Accept, AuthenticationFailure, AuthenticationRequest, Reject
from .origins import Origin

FAILED_OUTCOMES = "ra_only", "rejected", "no_response", "aborted", "incomplete"


@dataclass(slots=True, eq=False)
class Event:
    """A line of a handset's story: a NAS message, a lower layer's signal, or a remark, which has no link."""

    time: float
    handset: object
    content: object  # a Message, a Signal, or text
    link: object = None  # the RAN node itself, if the message was only on the radio
    down: bool = False
    procedure: object = None
    tlli: int | None = None
    lost: str | None = None  # why it never arrived
    handed_back: bool = False  # a Reject for the shared RAN, and not for the MS
    ciphered: bool = False
    data: bytes | None = None  # the frame, if it crossed a tapped link
    frames: tuple = ()  # its numbers in the capture
    snap: int | None = None  # the length to which the tap cut it

    @property
    def whole(self):
        return bool(self.frames) and self.snap is None

    @property
    def recognisable(self):
        """Whether the capture has the NAS message at least up to its type."""
        return self.whole or bool(self.frames) and not self.ciphered and self.data.rindex(bytes(self.content)) + 2 <= self.snap


class Acceptance(NamedTuple):
    """An Accept that the MS took, and its first Complete."""

    accept: Event
    complete: Event | None


@dataclass(slots=True, eq=False)
class Procedure:
    """One attempt of the MS to update, however many SGSNs a shared RAN tries with it."""

    number: int
    handset: object
    start: float
    area: object
    request: object = None
    events: list = field(default_factory=list)
    answer: object = None
    took_effect: bool = False
    completed: bool = False  # whether the SGSN got the Complete
    timed_out: bool = False
    rerouted: bool = False
    planted: object = None
    refusal: Origin | None = None  # why the network turned it down, wholly or for the CS domain
    breakdown: Origin | None = None  # why the MS gave it up
    joint_parties: set = field(default_factory=set)  # where that took two
    security_failed: bool = False
    context_lost: bool = False
    lost_context_to: Origin | None = None  # a gateway's silence

    @property
    def from_lte(self):
        """Whether its identity is a mapped one, as it still is in a later attempt."""
        return self.request.from_lte

    @property
    def ra_only(self):
        return isinstance(self.answer, Accept) and self.request.combined and self.answer.result == gmm.RESULT_RA

    @property
    def outcome(self):
        if self.answer is None:
            return "no_response" if self.timed_out else "aborted"
        if isinstance(self.answer, Reject):
            return "rejected"
        if not self.took_effect:
            return "incomplete"
        return "ra_only" if self.ra_only else "accepted"

    @property
    def origin(self):
        """Of a failure. An Accept that never took effect failed for that, even if it was for the RA only."""
        outcome, fault = self.outcome, self.planted and self.planted.fault
        if outcome == "accepted":
            return None
        if outcome == "rejected" and fault and fault.provokes_reject:
            return Origin(fault.side, fault.finding)
        return self.breakdown if outcome == "incomplete" else self.refusal or self.breakdown

    @property
    def parties(self):
        """Those that it is true to blame."""
        return {self.origin.party, *self.origin.also, *self.joint_parties} if self.origin else set()

    @property
    def challenges_unanswered(self):
        """The last challenge, which may follow a resynchronisation."""
        last = [event.content for event in self.events_of(AuthenticationRequest)][-1:]
        return bool(last) and all(event.lost or event.content.challenge != last[0] for event in self.events_of(CHALLENGE_REPLIES))

    @property
    def challenge_refused(self):
        """Also where something else ends the update before the SGSN does."""
        return any(not event.lost and event.content.cause == gmm.MAC_FAILURE
                   for event in self.events_of(AuthenticationFailure))

    @property
    def captured(self):
        return any(event.recognisable for event in self.events_of(RAU_MESSAGES))

    def events_of(self, kinds):
        return [event for event in self.events if isinstance(event.content, kinds)]


@dataclass(eq=False)
class Planted:
    fault: object
    grounds: list  # the events of the proof that precede the procedure
    procedure: Procedure | None = None
    overtaken: bool = False  # by an outage

    @property
    def proof(self):
        return self.grounds + [event for event in self.procedure.events_of(self.fault.shown_by) if event.data]

    @property
    def provable(self):
        proof = self.proof
        return (not self.overtaken and all(event.whole for event in proof)
                and all(sum(isinstance(event.content, kind) and event.procedure is self.procedure for event in proof)
                        >= self.fault.shown_by.count(kind) for kind in self.fault.shown_by))


class Truth:
    def __init__(self, clock):
        self.clock = clock
        self.procedures = []
        self.tapped_procedures = 0
        self.wire = []  # the events that crossed a tapped link, in order

    def begin_procedure(self, handset):
        self.procedures.append(Procedure(len(self.procedures), handset, self.clock.now, handset.cell.area))
        self.tapped_procedures += handset.cell.area.node.tapped
        return self.procedures[-1]

    def event(self, handset, content, link=None, down=False, procedure=None, tlli=None):
        event = Event(self.clock.now, handset, content, link, down, procedure, tlli)
        handset.story.append(event)
        if procedure:
            procedure.events.append(event)
        return event

    def cross(self, event, frame):
        """The event passes the place of the tap."""
        event.time = self.clock.now
        if event.link.tapped:
            event.data = frame
            self.wire.append(event)
