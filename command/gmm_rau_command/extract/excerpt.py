"""The fewest frames of one capture that give the selected procedures their verdicts."""
import bisect
import itertools
import os
import re
from collections import defaultdict
from operator import itemgetter
from typing import Any, Callable, NamedTuple

from .. import CannotRun, pseudonyms
from ..files.captures import FRAME_IN_TEXT, Capture, name_of
from ..files.pcapng import Packet
from ..merge.merging import CLOCK_HEADING, packets_of
from ..outcome import printable
from ..progress import meter
from ..records import Record, cause_text
from .evidence import Evidence, Reach

CONTEXT_HEADING = "gmm-rau context 1"
OF_AN_EXTRACT = re.compile(rb"(note|warning|error): \w+: |Root cause of the outcome |gmm-rau (context|clock) ")
LINES_IN_COMMENT = 200  # a comment holds 64 KB
# Each is tried if the last was too little. Only a selected procedure's own verdict is worth the far ones. It may take
# five attempts of five Requests each to be sure of the attempt counter.
NEAR = [Reach(0, 0), Reach(1, 0), Reach(0, 1), Reach(1, 1), Reach(2, 1), Reach(1, 1, True), Reach(4, 2), Reach(5, 1, True),
        Reach(10, 2, True), Reach(16, 4, True)]
REACHES = [*NEAR, Reach(26, 1, True), Reach(64, 16, True), Reach(2**32, 2**32)]


class Distance(NamedTuple):
    """How far a subscriber's part of an extract is from the original. The gravest comes first."""

    selected: int = 0  # procedures with another verdict
    accused: int = 0  # others, with a Warning or an Error that the original lacks
    nameless: int = 0  # selected, with no IMSI
    others: bool = False  # some differ. In a loop the first always does, since it rests on the one before


def anchor(record: Record) -> int:
    return int(record["request_frame"] or record["response_frame"] or record["frames"][0])


def blame(record: Record) -> set[tuple[str, str, str]]:
    return {(each["name"], each["severity"], each["side"]) for each in record["findings"] if each["severity"] != "note"}


def verdict(record: Record) -> list[Any]:
    findings = [(each["name"], each["severity"], each["side"], FRAME_IN_TEXT.sub("", each["text"]))
                for each in record["findings"]]
    return [record["outcome"], record["cause"], sorted(findings), record["scope"], record["requests"],
            [leg["leg"] for leg in record["legs"]], (record["root_cause"] or {}).get("text")]


def distance(record: Record, again: list[Record], is_selected: bool) -> Distance:
    """A procedure that is only there for another's sake need not keep its Notes."""
    if is_selected:
        return Distance(selected=verdict(record) not in map(verdict, again),
                        nameless=all(each["imsi"] != record["imsi"] for each in again))
    gist = itemgetter("outcome", "cause")
    return Distance(accused=bool(again) and not any(blame(each) <= blame(record) for each in again),
                    others=not any(gist(each) == gist(record) and blame(each) == blame(record) for each in again))


def packets_numbered(wanted: set[int], capture: Capture, share: float) -> dict[int, Packet]:
    """All are counted, since one that is missed would put other frames in the place of those wanted."""
    faults: list[str] = []
    packets, frame = {}, 0
    with meter.waiting(), meter.step(share, lambda: frame / (capture.frames_read or 1)):
        for frame, packet in enumerate(packets_of(capture, faults), 1):
            if frame in wanted:
                packets[frame] = packet
    if frame < (max(wanted) if faults else capture.frames_read):
        raise CannotRun(faults[0] if faults else f"{capture.name}: only {frame} of its {capture.frames_read} frames can be "
                                                 "read again, so nothing is extracted from it")
    return packets


