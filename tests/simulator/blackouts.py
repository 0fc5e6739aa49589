"""Outages of a minute to an hour, at each kind of node. They overlap, but never at one node."""
from dataclasses import dataclass, field
from typing import Callable, NamedTuple

from builder import iu
from builder.core.nodes import HLR

from . import outages, resets, spec
from .legs import gateway, naming, paths
from .legs.home_diameter import DiameterHome, DiameterTcpHome
from .legs.home_gsup import GsupHome
from .legs.home_map import MapHome
from .legs.talk import Talk
from .troubles import ACCEPT, MAINTENANCE, NO_RESOURCE, RA_ONLY, REJECT, RELEASE, SILENCE, Trouble

SHORTEST, LONGEST = 60, 3600
FIRST = 900
REST = 900  # between two at one node
SHARES = {1: 3, 0.5: 1}  # of the attempts that it strikes
# An update meets one trouble only, and goes on after the first one's. The gsmSCF would then answer in its own outage.
NEVER_TOGETHER = {"vlr", "scf"}, {"gateway", "scf"}


def ways(party, *rows):
    """Each way to fail is the steps at which it strikes, and the rest of a Trouble."""
    return [[Trouble(step, 0, party, "", *rest) for step in steps.split()] for steps, *rest in rows]


HOME = ways("hlr", *(("get_vectors locate", how, REJECT, 17) for how in ("silent", "error", "returned")))
OLD_NODE = ways("old_sgsn", ("fetch", "silent", REJECT, 9), ("fetch", "error", REJECT, 17))
DNS = ways("dns", ("look_up", "silent", REJECT, 9), ("look_up", "error", REJECT, 17))
VLR = ways("vlr", ("update_vlr", "silent", RA_ONLY, 16), ("update_vlr", spec.NETWORK_FAILURE, RA_ONLY, spec.NETWORK_FAILURE))
GATEWAY = ways("gateway", ("update_gateway", "silent", ACCEPT), ("update_gateway", "silent", SILENCE))
SCF = ways("scf", ("ask_scf", "release", REJECT, 7))
SGSN = ways("sgsn", ("admit", None, REJECT, spec.CONGESTION), ("admit", None, REJECT, 111), ("validate", None, SILENCE))
RNC = ways("ran", ("disturb", MAINTENANCE, RELEASE), ("disturb", NO_RESOURCE, RELEASE),
           ("secure", iu.ALGORITHMS_NOT_SUPPORTED, RELEASE, None, "unsecured"))
BSS = ways("ran", ("disturb", "shed", ACCEPT))


@dataclass(eq=False)
class Target:
    party: str
    names: tuple  # one of which its incident must give
    serves: Callable  # whether an update needs it, by its steps, its path and its old node
    ways: list  # each a list of Troubles, or a process of the Blackout and its length
    area: object = None
    attempts: list = field(default_factory=list)  # when an update has needed it, and no other outage has struck first
    free_at: float = 0


@dataclass(eq=False)
class Blackout:
    kind: str  # that the origins of its failures have
    way: str
    target: Target
    start: float
    end: float | None  # None for a restart, which lasts until the last MS has learnt of it
    share: float = 1
    troubles: list = ()

    def cost(self, procedures):
        """The updates that have failed for it."""
        def is_own(origin):
            return origin and origin.kind == self.kind

        if self.target.area:
            return [each for each in procedures if each.origin and each.origin.party == "radio"
                    and self.start - spec.T3330 <= each.start <= self.end and each.area is self.target.area]
        return [each for each in procedures if is_own(each.origin) or is_own(each.lost_context_to)]


class Told(NamedTuple):
    """A way to fail that the protocols announce."""

    name: str
    run: Callable


def told_of_home(name, sgsn, tell):
    def run(blackout, seconds):
        world = sgsn.world
        while sgsn.home_busy_until >= world.clock.now:
            yield 0.1
        blackout.start, blackout.end = world.clock.now, world.clock.now + seconds
        yield from outages.lose_home(Talk(resets.Nobody(world), sgsn), blackout.kind, tell, (seconds, seconds))

    return Told(name, run)


def dead_path(sgsn, peer):
    return Told("dead path", lambda blackout, seconds: outages.lose_path(Talk(resets.Nobody(sgsn.world), sgsn), peer,
                                                                         (seconds, seconds), blackout.kind))


def restart(sgsn):
    def run(blackout, seconds):
        blackout.end = None
        yield from resets.restart(resets.Nobody(sgsn.world), sgsn, blackout.kind)
        blackout.start = sgsn.world.clock.now
        blackout.target.free_at = blackout.start + 2 * REST

    return Told("restart", run)


def point_code(peer):
    return f"PC {peer.subsystem(HLR.ssn).code}"


