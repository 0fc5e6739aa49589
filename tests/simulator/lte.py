"""A handset's stays on LTE, which the tap does not see, and its CS fallback from there (TS 23.272)."""
from .clock import Timer
from .identities import MMES
from .legs.home import relocate
from .legs.talk import Talk
from .legs.transfer import Transfer
from .origins import LEFT_FOR_LTE
from .spec import State

STAY, SHORT_STAY, SHORT_STAY_SHARE = (60, 300), (8, 60), 0.4  # one call often leads to another
MME_DELAY = 1, 3  # until the MME has fetched the context
DROPPED_SHARE = 0.5
CALL_LENGTH = 2, 30
LOCATION_UPDATE_SHARE = 0.5  # of the calls on Gb, which MM begins with an update of its own
BUSY_PAUSE = 2


class Lte:
    """There is no ISR, so the TIN is "GUTI" from a stay until the next Accept."""

    def __init__(self, ms):
        self.ms, self.world = ms, ms.world
        self.timer = Timer(ms.world.clock)
        self.mme = None  # its group and code

    @property
    def within_reach(self):
        """T3346 would bar the tracking area update too."""
        ms = self.ms
        return (ms.profile.s1 and ms.wants_cs and not ms.in_call and not ms.t3346.running
                and ms.state in (State.NORMAL, State.UPDATING, State.ATTEMPTING, State.ATTEMPTING_MM))

    def leave(self):
        ms, world = self.ms, self.world
        ms.remark("leaves for LTE", ms.updating.procedure)
        ms.updating.forget(LEFT_FOR_LTE)
        ms.bearer.leave()
        ms.t3312.stop()
        ms.state, ms.updated, ms.last_access = State.ON_LTE, False, "lte"
        ms.ready_until, ms.drx_changed = 0, False
        world.clock.play(self.update_tracking_area())
        self.timer.start(world.between(SHORT_STAY if world.chance(SHORT_STAY_SHARE) else STAY), self.fall_back)

    def update_tracking_area(self):
        """The tap sees the MME fetch the context, unless the MS still has its GUTI, and the HSS cancel the SGSN."""
        ms, world, record = self.ms, self.world, self.world.records[self.ms]
        identity, sgsn = ms.identity, world.identities.issuers[ms.identity.ptmsi]
        talk, dropped = Talk(ms, sgsn), world.chance(DROPPED_SHARE)
        yield world.between(MME_DELAY)
        record.vectors = []  # an MME has no use for them
        if sgsn:
            self.mme = world.random.choice(MMES)
            transfer = Transfer(talk, world.core.mmes[self.mme], sgsn, sgsn, identity, dict(record.contexts), "lte")
            yield from transfer.fetch("unknown" if record.is_gone else None)
            yield talk.hop()
            transfer.acknowledge()
        dropped = dropped or record.is_gone
        record.pass_to_mme(dropped)
        if dropped:
            relocate(talk, None)

    def fall_back(self):
        ms, world = self.ms, self.world
        ms.remark(f"falls back from LTE to {ms.cell} for a call")
        ms.mapped = world.identities.new_mapped(self.mme)
        ms.use_foreign_tlli()  # 4.7.1.4.1 b
        ms.bearers["gb"].restart_llc()
        ms.state = State.ATTEMPTING
        if ms.access == "gb":  # in operation mode B, the update has to wait (4.7.5.2.1)
            ms.suspended, ms.cs_attached = True, not world.chance(LOCATION_UPDATE_SHARE)
            ms.bearer.suspend()
            self.timer.start(world.between(CALL_LENGTH), self.end_call_on_gb)
        else:
            ms.in_call, ms.cs_attached = True, False
            ms.updating.start("CS fallback")
            self.timer.start(world.between(CALL_LENGTH), self.end_call_on_iu)

    def end_call_on_gb(self):
        self.ms.suspended = False
        self.ms.updating.start("the end of a CS fallback call")
        self.ms.user.notice("fallback over")

    def end_call_on_iu(self):
        """4.7.5.2.1: a combined update makes up for the normal one during the call."""
        ms = self.ms
        if ms.state is State.UPDATING or ms.in_fault:
            self.timer.start(BUSY_PAUSE, self.end_call_on_iu)
            return
        was_in_call, ms.in_call = ms.in_call, False
        if was_in_call and ms.state is State.NORMAL and not ms.updating.retry.running and not ms.offloaded:
            ms.updating.start("the end of a CS fallback call")
        ms.user.notice("fallback over")
