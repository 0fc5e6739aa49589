"""The compare command."""
import json
import sys
from argparse import Namespace

from .. import CannotRun
from ..outcome import CLEAN, FOUND, counted, file_as_value, printable
from ..report.figures import Figures
from ..wireshark.reading import Reader
from ..wireshark.tshark import Tshark
from . import differences
from .differences import Difference


def read(name: str, arguments: Namespace, tshark: Tshark | None = None) -> tuple[Figures, Reader]:
    with Reader(Namespace(**{**vars(arguments), "files": [name]}), tshark) as reader:
        figures = Figures(reader)
    if not figures.values or not differences.judged(figures.values):
        raise CannotRun(f"{name} has no update that can be judged, so there is nothing to compare")
    return figures, reader


def about(title: str, name: str, figures: Figures) -> str:
    total, incidents = figures.values["all"], figures.values["incidents"]
    return (f"{title} {printable(name)}, {counted(total['attempts'], 'update')}, success {total['success']}"
            + f", {counted(len(incidents), 'incident')}" * bool(incidents))


def as_text(difference: Difference, source: Figures) -> str:
    values = (f"{value:.3f} s" if difference.kind == "response_time" else f"{value:.2%}"
              for value in (difference.before, difference.after))
    name = f"{difference.kind.replace('_', ' ')} {difference.name}" if difference.kind != "success" else "success"
    example = f"  ({source.example(difference.group)})" if difference.group else ""
    return "{:6}  {:>9} -> {:>9}  {}{}".format(difference.change, *values, name, example)


def as_json(difference: Difference, source: Figures) -> str:
    path, frame = source.locate(difference.group) if difference.group else (None, None)
    return json.dumps({"change": difference.change, "kind": difference.kind, "name": difference.name,
                       "before": round(difference.before, 6), "after": round(difference.after, 6),
                       "file": path and file_as_value(path), "frame": frame}, separators=(",", ":"))


def compare(arguments: Namespace) -> int:
    before, first = read(arguments.before, arguments)
    after, second = read(arguments.after, arguments, first.tshark)
    found = differences.between(before.values, after.values)
    if not arguments.json:
        print(about("Before:", arguments.before, before), about("After: ", arguments.after, after), "", sep="\n")
    for difference in found:
        print((as_json if arguments.json else as_text)(difference, before if difference.change == "gone" else after))
    if not found:
        print("No difference that the numbers bear out.", file=sys.stderr if arguments.json else sys.stdout)
    is_worse = any(difference.change in ("worse", "new") and difference.kind != "note" for difference in found)
    return first.status(second.status(FOUND if is_worse else CLEAN))
