"""Several captures as one, in order of time. mergecap would stop at a cut file, and tells nobody whose a frame is."""
import bisect
import copy
import heapq
from array import array
from operator import itemgetter
from typing import Callable, Iterator

from . import CannotRun, converting
from .captures import Capture, name_of
from .pcapng import Packet

MOST_LANES = 256
CHECKPOINT = 1024  # frames


def packets_of_file(capture: Capture, path: str, faults: list[str]) -> Iterator[Packet]:
    return converting.packets_in(capture.file_of(path), name_of(path), faults)


def lanes_of(captures: list[Capture]) -> list[Capture]:
    """Captures that do not overlap share a lane, so that few files are open at once."""
    lanes: list[Capture] = []
    for capture in sorted(captures, key=lambda each: each.span or (0, 0)):
        lane = next((lane for lane in lanes if lane.span and capture.span and lane.span[1] < capture.span[0]), None)
        if lane:
            lane.paths += capture.paths
            lane.span = capture.span
        else:
            lanes.append(Capture(list(capture.paths), span=capture.span))
    if len(lanes) > MOST_LANES:
        raise CannotRun(f"--merge takes at most {MOST_LANES} files that overlap in time, and these are {len(lanes)}")
    return lanes


class Merged(Capture):
    is_merged = True

    def __init__(self, captures: list[Capture]) -> None:
        super().__init__([path for capture in captures for path in capture.paths],
                         gaps=[gap for capture in captures for gap in capture.gaps],
                         missing=[name for capture in captures for name in capture.missing],
                         copies={path: file for capture in captures for path, file in capture.copies.items()})
        self.lanes = lanes_of(captures)
        # These are filled in as the packets are read.
        self.lane_of_frame = bytearray()
        self.checkpoints: list[array[int]] = []  # each lane's frames so far
        self.file_starts: list[list[tuple[int, str]]] = []

    def lane_packets(self, index: int, faults: list[str],
                     on_file_end: Callable[[str], None]) -> Iterator[tuple[int, int, Packet]]:
        count = 0
        for path in self.lanes[index].paths:
            self.file_starts[index].append((count, path))
            for count, packet in enumerate(packets_of_file(self, path, faults), count + 1):
                yield packet.nanos, index, packet
            on_file_end(path)

    def packets(self, faults: list[str], on_file_end: Callable[[str], None] = lambda path: None) -> Iterator[Packet]:
        self.lane_of_frame = order = bytearray()
        self.checkpoints = [array("L") for _ in self.lanes]
        self.file_starts = [[] for _ in self.lanes]
        counts = [0] * len(self.lanes)
        lanes = [self.lane_packets(index, faults, on_file_end) for index in range(len(self.lanes))]
        for _, index, packet in heapq.merge(*lanes, key=itemgetter(0)):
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


def packets_of(capture: Capture, faults: list[str]) -> Iterator[Packet]:
    if isinstance(capture, Merged):
        return copy.copy(capture).packets(faults)  # the caller may stop early, and still locate any frame
    return (packet for path in capture.paths for packet in packets_of_file(capture, path, faults))
