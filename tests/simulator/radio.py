"""One handset's radio path, which lies behind the tap: it delays messages, keeps their order, and loses some."""
UP, DOWN = False, True
DELAYS = {"gb": (0.08, 0.5), "iu": (0.03, 0.15)}
LOST, FADED, ABSENT = "lost on the radio", "lost in a fade", "the MS is not there"
GONE, SHED = "the connection is gone", "shed by the BSS"
MISADDRESSED, DUPLICATE, CUT_OFF = "sent to the wrong place", "discarded as a duplicate", "overtaken by the release"
REPORTED_SHARE = 0.3
REPORT_DELAY = 0.5, 3
SPARED = 2


class Radio:
    def __init__(self, world, handset):
        self.world, self.handset = world, handset
        self.last_arrival = [0, 0]
        self.dead_until = [0, 0]
        self.reasons = [FADED, FADED]
        self.spared_until = 0

    @property
    def is_clear(self):
        return max(self.dead_until) <= self.world.clock.now

    def spare(self):
        """Chance loses nothing for a moment."""
        self.spared_until = self.world.clock.now + SPARED

    def fade(self, down, seconds, reason=FADED):
        self.dead_until[down], self.reasons[down] = self.world.clock.now + seconds, reason

    def end_fades(self):
        self.dead_until = [0, 0]

    def loss(self, down):
        """Why the next message is lost, or None. Chance spares a planted fault, whose proof it would spoil."""
        now = self.world.clock.now
        if now < self.dead_until[down]:
            return self.reasons[down]
        if down and not self.handset.in_fault and self.world.blackouts.jams(self.handset.cell.area):
            return FADED
        if self.world.chance(self.world.setting.radio_loss) and not self.handset.in_fault and self.spared_until < now:
            return LOST
        return None

    def maybe_report(self, event, report):
        """The RAN notices some of the downlink's losses."""
        if event.lost is LOST and self.world.chance(REPORTED_SHARE):
            self.world.clock.after(self.world.between(REPORT_DELAY), report, event)
            return True
        return False

    def carry(self, access, down, arrive, *arguments):
        clock = self.world.clock
        self.last_arrival[down] = max(self.last_arrival[down] + 0.01, clock.now + self.world.between(DELAYS[access]))
        clock.at(self.last_arrival[down], arrive, *arguments)
