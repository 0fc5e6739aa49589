"""Failures of a node or a path, which meet every update that needs it for as long as they last.

An outage begins with the first update that needs the node after its turn has come, so that even a small run has its victims.
"""
from collections import defaultdict
from typing import Callable, NamedTuple

from . import resets, spec
from .legs import naming, paths
from .legs.home_diameter import DiameterHome
from .legs.home_map import MapHome
from .legs.talk import Talk
from .legs.transfer import TIMEOUT, TRIES
from .troubles import NONE, REJECT, UNASKED, Trouble

HOME_OUTAGE, PATH_OUTAGE = (5, 20), (60, 150)
FIRST_TURN = 200
FRESH = 3  # seconds into an update, so that T3330 is far off
SILENT_PEER = Trouble("fetch", 0, "old_sgsn", "silence", "silent", REJECT, 9)
DEAD_PATH = SILENT_PEER._replace(kind="no answer to an Echo", how=UNASKED)
CACHED_FAILURE = Trouble("look_up", 0, "dns", "a cached NXDOMAIN", UNASKED, REJECT, 9)


class Outage(NamedTuple):
    kind: str
    step: str  # at which it begins
    spacing: float  # seconds
    applies: Callable  # to a Transaction
    run: Callable  # a process, of that Transaction


def home_of(sgsn):
    """What an outage of its HLR stands under. Over SS7 it is one for all."""
    return sgsn.world.core.hlr if sgsn.profile.home is MapHome else sgsn


def lose_home(talk, kind, tell, lengths):
    standing = talk.world.outages.standing
    standing[home_of(talk.sgsn)] = Trouble("locate", 0, "hlr", kind, UNASKED, REJECT, spec.NETWORK_FAILURE)
    yield from tell(talk, False)
    yield talk.world.between(lengths)
    yield from tell(talk, True)
    del standing[home_of(talk.sgsn)]


def home_outage(kind, home, tell):
    def applies(t):
        sgsn = t.plan.sgsn
        return sgsn.profile.home is home and sgsn.home_busy_until < t.world.clock.now and not t.world.outages.at_home(sgsn)

    return Outage(kind, "locate", 3000, applies, lambda t: lose_home(Talk(t.path.handset, t.plan.sgsn), kind, tell, HOME_OUTAGE))


def path_of(plan):
    return frozenset((plan.sgsn, plan.source.asked))


def from_far_away(t):
    return t.plan.source.asked is t.world.sgsns["far sgsn"] and path_of(t.plan) not in t.world.outages.standing


def lose_path(talk, peer, lengths, kind=None):
    """Once an Echo has failed, neither SGSN asks the other until one is answered."""
    standing, path, ends = talk.world.outages.standing, frozenset((talk.sgsn, peer)), (talk.sgsn, peer)
    standing[path] = SILENT_PEER._replace(kind=kind or SILENT_PEER.kind)
    talk.world.clock.play(paths.echo(talk, *ends, "silent"))
    yield TRIES * TIMEOUT
    standing[path] = DEAD_PATH._replace(kind=kind or DEAD_PATH.kind)
    yield talk.world.between(lengths)
    yield from paths.echo(talk, *ends)
    del standing[path]


OUTAGES = [
    home_outage("DUNA", MapHome, paths.tell_of_point_code),
    home_outage("subsystem prohibited", MapHome, paths.tell_of_subsystem),
    home_outage("SCTP ABORT", DiameterHome, paths.tell_by_abort),
    home_outage("Diameter disconnect", DiameterHome, paths.tell_by_disconnect),
    Outage("dead path", "fetch", 2500, from_far_away,
           lambda t: lose_path(Talk(t.path.handset, t.plan.sgsn), t.plan.source.asked, PATH_OUTAGE)),
    Outage("RNC reset", "disturb", 1200, resets.may_reset_rnc, resets.reset_rnc),
    Outage("BVC block", "disturb", 1200, resets.may_block_bvc, resets.block_bvc),
]


class Outages:
    def __init__(self, world):
        self.world = world
        self.standing = {}  # for a node or a path, the trouble that it brings
        self.turns = {outage.kind: world.between((FIRST_TURN, outage.spacing)) for outage in OUTAGES}
        self.by_step = defaultdict(list)
        for outage in OUTAGES * world.setting.brief_outages:
            self.by_step[outage.step].append(outage)

    def at_home(self, sgsn):
        return self.standing.get(home_of(sgsn))

    def meet(self, t, step):
        """The trouble that keeps a Transaction from this step, if any. An outage of the RAN ends the Transaction instead."""
        for outage in self.by_step[step]:
            if self.turns[outage.kind] <= self.world.clock.now and self.is_untroubled(t) and outage.applies(t):
                self.turns[outage.kind] = self.world.clock.now + self.world.between((0.5, 1.5)) * outage.spacing
                self.world.clock.play(outage.run(t))
        plan = t.plan
        if step == "look_up":
            return naming.is_known_to_fail(self.world, plan.sgsn, plan.source.name) and CACHED_FAILURE
        if not self.standing:
            return None
        if step in ("fetch", "fetch_validated"):
            trouble = self.standing.get(path_of(plan))
            return trouble and trouble._replace(step=step)
        may_need_vectors = step == "authenticate" and plan.authenticate and (not t.record.vectors or plan.trouble.step == step)
        return (step in ("get_vectors", "locate") or may_need_vectors) and self.at_home(plan.sgsn)

    def is_untroubled(self, t):
        procedure, ms = t.plan.procedure, t.path.handset
        return (procedure and procedure is ms.updating.procedure and t.record.transaction is t and t.plan.sgsn.tapped
                and t.plan.trouble is NONE and not ms.in_fault and self.world.clock.now - procedure.start < FRESH)