def core_targets(world):
    core, sgsns, far = world.core, world.sgsns, world.sgsns["far sgsn"]

    def home(names, kinds, *told):
        return Target("hlr", names, lambda steps, path, _: "locate" in steps and path.link.sgsn.profile.home in kinds,
                      HOME + list(told))

    def old_node(node, *told):
        return Target("old_sgsn", (node.host,), lambda steps, _, source: "fetch" in steps and source.asked is node,
                      OLD_NODE + list(told))

    def gateway_of(s4):
        return Target("gateway", (gateway.gateway_of(core, s4).host,),
                      lambda steps, path, _: "update_gateway" in steps and path.link.sgsn.s4 == s4, GATEWAY)

    return [
        home((point_code(core.hlr),), [MapHome], told_of_home("DUNA", sgsns["sgsn1"], paths.tell_of_point_code),
             told_of_home("subsystem prohibited", sgsns["sgsn1"], paths.tell_of_subsystem)),
        home((core.hss.host,), [DiameterHome, DiameterTcpHome], told_of_home("SCTP ABORT", sgsns["sgsn2"], paths.tell_by_abort),
             told_of_home("Diameter disconnect", sgsns["sgsn2"], paths.tell_by_disconnect)),
        home((core.gsup_hlr.host,), [GsupHome]),
        old_node(far, dead_path(sgsns["sgsn1"], far), restart(far)), *map(old_node, core.mmes.values()),
        gateway_of(False), gateway_of(True),
        Target("dns", (core.dns.host,),
               lambda steps, path, source: "look_up" in steps and not naming.is_cached(world, path.link.sgsn, source.name), DNS),
        Target("vlr", (core.vlr.host,), lambda steps, *_: "update_vlr" in steps, VLR),
        Target("scf", (core.scf.host,), lambda steps, *_: "ask_scf" in steps, SCF),
    ]


def access_targets(world):
    def sgsn_of(sgsn):
        return Target("sgsn", (f"192.0.2.{sgsn.number}", sgsn.host), lambda _, path, __: path.link.sgsn is sgsn,
                      SGSN + [restart(sgsn)] * 2 * (sgsn is world.sgsns["sgsn4"]))

    def ran_node(node):
        return Target("ran", (f"198.51.100.{node.number}",), lambda _, path, __: path.area.node is node,
                      RNC if node.access == "iu" else BSS)

    def radio(area):
        return Target("radio", (str(area.rai),), lambda _, path, __: path.area is area, [[]], area)

    areas = [area for area in world.topology.areas.values() if area.node.tapped]
    return [*(sgsn_of(sgsn) for sgsn in world.sgsns.values() if sgsn.tapped),
            *map(ran_node, dict.fromkeys(area.node for area in areas)), *map(radio, areas)]


class Blackouts:
    def __init__(self, world):
        self.world, self.planted, self.standing = world, [], []
        self.targets = core_targets(world) + access_targets(world) if world.setting.blackout_spacing else []
        if self.targets:
            world.clock.play(self.keep_planting())

    def keep_planting(self):
        world = self.world
        yield FIRST
        while True:
            party = world.random.choice(sorted({target.party for target in self.targets}))
            free = [target for target in self.targets if target.party == party and target.free_at <= world.clock.now]
            if free:
                world.clock.play(self.run(world.random.choice(free)))
                yield world.random.expovariate(1 / world.setting.blackout_spacing)
            else:
                yield 1

    def run(self, target):
        world, now, way = self.world, self.world.clock.now, self.world.random.choice(target.ways)
        seconds = SHORTEST * (LONGEST / SHORTEST) ** world.random.random()
        name = way.name if isinstance(way, Told) else "".join(f"{each.step} {each.how} {each.end.name}" for each in way[-1:])
        blackout = Blackout(f"blackout {len(self.planted)}", name, target, now, now + seconds)
        self.planted.append(blackout)
        target.free_at = blackout.end + REST
        for other in self.targets:
            if {other.party, target.party} in NEVER_TOGETHER:
                other.free_at = max(other.free_at, blackout.end)
        if isinstance(way, Told):
            yield from way.run(blackout, seconds)
            return
        blackout.share = world.pick(SHARES) if way else 1
        blackout.troubles = [each._replace(kind=blackout.kind) for each in way]
        self.standing.append(blackout)
        yield seconds
        self.standing.remove(blackout)

    def strike(self, steps, path, source, fits):
        """The trouble that an update meets first, if any."""
        needed = [target for target in self.targets if target.serves(steps, path, source)]
        met = [(steps.index(trouble.step), trouble, blackout.target) for blackout in self.standing
               if blackout.target in needed and self.world.chance(blackout.share) for trouble in filter(fits, blackout.troubles)]
        _, trouble, struck = min(met, key=lambda each: each[0], default=(0, None, None))
        for target in [struck] if struck else needed:
            target.attempts.append(self.world.clock.now)
        return trouble

    def has_lifted(self, plan):
        """An SGSN that was silent for an outage answers a retransmission that comes after it."""
        return plan.trouble.end is SILENCE and any(plan.trouble in each.troubles and each not in self.standing
                                                   for each in self.planted)

    def jams(self, area):
        """Only the downlink. The tap would see nothing of an MS that is not heard."""
        return any(blackout.target.area is area for blackout in self.standing)
