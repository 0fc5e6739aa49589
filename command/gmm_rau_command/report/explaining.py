"""The explain command."""
import json
import shutil
import textwrap
from argparse import Namespace
from typing import Iterator

from .. import selection
from ..outcome import CLEAN, FOUND, complain
from ..wireshark.reading import Reader
from .ladder import Ladder, Rung

LANE = 10
TIME = 9


def wrapped(text: str, first: str, width: int) -> list[str]:
    return textwrap.wrap(text, max(width, len(first) + 40), initial_indent=first, subsequent_indent=" " * len(first),
                         break_long_words=False, break_on_hyphens=False)


def arrow(rung: Rung, nodes: int) -> str:
    left, right = sorted((rung.sender, rung.receiver))
    rails = (" " * (LANE - 1)).join("|" * nodes)
    shaft = ("." if rung.is_sign else "-") * (LANE * (right - left) - 2)
    return rails[:LANE * left + 1] + (shaft + ">" if rung.sender < rung.receiver else "<" + shaft) + rails[LANE * right:]


def rungs(ladder: Ladder, width: int) -> Iterator[str]:
    frames = max(len("frame"), *(len(rung.frame) for rung in ladder.rungs))
    yield f"{'time':>{TIME}}  {'frame':>{frames}}  " + "".join(f"{node:{LANE}}" for node in ladder.nodes).rstrip()
    for rung in ladder.rungs:
        yield f"{rung.time:>{TIME}}  {rung.frame:>{frames}}  {arrow(rung, len(ladder.nodes))}  {rung.label}"
        for finding in rung.findings:
            mark = " " * (TIME + frames + 4) + ("- " if finding["severity"] == "note" else "! ")
            yield from wrapped(f"{finding['severity']}: {finding['name']}: {finding['text']}", mark, width)


def told(ladder: Ladder, width: int) -> Iterator[str]:
    yield f"{ladder.title()} ({ladder.file_names()})"
    yield from (f"  {line}" for line in (ladder.who(), ladder.what(), ladder.where()) if line)
    yield ""
    yield from rungs(ladder, width)
    yield ""
    yield from wrapped(ladder.root_cause(), "  Root cause: ", width)
    yield from wrapped(ladder.story["next"], "  Next:       ", width)


def explain(arguments: Namespace) -> int:
    selection.require(arguments)
    width = min(shutil.get_terminal_size((120, 0)).columns, 120)
    count = 0
    with Reader(arguments) as reader:
        for capture, lines in reader.each("stories", "alerts"):
            for story in map(json.loads, lines):
                print("\n" * (count > 0) + "\n".join(told(Ladder(story, capture, arguments.tz), width)))
                count += 1
    if count == 0:
        complain("no procedure fits the selection")
    return reader.status(CLEAN if count else FOUND)
