"""Which files make up one capture."""
import os
import re

from ..outcome import complain
from .captures import Capture
from .folders import named_files
from .formats import plain_name
from .rings import rings_among


def group(arguments: list[str], faults: list[str]) -> list[Capture]:
    """In the order in which the user named them."""
    paths, spans = named_files(arguments, faults)
    families: dict[tuple[str, str], list[str]] = {}
    for path in paths:
        folder, name = os.path.split(plain_name(path))
        families.setdefault((folder, re.sub(r"\d+", "", name)), []).append(path)
    order = {path: place for place, path in enumerate(paths)}
    captures = [capture for family in families.values() for capture in rings_among(family, spans)]
    return sorted(captures, key=lambda capture: min(order[path] for path in capture.paths))


def mention_overlap(captures: list[Capture]) -> None:
    timed = sorted(((capture.span, capture.paths[0]) for capture in captures if capture.span))
    pairs, (reach, reaching) = [], (float("-inf"), "")
    for (first, last), name in timed:
        if first < reach:
            pairs.append(f"{reaching} and {name}")
        reach, reaching = max((reach, reaching), (last, name))
    if pairs:
        complain(f"{pairs[0]} overlap in time" + (f", like {len(pairs) - 1} more," if len(pairs) > 1 else ",")
                 + " and are judged apart. If they are taps of one network, add --merge")
