"""The check command."""
import json
from argparse import Namespace
from collections import Counter
from typing import Any

from ..files.captures import Capture
from ..outcome import FOUND, complain, counted, file_as_value, printable, status_of
from ..wireshark.reading import Reader


def show(finding: dict[str, Any], capture: Capture, as_json: bool) -> None:
    path, frame = capture.locate(finding["frame"])
    text = capture.renumber(finding["text"], path)
    if as_json:
        print(json.dumps({"file": file_as_value(path), **finding, "frame": frame, "text": text}, separators=(",", ":")))
    else:
        print(f"{printable(path)}:{frame}: {finding['severity']}: {finding['name']}: {text}")


def closing_line(counts: Counter[str], reasons: list[str]) -> str:
    line = f"{counted(counts['judged'], 'procedure')} judged, {counts['ciphered']} ciphered, {counts['open']} open."
    if counts["ciphered"]:
        line += " Ciphered ones need their keys (--keys)."
    if counts["open"]:
        line += " Of open ones the capture does not show the end."
    return line if counts.total() else " ".join([line, "No routing area update was found.", *dict.fromkeys(reasons)])


def check(arguments: Namespace) -> int:
    severities: set[str] = set()
    counts: Counter[str] = Counter()
    reasons: list[str] = []
    with Reader(arguments) as reader:
        for capture, lines in reader.each("verdicts", "alerts"):
            for entry in map(json.loads, lines):
                if "judged" in entry:
                    reasons += entry.pop("why_none")
                    counts.update(entry)
                    continue
                severities.add(entry["severity"])
                if entry["severity"] != "note" or arguments.notes:
                    show(entry, capture, arguments.json)
    complain(closing_line(counts, reasons))
    unjudged = counts["ciphered"] or counts["open"] or not counts["judged"]
    return reader.status(FOUND if unjudged and arguments.fail_on_unjudged else status_of(severities, arguments))
