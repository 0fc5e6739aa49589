"""When each file starts and ends, by capinfos."""
import os
import re
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from . import system

FILES_FOR_ONE_CALL = 16


class Span(NamedTuple):
    first: float
    last: float
    frames: int
    path: str

    @property
    def duration(self) -> float:
        return self.last - self.first


def read_spans(paths: list[str]) -> dict[str, Span | None]:
    """None for a capture with no times. What is no capture is left out."""
    table = system.output_of("capinfos", "-TrMcaeS", *(os.path.abspath(path) for path in paths))[0]
    spans: dict[str, Span | None] = {}
    for path in paths:
        row = re.search(r"(?m)^%s\t(\d+)\t(\S+)\t(\S+)$" % re.escape(os.path.abspath(path)), table)
        if row:
            spans[path] = Span(float(row[2]), float(row[3]), int(row[1]), path) if row[2][:1].isdigit() else None
    return spans


def spans_of(paths: list[str]) -> dict[str, Span | None]:
    files = [path for path in paths if os.path.isfile(path)]
    size = min(-(-len(files) // system.cores()), FILES_FOR_ONE_CALL) or 1
    batches = ThreadPoolExecutor(system.cores()).map(read_spans, [files[start:start + size]
                                                                  for start in range(0, len(files), size)])
    return {path: span for batch in batches for path, span in batch.items()}
