"""How a registration ends with no word from the MS: by an absence (4.7.2.2), by the SGSN's error, or by its detach (4.7.4.2)."""
from . import messages, spec, troubles
from .legs.talk import Talk
from .spec import State

MOBILE_REACHABLE = IMPLICIT_DETACH = 4 * 60  # beyond T3312, and beyond that. The second is the network's choice.
LONG_ABSENCE_SHARE, OVERDUE, OVERSTAY = 0.7, (10, 200), (30, 900)
PURGED_SHARE = 0.6
REATTACH_SHARE = 0.7
ABSENT = troubles.context_gone("was absent for longer than the timers", "ms", also=("radio",))
PURGED = troubles.context_gone("has purged the context too soon")


def serving_sgsn(world, ms):
    """Of an MS with nothing pending on either side, in the tap's sight."""
    record = world.records[ms]
    quiet = (ms.state is State.NORMAL and ms.updated and ms.t3312.running and not ms.in_call and not ms.offloaded
             and not (ms.updating.retry.running or ms.t3346.running or ms.bearers["iu"].connection)
             and not (record.transaction or record.refusals or record.unconfirmed))
    return quiet and ms.cell.area.node.tapped and record.serving is world.identities.issuers[ms.ptmsi] and record.serving


def drop(world, ms, sgsn, refusals, purges):
    record = world.records[ms]
    if purges and not record.is_gone and record.located is sgsn and not world.outages.at_home(sgsn):
        record.located = None
        world.clock.play(sgsn.home(Talk(ms, sgsn)).purge())
    ms.remark(f"the SGSN drops the context: {refusals[0].origin}")
    record.lose_context(refusals)


def be_purged(world, ms):
    sgsn = serving_sgsn(world, ms)
    if sgsn:
        drop(world, ms, sgsn, PURGED, purges=True)


def lose_coverage(world, ms):
    sgsn = serving_sgsn(world, ms)
    if sgsn:
        world.clock.play(stay_away(world, ms, sgsn))


def stay_away(world, ms, sgsn):
    """The periodic update waits for its return."""
    ms.remark("loses coverage")
    ms.suspended = True
    yield ms.t3312.deadline - world.clock.now
    if world.chance(LONG_ABSENCE_SHARE):
        yield MOBILE_REACHABLE + IMPLICIT_DETACH
        drop(world, ms, sgsn, ABSENT, world.chance(PURGED_SHARE))
        yield world.between(OVERSTAY)
    else:
        yield world.between(OVERDUE)
    ms.suspended = False
    ms.updating.start("back in coverage", periodic=True)


def be_detached(world, ms):
    """Only an MS that is READY on Gb, which needs no paging. The radio spares it, so T3322 never expires."""
    sgsn = serving_sgsn(world, ms)
    if sgsn and ms.access == "gb" and ms.ready and ms.radio.is_clear:
        ms.radio.spare()
        bearer = ms.bearer
        bearer.path(bearer.route(ms.cell.area.node, ms.tlli), ms.cell, ms.tlli).send(
            messages.NetworkDetach(None if world.chance(REATTACH_SHARE) else spec.GPRS_NOT_ALLOWED))
        world.records[ms].lose_context(troubles.CONTEXT_GONE)