class Excerpt:
    def __init__(self, capture: Capture, evidence: Evidence, selected: list[Record], share: float) -> None:
        self.capture, self.evidence = capture, evidence
        self.selected: dict[int, list[Record]] = defaultdict(list)
        for record in selected:
            self.selected[record["subscriber"]].append(record)
        self.reaches = dict.fromkeys(self.selected, 0)
        wanted = evidence.with_fragments(set().union(*(evidence.subscribers[each].all_frames() for each in self.selected)))
        self.packets = packets_numbered(wanted, capture, share)
        self.times = {frame: packet.nanos + evidence.shifts.get(frame, 0) for frame, packet in self.packets.items()}
        self.records: list[Record] = []
        self.frames: list[int] = []

    def start(self) -> int:
        return min(packet.nanos for packet in self.packets.values())

    def choose(self) -> None:
        parts = [self.evidence.subscribers[number].around(records, REACHES[self.reaches[number]], self.times)
                 for number, records in self.selected.items()]
        self.records = [record for records, _ in parts for record in records]
        frames = {frame for _, loose in parts for frame in loose}.union(*(record["frames"] for record in self.records))
        self.frames = sorted(self.evidence.with_fragments(frames))

    def is_selected(self, record: Record) -> bool:
        return any(record is each for each in self.selected[record["subscriber"]])

    def distances(self, judged: list[Record], frames_before: int = 0) -> list[tuple[Record, Distance]]:
        """Of each procedure, by the extract's own records."""
        originals = dict(enumerate(self.frames, frames_before + 1))
        again: dict[int | None, list[Record]] = defaultdict(list)
        for record in judged:
            again[originals.get(anchor(record))].append(record)
        return [(record, distance(record, again[anchor(record)], self.is_selected(record))) for record in self.records]

    def differing(self, judged: list[Record], frames_before: int = 0) -> list[Record]:
        """The selected procedures that the extract tells otherwise."""
        return [record for record, found in self.distances(judged, frames_before) if found.selected]

    def fraction_settled(self) -> float:
        return max(self.reaches.values()) / len(REACHES)

    def settle(self, judge: Callable[[list[Packet]], list[Record]]) -> list[Record]:
        """Gives each subscriber the least reach that comes closest. Returns the selected procedures that still differ."""
        trials: dict[int, list[Distance]] = defaultdict(list)
        unsettled = set(self.selected)
        tried: list[int] = []
        judged: list[Record] = []
        while True:
            self.choose()
            if self.frames != tried:
                tried, judged = self.frames, judge(self.commented(0))
            if not unsettled:
                return self.differing(judged)
            found: dict[int, list[Distance]] = defaultdict(list)
            for record, each in self.distances(judged):
                found[record["subscriber"]].append(each)
            for number in list(unsettled):
                selected, accused, nameless, others = map(sum, zip(*found[number]))
                so_far = trials[number]
                so_far.append(Distance(selected, accused, nameless, others > 0))
                best = min(so_far)
                goes_on = best != Distance() and len(so_far) < len(REACHES if best.selected else NEAR)
                self.reaches[number] = len(so_far) if goes_on else so_far.index(best)
                if not goes_on:
                    unsettled.remove(number)

    def comments(self, numbers: dict[int, int]) -> dict[int, list[str]]:
        def renumbered(text: str) -> str:
            return pseudonyms.in_text(FRAME_IN_TEXT.sub(lambda found: f"frame {numbers.get(int(found[1]), '(not here)')}", text))

        comments: dict[int, list[str]] = defaultdict(list)
        for record in itertools.chain(*self.selected.values()):
            for finding in record["findings"]:
                comments[finding["frame"]].append(f"{finding['severity']}: {finding['name']}: {renumbered(finding['text'])}")
            if cause := record["root_cause"]:
                frames = ", ".join(str(numbers[frame]) for frame in cause["frames"])
                comments[record["response_frame"] or record["request_frame"]].append(
                    f"Root cause of the outcome {record['outcome']}: {cause_text(cause)} (frames {frames})")
        return comments

    def contexts(self, follows_another: bool) -> dict[int, list[str]]:
        """A line that still holds is not said again."""
        contexts: dict[int, list[str]] = {self.frames[0]: ["apart"] * follows_another}
        said: set[str] = set()
        for record in sorted(self.records, key=itemgetter("first_frame")):
            lines = [line for line in dict.fromkeys(record["context"]) if line not in said]
            said.update(line for line in lines if not line.startswith(("t3312", "unresolved")))
            if lines:
                contexts.setdefault(record["first_frame"], []).extend(lines)
        for frame in self.evidence.traced.keys() & set(self.frames):
            contexts.setdefault(frame, []).append(f"ue {self.evidence.traced[frame]}")
        contexts.setdefault(max(reversed(self.frames), key=self.times.__getitem__), []).append(f"until {self.evidence.until}")
        return contexts

    def clock_lines(self) -> dict[int, list[str]]:
        """Too few frames are left to measure the clocks by, so each gets the time that it had in the original."""
        lines: dict[int, list[str]] = defaultdict(list)
        shifts = [self.evidence.shifts.get(frame, 0) for frame in self.frames]
        for frame, shift, last in zip(self.frames, shifts, [None, *shifts]):
            if shift != last:
                lines[frame].append(f"exact {shift}")
        in_order = sorted(self.frames, key=self.times.__getitem__)
        for place in {bisect.bisect_left(in_order, step, key=self.times.__getitem__) for step in self.evidence.steps}:
            if 0 < place < len(in_order):
                lines[in_order[place]].append("step")
        return lines

    def commented(self, frames_before: int) -> list[Packet]:
        comments = self.comments({frame: number for number, frame in enumerate(self.frames, frames_before + 1)})
        for frame in self.frames:
            path, number = self.capture.locate(frame)
            comments[frame].append(f"Frame {number} of {printable(os.path.basename(name_of(path)))}")
        for frame, lines in self.contexts(frames_before > 0).items():
            comments[frame] += ["\n".join([CONTEXT_HEADING, *lines[start:start + LINES_IN_COMMENT]]) + "\n"
                                for start in range(0, len(lines) or 1, LINES_IN_COMMENT)]
        for frame, lines in self.clock_lines().items():
            comments[frame].append("\n".join([CLOCK_HEADING, *lines]) + "\n")
        return [self.packets[frame].with_comments(comments[frame], OF_AN_EXTRACT) for frame in self.frames]
