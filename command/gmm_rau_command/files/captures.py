"""One capture in one or more files, and where each of its frames stands."""
import bisect
import itertools
import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Iterable

from ..outcome import printable
from .formats import is_file

STANDARD_INPUT = "-"
FRAME_IN_TEXT = re.compile(r"\bframe (\d+)\b")


def name_of(path: str) -> str:
    return "standard input" if path == STANDARD_INPUT else path


@dataclass
class Capture:
    """Its files follow each other. `gaps` are the times of `missing` ones; like `span`, in seconds since 1970."""

    paths: list[str]
    frame_counts: list[int] = field(default_factory=list)
    span: tuple[float, float] | None = None
    gaps: list[tuple[float, float]] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    copies: dict[str, str] = field(default_factory=dict)  # of streams that are read more than once
    corrections: list[str] = field(default_factory=list)  # what has been done about the clocks of merged files
    sizes: list[int] = field(default_factory=list)  # of the files as their frames were counted; 0 for one with a fault
    padded_to: int = 0  # its files are separate captures, and empty frames make each so long
    frames_read: int = 0  # by tshark
    is_merged = False

    @property
    def name(self) -> str:
        return name_of(self.paths[0]) + (f" and {len(self.paths) - 1} more" if len(self.paths) > 1 else "")

    @property
    def size(self) -> int:
        """Of a stream, 0."""
        return sum(os.path.getsize(file) for file in map(self.file_of, self.paths) if is_file(file))

    def file_of(self, path: str) -> str:
        return self.copies.get(path, path)

    @cached_property
    def frames_before(self) -> list[int]:
        return [0, *itertools.accumulate(self.frame_counts[:len(self.paths) - 1])]

    def locate(self, frame: int) -> tuple[str, int]:
        """The file that holds a frame, and the frame's number there."""
        index = max(bisect.bisect_left(self.frames_before, frame) - 1, 0)
        return self.paths[index], frame - self.frames_before[index]

    def frame_at(self, path: str, number: int) -> int:
        """The inverse of locate(), or 0."""
        frame = self.frames_before[self.paths.index(path)] + number if path in self.paths else 0
        return frame if self.locate(frame) == (path, number) else 0

    def sources(self, frames: Iterable[int]) -> dict[str, list[int]]:
        by_file: dict[str, list[int]] = {}
        for path, number in map(self.locate, frames):
            by_file.setdefault(path, []).append(number)
        return by_file

    def frame_name(self, frame: int, here: str | None = None) -> str:
        """With its file, unless that is the only one or the one named."""
        path, number = self.locate(frame)
        return f"frame {number}" + ("" if path == here or len(self.paths) == 1 else f" of {printable(path)}")

    def renumber(self, text: str, here: str | None = None) -> str:
        if len(self.paths) == 1:
            return text
        return FRAME_IN_TEXT.sub(lambda found: self.frame_name(int(found[1]), here), text)
