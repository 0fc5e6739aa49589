"""Files that follow each other, and those that are missing between them."""
import itertools
import os
import re
from typing import NamedTuple

from .captures import Capture
from .formats import plain_name
from .outcome import complain
from .spans import Span

# The file's number and its time, in either order.
DUMPCAP_RING = re.compile(r"_(\d{5,13})_\d{14}|_\d{14}_(\d{5,})")
LAST_NUMBER = re.compile(r"(\d+)(?=\D*$)")
# Files with no more than a number to tell them apart are a ring if each starts this soon after the last.
LONGEST_GAP = 90


class Numbered(NamedTuple):
    """A file's name, around its number in the ring."""

    head: str
    digits: str
    tail: str

    @classmethod
    def of(cls, path: str) -> "Numbered":
        name = plain_name(path)
        found = DUMPCAP_RING.search(name) or LAST_NUMBER.search(name, len(os.path.dirname(name)))
        start, end = found.span(found.lastindex or 0) if found else (len(name), len(name))
        head, tail = (re.sub(r"\d{14}", "*", part) for part in (name[:start], name[end:]))
        return cls(head, name[start:end], tail)


def distance(earlier: Span, later: Span) -> int:
    """Between their numbers. 0 if the names differ in more than that."""
    one, other = Numbered.of(earlier.path), Numbered.of(later.path)
    alike = one.digits and other.digits and (one.head, one.tail) == (other.head, other.tail)
    return int(other.digits) - int(one.digits) if alike else 0


def follows(span: Span, earlier: Span) -> bool:
    name, earlier_name = plain_name(span.path), plain_name(earlier.path)
    if DUMPCAP_RING.search(name) and DUMPCAP_RING.sub("", name) == DUMPCAP_RING.sub("", earlier_name):
        return span.first > earlier.first or span.first >= earlier.last
    one_missing = 2 * max(span.duration, earlier.duration) * (distance(earlier, span) in (2, 10))
    return not DUMPCAP_RING.search(name) and 0 <= span.first - earlier.last <= LONGEST_GAP + one_missing


def step_of(ring: list[Span]) -> int:
    """Names that are times count in fives or more."""
    steps = [step for step in itertools.starmap(distance, itertools.pairwise(ring)) if step > 0]
    return min(steps) if len(steps) > 1 and min(steps) % 5 == 0 else 1


def missing_between(earlier: Span, later: Span, step: int) -> list[str]:
    steps, rest = divmod(distance(earlier, later), step)
    # A time in a name jumps too, as from 0959 to 1000, but leaves no room for the files.
    fits = later.first - earlier.last >= (steps - 2) * min(earlier.duration, later.duration) / 2
    if rest or not (fits or DUMPCAP_RING.search(earlier.path)):
        return []
    head, digits, tail = Numbered.of(earlier.path)
    return [head + str(int(digits) + step * count).zfill(len(digits)) + tail for count in range(1, min(steps, 10_000))]


def as_capture(ring: list[Span], frameless: set[str]) -> Capture:
    capture = Capture([span.path for span in ring], [span.frames for span in ring],
                      (ring[0].first, max(span.last for span in ring)))
    step = step_of(ring)
    for earlier, later in itertools.pairwise(ring):
        missing = [name for name in missing_between(earlier, later, step) if name not in frameless]
        if missing:
            capture.gaps.append((earlier.last, max(later.first, earlier.last)))
            capture.missing.append(missing[0] + f" to {missing[-1]}" * (len(missing) > 1))
            complain(f"{capture.missing[-1]} {'are' if len(missing) > 1 else 'is'} missing from the ring; "
                     f"nothing is held against the {later.first - earlier.last:.1f} s that it hid")
    return capture


def rings_among(paths: list[str], spans: dict[str, Span | None]) -> list[Capture]:
    rings: list[list[Span]] = []
    for span in sorted(filter(None, map(spans.get, paths))):
        ring = next((ring for ring in rings if follows(span, ring[-1])), None)
        if ring is None:
            rings.append([span])
        else:
            ring.append(span)
    # A header with no frame is a quiet time. With no header, the disk was full.
    frameless = {"".join(Numbered.of(path)) for path in paths if path in spans and not spans[path] and os.path.getsize(path)}
    return [as_capture(ring, frameless) for ring in rings] + [Capture([path]) for path in paths if not spans.get(path)]
