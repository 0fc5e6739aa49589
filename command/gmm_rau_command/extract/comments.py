"""What an extract says beside its frames: to the reader, and to the plugin."""
import bisect
import os
import re
from collections import defaultdict
from functools import cache
from typing import Callable, Iterable

from .. import pseudonyms
from ..files.captures import FRAME_IN_TEXT, Capture, name_of
from ..merge.merging import CLOCK_HEADING
from ..outcome import printable
from ..records import Record, cause_text
from .evidence import Entry, Evidence

CONTEXT_HEADING = "gmm-rau context 1"
OF_AN_EXTRACT = re.compile(rb"(note|warning|error): \w+: |Root cause of the outcome |gmm-rau (context|clock) ")
LINES_IN_COMMENT = 200  # a comment holds 64 KB

Lines = dict[int, list[str]]  # by frame


def for_reader(capture: Capture, selected: Iterable[Record], numbers: dict[int, int]) -> Lines:
    """`numbers` has each frame's number in the extract."""
    def renumbered(text: str) -> str:
        return pseudonyms.in_text(FRAME_IN_TEXT.sub(lambda found: f"frame {numbers.get(int(found[1]), '(not here)')}", text))

    @cache
    def file_name(path: str) -> str:
        return printable(os.path.basename(name_of(path)))

    comments: Lines = defaultdict(list)
    for record in selected:
        for finding in record["findings"]:
            comments[finding["frame"]].append(f"{finding['severity']}: {finding['name']}: {renumbered(finding['text'])}")
        if cause := record["root_cause"]:
            frames = ", ".join(str(numbers[frame]) for frame in cause["frames"] if frame in numbers)
            comments[record["response_frame"] or record["request_frame"]].append(
                f"Root cause of the outcome {record['outcome']}: {cause_text(cause)} (frames {frames})")
    for frame in numbers:
        path, number = capture.locate(frame)
        comments[frame].append(f"Frame {number} of {file_name(path)}")
    return comments


def contexts(evidence: Evidence, entries: list[Entry], frames: list[int], last: int, follows_another: bool) -> Lines:
    """A line that still holds is not said again."""
    found: Lines = defaultdict(list, {frames[0]: ["apart"] * follows_another})
    said: set[str] = set()
    for entry in sorted(entries, key=lambda each: each.first_frame):
        lines = [line for line in dict.fromkeys(evidence.record(entry)["context"]) if line not in said]
        said.update(line for line in lines if not line.startswith(("t3312", "unresolved")))
        if lines:
            found[entry.first_frame] += lines
    for frame in evidence.traced.keys() & frames:
        found[frame].append(f"ue {evidence.traced[frame]}")
    found[last].append(f"until {evidence.until}")
    return found


def clock_lines(evidence: Evidence, frames: list[int], in_order: list[int], time_of: Callable[[int], int]) -> Lines:
    """Too few frames are left to measure the clocks by, so each gets the time that it had in the original."""
    lines: Lines = defaultdict(list)
    shifts = [evidence.shifts.get(frame, 0) for frame in frames]
    for frame, shift, last in zip(frames, shifts, [None, *shifts]):
        if shift != last:
            lines[frame].append(f"exact {shift}")
    for place in {bisect.bisect_left(in_order, step, key=time_of) for step in evidence.steps}:
        if 0 < place < len(in_order):
            lines[in_order[place]].append("step")
    return lines


def for_plugin(evidence: Evidence, entries: list[Entry], frames: list[int], time_of: Callable[[int], int],
               follows_another: bool) -> Lines:
    in_order = sorted(frames, key=time_of)
    comments: Lines = defaultdict(list)
    for frame, lines in contexts(evidence, entries, frames, in_order[-1], follows_another).items():
        comments[frame] += ["\n".join([CONTEXT_HEADING, *lines[start:start + LINES_IN_COMMENT]]) + "\n"
                            for start in range(0, len(lines) or 1, LINES_IN_COMMENT)]
    for frame, lines in clock_lines(evidence, frames, in_order, time_of).items():
        comments[frame].append("\n".join([CLOCK_HEADING, *lines]) + "\n")
    return comments
