"""Turns what crossed the links into a capture, with a real tap's flaws."""
from operator import itemgetter
from typing import NamedTuple

from builder.capture import ETHERNET, pcap_header, pcap_record

SNAP_LENGTHS = 68, 80, 96, 128
SPELL_SHARE = 0.01
DOUBLE_DELAY = 0.00005, 0.005
FRAME_TIME = 0.0001  # no two frames pass at once
SHORTEST_STEP = 5


class Spell(NamedTuple):
    link: object
    start: float
    end: float
    snap: int


class Tap:
    def __init__(self, flaws, ran_links, core_links, wire, random):
        self.flaws, self.random = flaws, random
        groups = [[link for link in links if link.tapped] for links in (ran_links, core_links)]
        duration = wire[-1].time
        # Of the clock for what the SGSN sends.
        self.skews = {link: random.uniform(-flaws.skew, flaws.skew) for links in groups for link in links}
        gap_start = random.uniform(0.3, 0.7) * duration
        self.gap = gap_start, gap_start + flaws.gap
        starts = [(links, random.uniform(0.1, 0.9) * duration) for links in groups for _ in range(flaws.cut_spells)]
        self.spells = [Spell(random.choice(links), start, start + SPELL_SHARE * duration, random.choice(SNAP_LENGTHS))
                       for links, start in starts]
        self.drifts = {link: self.drift_of(skew, duration) for link, skew in self.skews.items()}
        self.frames = sorted(self.stamp(wire), key=itemgetter(0))
        if flaws.step:
            self.set_the_clock()
        for number, (_, event) in enumerate(self.frames, 1):
            event.frames += (number,)

    def drift_of(self, skew, duration):
        """It never takes the two clocks further apart than the widest skew."""
        widest, drift = self.flaws.skew, self.flaws.drift
        return self.random.uniform(max(-drift, (-widest - skew) / duration), min(drift, (widest - skew) / duration))

    def set_the_clock(self):
        """The frames keep their places in the file. Small steps are as likely as large ones."""
        for sign in (1, -1):
            first = int(self.random.uniform(0.1, 0.9) * len(self.frames))
            step = sign * SHORTEST_STEP * (self.flaws.step / SHORTEST_STEP) ** self.random.random()
            self.frames[first:] = [(stamp + step, event) for stamp, event in self.frames[first:]]

    def stamp(self, wire):
        time = 0
        for event in wire:
            time = max(event.time, time + FRAME_TIME)
            if self.gap[0] <= time < self.gap[1] or self.random.random() < self.flaws.loss:
                continue
            for spell in self.spells:
                if spell.link is event.link and spell.start <= time < spell.end and len(event.data) > spell.snap:
                    event.snap = spell.snap
            stamp = time + (self.skews[event.link] + self.drifts[event.link] * time) * event.down
            yield stamp, event
            if self.random.random() < self.flaws.doubles:
                yield stamp + self.random.uniform(*DOUBLE_DELAY), event

    def event(self, frame_number):
        return self.frames[frame_number - 1][1]

    def stamp_of(self, frame_number):
        """As frame.time_relative."""
        return self.frames[frame_number - 1][0] - self.frames[0][0]

    def pcap(self):
        return pcap_header(ETHERNET) + b"".join(
            pcap_record(stamp, event.data, event.snap) for stamp, event in self.frames)
