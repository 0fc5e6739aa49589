"""The plugin's records, with the files that they come from."""
import csv
import io
import json
import sys
from typing import Callable, Iterable

from .. import pseudonyms
from ..files.captures import Capture
from ..outcome import file_as_value, printable

FILE_COLUMN = 27  # scripts count on its place, so newer columns follow it
FRAMES_KEY = '"frames":['


def json_writer(capture: Capture) -> Callable[[str], str]:
    """Puts `sources` in the place of a record's own `frames`. Parsing each line would cost more than making it."""
    names = {path: json.dumps(file_as_value(path)) for path in capture.paths}
    first = names[capture.paths[0]]

    def rewrite(line: str) -> str:
        head, _, rest = line[1:].rpartition(FRAMES_KEY)
        frames, _, tail = rest.partition("]")
        sources = f'{{"file":{first},"frames":[{frames}]}}' if len(names) == 1 else ",".join(
            f'{{"file":{names[path]},"frames":[{",".join(map(str, numbers))}]}}'
            for path, numbers in capture.sources(map(int, frames.split(","))).items())
        return f'{{"file":{first},{head}"sources":[{sources}]{tail}'

    return rewrite


def print_json(reports: Iterable[tuple[Capture, Iterable[str]]]) -> None:
    for capture, lines in reports:
        for line in map(json_writer(capture), lines):
            sys.stdout.write(line)


def print_csv(reports: Iterable[tuple[Capture, Iterable[str]]]) -> None:
    """With one header for all captures."""
    assert isinstance(sys.stdout, io.TextIOWrapper)
    sys.stdout.reconfigure(newline="")  # the writer ends the lines
    writer = csv.writer(sys.stdout)
    has_header = False
    for capture, lines in reports:
        name = printable(capture.paths[0])
        cell = "'" + name if name[0] in "=+-@" else name  # a spreadsheet would run it as a formula
        rows = csv.reader(lines)
        header: list[str] = next(rows, [])
        place_of_frames = header.index("frames") if header else 0
        if header and not has_header:
            header[place_of_frames] = "sources"
            writer.writerow([*header[:FILE_COLUMN], "file", *header[FILE_COLUMN:]])
            has_header = True
        identities = [(place, key) for place, key in enumerate(header) if key in ("imsi", "imei")]
        for row in rows:
            for place, key in identities:
                row[place] = pseudonyms.of(key, row[place])
            sources = capture.sources(map(int, row[place_of_frames].split("|")))
            row[place_of_frames] = " | ".join(f"file={printable(path)}, frames={' '.join(map(str, frames))}"
                                              for path, frames in sources.items())
            writer.writerow([*row[:FILE_COLUMN], cell, *row[FILE_COLUMN:]])
