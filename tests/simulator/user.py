"""What happens to a handset from outside GMM: it moves, is used, is paged and is switched off."""
from . import messages, spec
from .lapses import be_detached, be_purged, lose_coverage
from .spec import State

MEAN_PAUSE = 100
REST, REST_SHARE = (300, 1200), 0.15  # long enough for periodic updates
CALL_LENGTH, RESUMED_SHARE = (2, 30), 0.5


def change_area(world, ms):
    areas = [area for area in world.topology.areas.values()
             if area is not ms.cell.area and area.rai.lac not in ms.forbidden_lacs]
    if areas:
        ms.enter(world.random.choice(world.random.choice(areas).cells))


def change_cell(world, ms):
    ms.enter(world.random.choice([cell for cell in ms.cell.area.cells if cell != ms.cell]))


def send_data(world, ms):
    if ms.state in spec.UPDATED_STATES and not (ms.updating.retry.running or ms.offloaded or ms.t3346.running):
        ms.bearer.send_data()


def may_announce_change(ms):
    return ms.state in (*spec.UPDATED_STATES, State.ATTEMPTING) and not ms.t3346.running


def change_drx(world, ms):
    if may_announce_change(ms):
        ms.drx, ms.drx_changed = ms.drx % 64 + 1, True
        ms.updating.start("changed DRX")


def change_capability(world, ms):
    if may_announce_change(ms) and ms.access == "gb":
        ms.multislot = ms.multislot + 1 if ms.multislot + 1 in messages.RADIO_CAPABILITIES else min(messages.RADIO_CAPABILITIES)
        ms.updating.start("changed radio capability")


def call(world, ms):
    if ms.state in spec.UPDATED_STATES and ms.access == "gb" and ms.wants_cs:
        ms.suspended = True
        ms.bearer.suspend()
        world.clock.after(world.between(CALL_LENGTH), hang_up, world, ms)


def hang_up(world, ms):
    ms.suspended = False
    if not world.chance(RESUMED_SHARE):
        ms.updating.start("GPRS was not resumed after a call")
        return
    ms.bearer.resume()
    if ms.updating.held_back:
        ms.updating.again(ms.updating.held_back)


def drop_context(world, ms):
    if ms.state is State.NORMAL and ms.contexts:
        ms.remark(f"drops NSAPI {max(ms.contexts)} locally")
        ms.contexts.remove(max(ms.contexts))


def switch_off(world, ms):
    if ms.state in (*spec.UPDATED_STATES, State.UPDATING):
        ms.registration.detach(power_off=True)


def detach(world, ms):
    if ms.state is State.NORMAL:
        ms.registration.detach(power_off=False)


def leave_for_lte(world, ms):
    if ms.lte.within_reach:
        ms.lte.leave()


def backs_off(ms):
    return ms.state is State.ATTEMPTING and ms.t3346.running


def be_paged(world, ms):
    if backs_off(ms) and ms.identity.rai == ms.cell.area.rai:  # 4.7.5.1
        ms.bearer.page()
        ms.t3346.stop()  # 4.7.9.1.1
        ms.updating.start("paged under T3346", paged=True)


def drop_low_priority(world, ms):
    if backs_off(ms) and ms.profile.low_priority and not ms.updating.retry.running and ms.updating.was_low_priority:
        ms.updating.start("low priority dropped under T3346", urgent=True)


HABITS = {change_area: 54, change_cell: 10, send_data: 18, change_drx: 2, change_capability: 2, call: 4, drop_context: 2,
          switch_off: 2, detach: 2, leave_for_lte: 14, lose_coverage: 0.7, be_purged: 0.3, be_detached: 3}

# Left to the habits, the collisions and the legal reasons to ask early would be too rare to test.
# For each occasion: how likely it is followed by something, how soon, and by what.
FOLLOW_UPS = {
    "update": (0.04, (0.05, 3), {change_area: 3, change_cell: 1, switch_off: 1, leave_for_lte: 5}),
    "wait": (0.42, (2, 12), {change_cell: 4, change_area: 2, change_drx: 1, change_capability: 1, call: 2, leave_for_lte: 2}),
    "back-off": (0.8, (5, 50), {be_paged: 2, drop_low_priority: 2, change_area: 1}),
    "forbidden area": (1, (2, 8), {change_area: 1}),
    "fallback over": (0.8, (1, 15), {leave_for_lte: 1}),
}


class User:
    def __init__(self, world, ms):
        self.world, self.ms = world, ms
        self.schedule_turn()

    def schedule_turn(self):
        world = self.world
        pause = world.between(REST) if world.chance(REST_SHARE) else world.random.expovariate(1 / MEAN_PAUSE)
        world.clock.after(pause, self.take_turn)

    def take_turn(self):
        self.schedule_turn()
        if not self.world.faults.offer("idle", self.ms):
            self.act(HABITS)

    def notice(self, occasion):
        share, delay, actions = FOLLOW_UPS[occasion]
        if self.world.chance(share):
            self.world.clock.after(self.world.between(delay), self.act, actions)

    def act(self, actions):
        if not (self.ms.in_fault or self.ms.suspended or self.ms.state is State.DETACHING):
            self.world.pick(actions)(self.world, self.ms)
