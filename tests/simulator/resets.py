"""Nodes that lose what they hold, and how they tell their neighbours: an RNC, a BSS's cell, and an SGSN."""
from builder import gb, iu

from . import troubles
from .legs import paths
from .legs.talk import Talk
from .origins import Origin
from .radio import DOWN, UP
from .spec import State

RNC_RESET, BVC_BLOCKED = Origin("ran", "the RNC resets"), Origin("ran", "the BSS blocks the BVC")
BLOCK_LENGTH, CELL_LOSS_DELAY = (20, 90), (4, 8)
ECHO_INTERVAL = 120
RESTARTING = "sgsn4", "far sgsn"
FIRST_RESTART, RESTART_SPACING = (1500, 4500), (7000, 11000)


class Nobody:
    """In place of a handset, for signals that are about none."""

    number, imsi, profile = 0, None, None

    def __init__(self, world):
        self.world, self.story = world, []


def exchange(ms, link, down, name, request, acknowledgement):
    """Outside any connection, or on the signalling BVC."""
    truth, bvci = ms.world.truth, [gb.SIGNALLING_BVCI] * (link.access == "gb")
    truth.cross(truth.event(ms, name, link, down), link.frame(down, request, *bvci))
    truth.cross(truth.event(ms, f"{name}, acknowledged", link, not down), link.frame(not down, acknowledgement, *bvci))


def reset_iu(ms, link, area, down):
    rnc = area.rai, area.node.number
    exchange(ms, link, down, "RANAP Reset", iu.unitdata(iu.reset(iu.UNSPECIFIED_FAILURE, *rnc * (not down))),
             iu.unitdata(iu.reset_acknowledge(*rnc * down)))


def control_bvc(ms, link, name, kind, bvci, cause=None, rai=None, down=UP):
    exchange(ms, link, down, name, gb.bvc_control(kind, bvci, cause, rai, bvci), gb.bvc_control(kind + 1, bvci))


def may_reset_rnc(t):
    return t.path.link.access == "iu" and not any(connection.handset.in_fault for connection in t.path.area.node.live)


def reset_rnc(t):
    area = t.path.area
    for link in area.node.links:
        reset_iu(t.path.handset, link, area, UP)
    for connection in list(area.node.live):
        connection.vanish(RNC_RESET)
    yield from ()


def is_busy(world, ms):
    return ms.in_fault or world.records[ms].transaction or ms.state in (State.UPDATING, State.ATTACHING, State.DETACHING)


def may_block_bvc(t):
    """Only one handset is caught in mid-procedure."""
    cell, world = t.path.cell, t.world
    return (t.path.link.access == "gb" and cell is t.path.handset.cell and not cell.area.blocked
            and not any(ms is not t.path.handset and ms.cell.area is cell.area and is_busy(world, ms) for ms in world.handsets))


def block_bvc(t):
    """The cell is off the air. Its handsets find another, and the one that is updating takes some seconds to notice."""
    world, cell, victim, procedure = t.world, t.path.cell, t.path.handset, t.plan.procedure
    cell.area.blocked = cell
    for link in cell.area.node.links:
        control_bvc(victim, link, "BVC-BLOCK", gb.BVC_BLOCK, cell.number, gb.EQUIPMENT_FAILURE)
    t.end("the BVC is blocked")
    for ms in world.handsets:
        if ms.cell is cell and (ms is victim or ms.suspended):
            ms.cell = cell.area.stand_in(cell)
        elif ms.cell is cell:
            ms.enter(cell)
    victim.holdups.begin(BVC_BLOCKED)
    delay = world.between(CELL_LOSS_DELAY)
    victim.fault_until = world.clock.now + delay
    yield delay
    if victim.updating.procedure is procedure:
        victim.lower_layer_failure(BVC_BLOCKED)
    yield world.between(BLOCK_LENGTH)
    for link in cell.area.node.links:
        control_bvc(victim, link, "BVC-UNBLOCK", gb.BVC_UNBLOCK, cell.number)
    cell.area.blocked = None


def echo_both_ways(nobody, sgsn, far):
    how = "silent" if frozenset((sgsn, far)) in nobody.world.outages.standing else None
    yield from paths.echo(Talk(nobody, sgsn), sgsn, far, how)
    if not how:
        yield from paths.echo(Talk(nobody, sgsn), far, sgsn)


def keep_echoing(nobody, sgsn, far):
    yield nobody.world.between((0, ECHO_INTERVAL))
    while True:
        yield from echo_both_ways(nobody, sgsn, far)
        yield ECHO_INTERVAL


def is_idle(world, sgsn):
    for ms in world.handsets:
        transaction, connection = world.records[ms].transaction, ms.bearers["iu"].connection
        if (transaction and transaction.plan.sgsn is sgsn or connection and connection.link.sgsn is sgsn
                or world.identities.issuers.get(ms.ptmsi) is sgsn and is_busy(world, ms)):
            return False
    return True


def announce_restart(nobody, sgsn):
    """On Gb it resets the signalling BVC, at which the BSS resets those of its cells."""
    world = nobody.world
    for link in (link for link in world.topology.links if link.sgsn is sgsn):
        areas = [area for area in world.topology.areas.values() if link in area.node.links]
        if link.access == "iu":
            reset_iu(nobody, link, areas[0], DOWN)
            continue
        control_bvc(nobody, link, "BVC-RESET", gb.BVC_RESET, gb.SIGNALLING_BVCI, gb.EQUIPMENT_FAILURE, down=DOWN)
        for cell in (cell for area in areas for cell in area.cells):
            control_bvc(nobody, link, "BVC-RESET", gb.BVC_RESET, cell.number, gb.INTERVENTION, cell.area.rai)
    for ends in echoing_pairs(world):
        if sgsn in ends:
            world.clock.play(echo_both_ways(nobody, *ends))


def forget_everything(world, sgsn, kind):
    sgsn.restarts += 1
    sgsn.names.clear()
    sgsn.missing_names.clear()
    for ms in world.handsets:
        record = world.records[ms]
        if ms.bearers["gb"].llc_peer is sgsn:
            ms.bearers["gb"].llc_peer = None
        if world.identities.issuers.get(ms.ptmsi) is sgsn and (ms.mapped or ms.state is State.ON_LTE):
            record.dropped = True
        elif world.identities.issuers.get(ms.ptmsi) is sgsn:
            record.lose_context(troubles.context_gone(kind))
        if record.serving is sgsn:
            record.void_ties()


def restart(nobody, sgsn, kind="has restarted"):
    """It picks a moment with no procedure under way."""
    while not is_idle(nobody.world, sgsn):
        yield 1
    forget_everything(nobody.world, sgsn, kind)
    announce_restart(nobody, sgsn)


def keep_restarting(nobody, sgsn):
    world = nobody.world
    yield world.between(FIRST_RESTART)
    while True:
        yield from restart(nobody, sgsn)
        yield world.between(RESTART_SPACING)


def echoing_pairs(world):
    return [(sgsn, world.sgsns["far sgsn"]) for sgsn in world.sgsns.values() if sgsn.tapped]


def start(world):
    nobody = Nobody(world)
    for ends in echoing_pairs(world):
        world.clock.play(keep_echoing(nobody, *ends))
    for name in RESTARTING * world.setting.brief_outages:
        world.clock.play(keep_restarting(nobody, world.sgsns[name]))
