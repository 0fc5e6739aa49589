"""The summary of each capture, and their total."""
import re
import sys
from typing import Iterable

from ..files.captures import Capture, name_of
from ..outcome import printable
from ..wireshark.reading import Reader

MOST_NAMES = 4
MOST_CORRECTIONS = 50


def listed(paths: list[str]) -> str:
    names = [printable(name_of(path)) for path in paths]
    if len(names) > MOST_NAMES:
        names[MOST_NAMES - 1:] = ["...", f"{names[-1]} ({len(names)} in all)"]
    return ", ".join(names)


def about_files(captures: list[Capture]) -> str:
    paths = [path for capture in captures for path in capture.paths]
    missing = [name for capture in captures for name in capture.missing]
    return (f"File{'s' * (len(paths) > 1)}: {listed(paths)}\n" + f"Missing: {listed(missing)}\n" * bool(missing)
            + "".join(f"Clock: {line}\n" for capture in captures for line in capture.corrections[:MOST_CORRECTIONS]))


def show(lines: Iterable[str], heading: str, captures: list[Capture]) -> None:
    for number, line in enumerate(lines):
        if number == 0 and heading:
            print(f"\n==> {heading} <==")
        sys.stdout.write(line + about_files(captures) if number == 1 else line)


def in_files(line: str, captures: list[Capture]) -> str:
    def name(found: re.Match[str]) -> str:
        path, frame = captures[int(found[2]) - 1].locate(int(found[1]))
        return f"frame {frame} of {printable(path)}"
    return re.sub(r"frame (\d+) of capture (\d+)", name, line)


def print_summaries(reader: Reader) -> None:
    several = len(reader.captures) > 1
    tallies: list[str] = []
    counted_captures: list[Capture] = []
    for capture, output in reader.each("summary", *["tally"] * several):
        lines = list(output)
        show((capture.renumber(line) for line in lines if not line.startswith("tally ")),
             printable(capture.name) * several, [capture])
        for tally in (line for line in lines if line.startswith("tally ")):
            tallies.append(tally)
            counted_captures.append(capture)
    if len(tallies) > 1:
        show((in_files(line, counted_captures) for line in reader.add_up("total", tallies)),
             f"Total of {len(tallies)} captures", counted_captures)
