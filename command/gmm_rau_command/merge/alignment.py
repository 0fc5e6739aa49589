"""Lines the probes up by the plugin's landmarks, each with those that are already in place. docs/clocks.md says how."""
import bisect
import heapq
from collections import defaultdict
from typing import Callable, Iterator, NamedTuple

from ..files.pcapng import NANOS
from .offsets import NEAR, Match, Shift, measure
from .probes import Position, Probe, Stretch

LANDMARK, STEP = "gmm_rau landmark: ", "gmm_rau step: "
BEFORE, AMID, AFTER, ABOUT = range(4)  # as in plugin/order/landmarks.h
# A key that comes more often fits any offset.
MOST_REPEATS = 64
RARE_WEIGHT = 2


class Landmark(NamedTuple):
    position: Position
    stamp: float
    key: int
    place: int
    on_leg: bool
    is_rare: bool


def overlap(one: Probe, other: Probe) -> bool:
    first, second = one.capture.span, other.capture.span
    return bool(first and second and first[0] < second[1] and second[0] < first[1])


def longest_silence(landmarks: list[Landmark]) -> list[Stretch]:
    """If one stands out, it may be a step forward that only another probe can show."""
    silences = heapq.nlargest(3, ((later.stamp - earlier.stamp, later) for earlier, later in zip(landmarks, landmarks[1:])))
    return [Stretch(after.position) for length, after in silences[:1] if length > max(NEAR, 3 * silences[-1][0])]


class Alignment:
    def __init__(self, probes: list[Probe], lines: list[str], locate: Callable[[int], tuple[Probe, Position]]) -> None:
        self.probes = probes
        self.landmarks: dict[Stretch, list[Landmark]] = defaultdict(list)
        self.by_key: dict[int, dict[Probe, list[tuple[Stretch, Landmark]]]] = defaultdict(lambda: defaultdict(list))
        self.placed: set[Stretch] = set()
        self.joined: set[Probe] = set()
        seen: dict[Probe, list[Landmark]] = defaultdict(list)
        for line in lines:
            frame, nanos, *rest = map(int, line.partition(": ")[2].split())
            probe, position = locate(frame)
            if rest:
                seen[probe].append(Landmark(position, nanos / NANOS, rest[0], rest[1], bool(rest[2]), bool(rest[3])))
            else:
                probe.stretches.append(Stretch(position, nanos / NANOS))
        for probe in probes:
            self.divide(probe, seen[probe])
        self.probe_of = {stretch: probe for probe in probes for stretch in probe.stretches}

    def divide(self, probe: Probe, landmarks: list[Landmark]) -> None:
        if len(probe.stretches) == 1 and not probe.is_set_by_hand:
            probe.stretches += longest_silence(landmarks)
        probe.stretches.sort(key=lambda stretch: stretch.start)
        starts = [stretch.start for stretch in probe.stretches]
        for landmark in landmarks:
            stretch = probe.stretches[bisect.bisect_right(starts, landmark.position) - 1]
            stretch.stamp = stretch.stamp or landmark.stamp
            self.landmarks[stretch].append(landmark)
            self.by_key[landmark.key][probe].append((stretch, landmark))

    def pairs(self, stretch: Stretch) -> Iterator[tuple[Landmark, Stretch, Landmark, float]]:
        """With the other probes' landmarks, and the weight of each. Two probes that each have the whole update prove
        nothing by it, unless they have seen the same message."""
        probe = self.probe_of[stretch]
        for own in self.landmarks[stretch]:
            sightings = self.by_key[own.key]
            if not 1 < len(sightings) <= MOST_REPEATS or sum(map(len, sightings.values())) > MOST_REPEATS:
                continue
            whole = {each for each, seen in sightings.items() if len({mark.place == AMID for _, mark in seen}) == 2}
            for other, seen in ((other, seen) for other, seen in sightings.items() if other is not probe):
                fitting = [(place, mark) for place, mark in seen
                           if ((own.place == AMID) != (mark.place == AMID) and not {probe, other} <= whole)
                           or (own.place == mark.place and own.is_rare and overlap(probe, other))]
                weight = (RARE_WEIGHT if own.is_rare else 1) / max(len(seen), len(sightings[probe]))
                yield from ((own, place, mark, weight) for place, mark in fitting)

    def place_by_matches(self, stretch: Stretch, expected: Shift) -> bool:
        pairs = [pair for pair in self.pairs(stretch) if pair[1] in self.placed]
        shift = measure([Match(own.stamp, mark.stamp + other.shift.at(mark.stamp) - own.stamp, weight,
                               is_least=ABOUT not in (own.place, mark.place) and own.place >= mark.place,
                               is_most=ABOUT not in (own.place, mark.place) and own.place <= mark.place)
                         for own, other, mark, weight in pairs], expected)
        if shift is not None:
            stretch.shift = shift
            self.joined |= {self.probe_of[stretch], *(self.probe_of[other] for _, other, _, _ in pairs)}
        return shift is not None

    def expected(self, stretch: Stretch) -> Shift:
        """What the nearest stretch of its probe that is in place implies."""
        stretches = self.probe_of[stretch].stretches
        index = stretches.index(stretch)
        nearest = min((number for number, each in enumerate(stretches) if each in self.placed),
                      key=lambda number: abs(number - index), default=index)
        steps = sum(each.step for each in stretches[nearest + 1:index + 1]) - sum(
            each.step for each in stretches[index + 1:nearest + 1])
        known = stretches[nearest].shift
        return Shift(known.offset - steps, known.drift, known.origin + steps) if steps else known

    def place_from(self, first: Stretch) -> None:
        """Takes it as it is expected, and then places all that can be reached from it."""
        first.shift = self.expected(first)
        waiting = [first]
        self.placed.add(first)
        while waiting:
            for stretch in dict.fromkeys(other for _, other, _, _ in self.pairs(waiting.pop(0))):
                if stretch not in self.placed and self.place_by_matches(stretch, self.expected(stretch)):
                    self.placed.add(stretch)
                    waiting.append(stretch)

    def sides(self, probe: Probe) -> set[bool]:
        """Whether its landmarks are on legs."""
        return {mark.on_leg for stretch in probe.stretches for mark in self.landmarks[stretch]}

    def run(self) -> None:
        """The first probe on Gb or Iu keeps its time."""
        on_radio_side = {probe for probe in self.probes if False in self.sides(probe)}
        by_hand = {probe.stretches[0] for probe in self.probes if probe.is_set_by_hand}
        self.placed |= by_hand
        for probe in sorted(self.probes, key=lambda each: (each.is_set_by_hand, each not in on_radio_side)):
            for stretch in probe.stretches:
                if stretch not in self.placed or stretch in by_hand:
                    self.place_from(stretch)
        if any(not probe.is_set_by_hand for probe in on_radio_side):
            for probe in set(self.probes) - self.joined:
                probe.is_astray = self.sides(probe) == {True} and not probe.is_set_by_hand
