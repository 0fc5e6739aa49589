"""Which files make up one capture."""
import os
import re
import subprocess
from dataclasses import dataclass, field
from typing import NamedTuple

STANDARD_INPUT = "-"
DUMPCAP_RING = re.compile(r"_\d{5,}_\d{14}|_\d{14}_\d{5,}")
# Files with no more than a number to tell them apart are a ring if each starts this soon after the last.
LONGEST_GAP = 90


@dataclass
class Capture:
    paths: list[str]
    frame_counts: list[int] = field(default_factory=list)

    @property
    def name(self) -> str:
        first = "standard input" if self.paths[0] == STANDARD_INPUT else self.paths[0]
        return first + (f" and {len(self.paths) - 1} more" if len(self.paths) > 1 else "")

    def locate(self, frame: int) -> tuple[str, int]:
        """The file that holds a frame, and the frame's number there."""
        for path, count in zip(self.paths[:-1], self.frame_counts):
            if frame <= count:
                return path, frame
            frame -= count
        return self.paths[-1], frame


class Span(NamedTuple):
    first: float
    last: float
    frames: int
    path: str


def span_of(path: str) -> Span | None:
    """None for a file that is unreadable or empty."""
    columns = subprocess.run(["capinfos", "-TrMcaeS", os.path.abspath(path)], capture_output=True, text=True,
                             errors="replace", env={**os.environ, "LC_ALL": "C"}, check=False).stdout.split("\t")
    try:
        return Span(float(columns[-2]), float(columns[-1]), int(columns[-3]), path)
    except (IndexError, ValueError):
        return None


def follows(span: Span, earlier: Span) -> bool:
    if DUMPCAP_RING.search(span.path) and DUMPCAP_RING.sub("", span.path) == DUMPCAP_RING.sub("", earlier.path):
        return span.first > earlier.first or span.first >= earlier.last
    return not DUMPCAP_RING.search(span.path) and 0 <= span.first - earlier.last <= LONGEST_GAP


def rings_among(paths: list[str]) -> list[Capture]:
    spans = {path: span_of(path) if len(paths) > 1 and os.path.isfile(path) else None for path in paths}
    rings: list[list[Span]] = []
    for span in sorted(span for span in spans.values() if span):
        ring = next((ring for ring in rings if follows(span, ring[-1])), None)
        if ring is None:
            rings.append([span])
        else:
            ring.append(span)
    return ([Capture([span.path for span in ring], [span.frames for span in ring]) for ring in rings]
            + [Capture([path]) for path, span in spans.items() if not span])


def group(paths: list[str]) -> list[Capture]:
    """In the order in which the user named them."""
    families: dict[tuple[str, str], list[str]] = {}
    order = {path: place for place, path in enumerate(dict.fromkeys(paths))}
    for path in order:
        folder, name = os.path.split(path)
        families.setdefault((folder, re.sub(r"\d+|\.(gz|zst|lz4)$", "", name)), []).append(path)
    captures = [capture for family in families.values() for capture in rings_among(family)]
    return sorted(captures, key=lambda capture: min(order[path] for path in capture.paths))
