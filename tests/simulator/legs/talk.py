"""What all legs share."""
from builder import iu
from builder.core import sccp
from builder.core.tcap import Dialogue

from ..core import Signal
from ..links import M3UA

HOP = 0.003, 0.04
MATE_SHARE = 0.15  # of the dialogues with the HLR, whose two directions take different STPs


class Talk:
    """The core network's messages about one MS, around one SGSN."""

    def __init__(self, ms, sgsn, plan=None):
        self.ms, self.sgsn, self.plan = ms, sgsn, plan
        self.world, self.core, self.imsi = ms.world, ms.world.core, ms.imsi

    def hop(self):
        return self.world.between(HOP)

    def send(self, source, target, transport, text, payload, *ports):
        link = self.core.link(source, target, transport)
        down = source is link.sgsn
        self.put(link, down, text, link.tapped and link.frame(down, payload, *ports))

    def put(self, link, down, text, frame):
        truth = self.world.truth
        truth.cross(truth.event(self.ms, Signal(text), link, down, self.plan and self.plan.procedure), frame)

    def insist(self, how, ask, tries, timeout):
        """Repeats a request that gets no answer. Returns whether one is to come."""
        for _ in range({"silent": tries, "late": 1}.get(how, 0)):
            ask()
            yield timeout
        if how != "silent":
            ask()
            yield self.hop()
        return how != "silent"


class Ss7:
    """The way between two subsystems. The first one is the opener of a dialogue."""

    def __init__(self, talk, one, own_ssn, other, other_ssn, titled=True):
        self.talk = talk
        self.ends = one.subsystem(own_ssn, titled), other.subsystem(other_ssn, titled)
        self.peers = dict(zip(self.ends, (one, other)))
        if talk.core.hlr in (one, other):
            first = talk.world.random.getrandbits(1)
            self.stps = talk.core.stps[first], talk.core.stps[first ^ talk.world.chance(MATE_SHARE)]  # to the HLR, and back

    def dialogue(self, context, **values):
        return Dialogue(self.ends, [peer.new_identity() for peer in self.peers.values()], context, **values)

    def put(self, text, source, target, message):
        """An STP passes on the HLR's point code, unless it translates the global title itself, as the mate does."""
        sender, receiver, origin = self.peers[source], self.peers[target], source.code
        if receiver is self.talk.core.hlr:
            receiver = self.stps[0]
        elif sender is self.talk.core.hlr:
            sender = self.stps[1]
            origin = origin if sender is self.stps[0] else sender.subsystem(0).code
        self.talk.send(sender, receiver, M3UA, text, iu.m3ua(origin, target.code, message))

    def send(self, text, source, target, data):
        for segment in sccp.unitdata(source, target, data, next(self.peers[source].counter)):
            self.put(text, source, target, segment)

    def send_back(self, source, target, data):
        world = self.talk.world
        cause, extended = world.random.choice((sccp.NO_TRANSLATION, sccp.SUBSYSTEM_FAILURE)), world.chance(0.3)
        message = sccp.returned(source, target, data, cause, extended)
        self.put(f"SCCP {'X' * extended}UDTS, cause {cause}", target, source, message)
