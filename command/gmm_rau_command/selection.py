"""Which procedures the user asks about, in the terms of the plugin's preference `select`."""
import os
from argparse import Namespace
from functools import cache

from . import CannotRun, times
from .files.captures import Capture, name_of
from .files.spans import spans_of


def require(arguments: Namespace) -> None:
    if not (arguments.imsi or arguments.procedure or arguments.frame or arguments.failed or arguments.start or arguments.end
            or arguments.filter):
        raise CannotRun("select procedures with --imsi, --procedure, --frame, --failed, --from, --to or -Y")


def file_called(name: str, captures: list[Capture], merges: bool) -> str | None:
    """By its path, or by the end of that. With no name, None where each capture has but one file."""
    paths = [path for capture in captures for path in capture.paths]
    if not name:
        if len(paths) > (1 if merges else len(captures)):
            raise CannotRun("--frame is ambiguous, as each file counts from 1; give FILE:N, as the summary names them")
        return None
    found = ([path for path in paths if os.path.realpath(path) == os.path.realpath(name) or name_of(path) == name]
             or [path for path in paths if os.path.abspath(path).endswith(os.sep + os.path.normpath(name))])
    if len(found) != 1:
        raise CannotRun(f"--frame names {name}, which is " + ("ambiguous; give its folder" if found else "not among the files"))
    return found[0]


class Selection:
    def __init__(self, arguments: Namespace, captures: list[Capture]) -> None:
        @cache
        def spans() -> list[tuple[float, float]]:
            files = [capture.file_of(path) for capture in captures if not capture.span for path in capture.paths]
            return [*(capture.span for capture in captures if capture.span),
                    *((span.first, span.last) for span in spans_of(files).values() if span)]

        bounds = {term: max(times.second_of(f"--{term}", text, arguments.tz, spans), 0)
                  for term, text in (("from", arguments.start), ("to", arguments.end)) if text}
        if len(bounds) == 2 and bounds["from"] > bounds["to"]:
            raise CannotRun(f"--from {arguments.start} is later than --to {arguments.end}")
        self.frames = [(file_called(name, captures, arguments.merge), number) for name, number in arguments.frame]
        self.terms = [*(f"imsi={imsi}" for imsi in arguments.imsi), *["failed"] * arguments.failed,
                      *(f"procedure={number % 2**62}" for number in arguments.procedure),
                      *(f"{term}={second}" for term, second in bounds.items())]

    def options(self, capture: Capture) -> list[str]:
        """For tshark. A frame 0 is in no procedure."""
        terms = self.terms + [f"frame={capture.frame_at(path or capture.paths[0], number)}" for path, number in self.frames]
        return ["-o", "gmm_rau.select:" + ",".join(terms)] * bool(terms)
