"""Several captures as one, in order of time. mergecap would stop at a cut file, and tells nobody whose a frame is."""
import bisect
import copy
import heapq
import itertools
import math
from array import array
from operator import itemgetter
from pathlib import Path
from typing import Callable, Iterator

from .. import CannotRun
from ..files import converting
from ..files.captures import Capture, name_of
from ..files.pcapng import NANOS, Interface, Packet
from .alignment import Alignment
from .offsets import Shift
from .probes import Position, Probe

MOST_LANES = 256
CHECKPOINT = 1024  # frames
CLOCK_HEADING = "gmm-rau clock 1"
PRECISION = NANOS // 1000


def packets_of_file(capture: Capture, path: str, faults: list[str]) -> Iterator[Packet]:
    return converting.packets_in(capture.file_of(path), name_of(path), faults)


def lanes_of(probes: list[Probe]) -> list[list[Probe]]:
    """Probes that do not overlap share a lane, so that few files are open at once."""
    lanes: list[list[Probe]] = []
    for probe in sorted(probes, key=lambda each: each.span or (0, 0)):
        start = probe.span and probe.span[0]
        lane = next((lane for lane in lanes if start and (span := lane[-1].span) and span[1] < start), None)
        if lane:
            lane.append(probe)
        else:
            lanes.append([probe])
    if len(lanes) > MOST_LANES:
        raise CannotRun(f"--merge takes at most {MOST_LANES} files that overlap in time, and these are {len(lanes)}")
    return lanes


class Teller:
    """Tells the plugin whose clock a packet has, and how far that is off. docs/contributing/comments.md has the form."""

    def __init__(self, probe: Probe, numbers: Iterator[int]) -> None:
        self.numbers, self.number = numbers, next(numbers)
        self.stretches = {stretch.start: stretch for stretch in probe.stretches}
        self.steps = {stretch.start for stretch, _ in probe.steps()}
        self.shift = probe.stretches[0].shift
        self.told: dict[Interface, int] = {}

    def corrected(self, position: Position, packet: Packet) -> tuple[int, Packet]:
        lines = ""
        if position in self.stretches:
            self.shift = self.stretches[position].shift
        if position in self.steps:
            self.number, self.told, lines = next(self.numbers), {}, "step\n"
        nanos = round(self.shift.at(packet.nanos / NANOS) * NANOS)
        if packet.interface and abs(self.told.get(packet.interface, math.inf) - nanos) > PRECISION:
            self.told[packet.interface] = nanos
            packet = packet.with_comments([f"{CLOCK_HEADING}\nprobe {self.number} {nanos}\n{lines}"])
        return packet.nanos + nanos, packet


class Merged(Capture):
    is_merged = True

    def __init__(self, captures: list[Capture], offsets: dict[str, float]) -> None:
        super().__init__([path for capture in captures for path in capture.paths],
                         missing=[name for capture in captures for name in capture.missing],
                         copies={path: file for capture in captures for path, file in capture.copies.items()})
        self.probes = [Probe(capture) for capture in captures]
        self.homes = {path: (probe, index) for probe in self.probes for index, path in enumerate(probe.capture.paths)}
        for name, seconds in offsets.items():
            self.set_by_hand(name, seconds)
        self.arrange()
        # These are filled in as the packets are read.
        self.lane_of_frame = bytearray()
        self.checkpoints: list[array[int]] = []  # each lane's frames so far
        self.file_starts: list[list[tuple[int, str]]] = []

    def set_by_hand(self, name: str, seconds: float) -> None:
        """A ring's file stands for its ring, and a folder for all that is in it."""
        wanted = Path(name).resolve()
        probes = {probe for path, (probe, _) in self.homes.items() if Path(path).resolve().is_relative_to(wanted)}
        if not probes:
            raise CannotRun(f"--offset names {name}, which is not among the files")
        for probe in probes:
            probe.is_set_by_hand, probe.stretches[0].shift = True, Shift(seconds)

    def arrange(self) -> None:
        self.lanes = lanes_of(self.probes)
        self.gaps = [(probe.corrected(first), probe.corrected(last))
                     for probe in self.probes for first, last in probe.capture.gaps]
        self.corrections = [line for probe in self.probes for line in probe.corrections()]

    def align(self, landmarks: list[str]) -> bool:
        """By a first reading's landmarks. Returns whether the files must be read again."""
        def position_of(frame: int) -> tuple[Probe, Position]:
            path, number = self.locate(frame)
            probe, index = self.homes[path]
            return probe, (index, number)

        before = self.corrections
        Alignment(self.probes, landmarks, position_of).run()
        self.arrange()
        return self.corrections != before

    def lane_packets(self, index: int, numbers: Iterator[int], faults: list[str],
                     on_file_end: Callable[[str], None]) -> Iterator[tuple[int, int, Packet]]:
        count = 0
        for probe in self.lanes[index]:
            teller = Teller(probe, numbers)
            for file, path in enumerate(probe.capture.paths):
                self.file_starts[index].append((count, path))
                for number, packet in enumerate(packets_of_file(self, path, faults), 1):
                    count += 1
                    time, packet = teller.corrected((file, number), packet)
                    yield time, index, packet
                on_file_end(path)

    def packets(self, faults: list[str], on_file_end: Callable[[str], None] = lambda path: None) -> Iterator[Packet]:
        self.lane_of_frame = order = bytearray()
        self.checkpoints = [array("L") for _ in self.lanes]
        self.file_starts = [[] for _ in self.lanes]
        counts = [0] * len(self.lanes)
        numbers = itertools.count()
        lanes = [self.lane_packets(index, numbers, faults, on_file_end) for index in range(len(self.lanes))]
        for _, index, packet in heapq.merge(*lanes, key=itemgetter(0)):
            if not order and any(probe.is_astray for probe in self.probes):
                packet = packet.with_comments([f"{CLOCK_HEADING}\nastray\n"])
            if len(order) % CHECKPOINT == 0:
                for checkpoints, count in zip(self.checkpoints, counts):
                    checkpoints.append(count)
            order.append(index)
            counts[index] += 1
            yield packet

    def locate(self, frame: int) -> tuple[str, int]:
        index, checkpoint = self.lane_of_frame[frame - 1], (frame - 1) // CHECKPOINT
        number = self.checkpoints[index][checkpoint] + self.lane_of_frame.count(index, checkpoint * CHECKPOINT, frame)
        starts = self.file_starts[index]
        before, path = starts[bisect.bisect_left(starts, (number,)) - 1]
        return path, number - before

    def frame_at(self, path: str, number: int) -> int:
        trial = copy.copy(self)
        return next((frame for frame, _ in enumerate(trial.packets([]), 1) if trial.locate(frame) == (path, number)), 0)


def packets_of(capture: Capture, faults: list[str]) -> Iterator[Packet]:
    if isinstance(capture, Merged):
        return copy.copy(capture).packets(faults)  # the caller may stop early, and still locate any frame
    return (packet for path in capture.paths for packet in packets_of_file(capture, path, faults))
