"""The fewest frames of one capture that give the selected procedures their verdicts."""
import itertools
import os
import re
from collections import defaultdict
from operator import itemgetter
from typing import Any, Callable

from . import CannotRun, pseudonyms
from .captures import FRAME_IN_TEXT, Capture, name_of
from .evidence import Evidence
from .merging import packets_of
from .outcome import printable
from .pcapng import Packet
from .selection import Record

CONTEXT_HEADING = "gmm-rau context 1"
OF_AN_EXTRACT = re.compile(rb"(note|warning|error): \w+: |Root cause of the outcome |gmm-rau context ")
LINES_IN_COMMENT = 200  # a comment holds 64 KB
WHOLE = 2**32
# How many of a subscriber's episodes to take before and after a procedure. Each is tried if the last was too little.
REACHES = [(0, 0), (1, 0), (0, 1), (1, 1), (2, 1), (4, 2), (16, 2), (WHOLE, WHOLE)]


def anchor(record: Record) -> int:
    return int(record["request_frame"] or record["response_frame"] or record["frames"][0])


def verdict(record: Record, is_selected: bool) -> list[Any]:
    """A procedure that is only there for another's sake need not keep its Notes."""
    findings = [(each["name"], each["severity"], each["side"], FRAME_IN_TEXT.sub("", each["text"]) * is_selected)
                for each in record["findings"] if is_selected or each["severity"] != "note"]
    cause = record["root_cause"] or {}
    details = [record["imsi"], record["scope"], record["requests"], [leg["leg"] for leg in record["legs"]], cause.get("text")]
    return [record["outcome"], record["cause"], sorted(findings), *details * is_selected]


def packets_numbered(wanted: set[int], capture: Capture) -> dict[int, Packet]:
    """All are counted, since one that is missed would put other frames in the place of those wanted."""
    faults: list[str] = []
    packets, frame = {}, 0
    for frame, packet in enumerate(packets_of(capture, faults), 1):
        if frame in wanted:
            packets[frame] = packet
    if frame < capture.frames_read:
        raise CannotRun(faults[0] if faults else f"{capture.name}: only {frame} of its {capture.frames_read} frames can be "
                                                 "read again, so nothing is extracted from it")
    return packets


class Excerpt:
    def __init__(self, capture: Capture, evidence: Evidence, selected: list[Record]) -> None:
        self.capture, self.evidence = capture, evidence
        self.selected: dict[int, list[Record]] = defaultdict(list)
        for record in selected:
            self.selected[record["subscriber"]].append(record)
        self.reaches = dict.fromkeys(self.selected, 0)
        wanted = evidence.with_fragments({frame for number in self.selected for frame in evidence.trails[number].all_frames()})
        self.packets = packets_numbered(wanted, capture)
        self.records: list[Record] = []
        self.frames: list[int] = []

    def start(self) -> int:
        return min(packet.nanos for packet in self.packets.values())

    def choose(self) -> None:
        parts = [self.evidence.trails[number].around(records, *REACHES[self.reaches[number]], self.packets)
                 for number, records in self.selected.items()]
        self.records = [record for records, _ in parts for record in records]
        frames = {frame for _, loose in parts for frame in loose}.union(*(record["frames"] for record in self.records))
        self.frames = sorted(self.evidence.with_fragments(frames))

    def is_selected(self, record: Record) -> bool:
        return any(record is each for each in self.selected[record["subscriber"]])

    def differing(self, judged: list[Record], frames_before: int = 0) -> list[Record]:
        """The procedures that the extract's own records tell otherwise."""
        originals = dict(enumerate(self.frames, frames_before + 1))
        again: dict[int | None, list[Record]] = defaultdict(list)
        for record in judged:
            again[originals.get(anchor(record))].append(record)
        return [record for record in self.records for own in [self.is_selected(record)]
                if verdict(record, own) not in [verdict(each, own) for each in again[anchor(record)]]]

    def settle(self, judge: Callable[[list[Packet]], list[Record]]) -> list[Record]:
        """Widens it until the verdicts are the same. Returns the selected procedures whose verdicts still differ."""
        while True:
            self.choose()
            differing = self.differing(judge(self.commented(0)))
            widened = {record["subscriber"] for record in differing if self.reaches[record["subscriber"]] + 1 < len(REACHES)}
            if not widened:
                return [record for record in differing if self.is_selected(record)]
            for number in widened:
                self.reaches[number] += 1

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
                    f"Root cause of the outcome {record['outcome']}: {cause['party']}: {cause['text']} (frames {frames})")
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
        contexts.setdefault(self.frames[-1], []).append(f"until {self.evidence.until}")
        return contexts

    def commented(self, frames_before: int) -> list[Packet]:
        comments = self.comments({frame: number for number, frame in enumerate(self.frames, frames_before + 1)})
        for frame in self.frames:
            path, number = self.capture.locate(frame)
            comments[frame].append(f"Frame {number} of {printable(os.path.basename(name_of(path)))}")
        for frame, lines in self.contexts(frames_before > 0).items():
            comments[frame] += ["\n".join([CONTEXT_HEADING, *lines[start:start + LINES_IN_COMMENT]]) + "\n"
                                for start in range(0, len(lines) or 1, LINES_IN_COMMENT)]
        return [self.packets[frame].with_comments(comments[frame], OF_AN_EXTRACT) for frame in self.frames]
