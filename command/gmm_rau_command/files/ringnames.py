"""How capture programs name the files of a ring.

dumpcap and editcap put a number and the time before the suffix. dumpcap counts from 1 in each run, modulo 100000.
tcpdump -C appends a counter. The first file has none, but with -W all have one, and it wraps.
tcpdump -G puts in the local time of the frame that opens the file, in the user's format. It starts -C's counter again.
"""
import itertools
import os
import re
from functools import cache
from typing import NamedTuple

from .formats import plain_name
from .spans import Span

# The file's number and its time, in either order.
DUMPCAP_RING = re.compile(r"_(\d{5,13})_\d{14}(?=\D*$|\.)|_\d{14}_(\d{5,})")
DUMPCAP_MODULUS = 100_000
COUNTER = re.compile(r"\.[a-zA-Z]+(\d*)$")
LAST_NUMBER = re.compile(r"(\d+)(?=\D*$)")
DAY, ZONE_STEP = 86400, 900
# Between a frame's time and the clock's reading when it is written.
SLACK = 2


class Numbered(NamedTuple):
    """A file's name, around its number in the ring."""

    head: str
    digits: str
    tail: str

    @classmethod
    @cache
    def of(cls, path: str) -> "Numbered":
        folder, name = os.path.split(plain_name(path))
        counter = COUNTER.search(name)
        found = DUMPCAP_RING.search(name) or (counter if counter and counter[1] else LAST_NUMBER.search(name))
        start, end = found.span(found.lastindex or 0) if found else (len(name), len(name))
        head, tail = (re.sub(r"\d{14}", "*", part) if is_dumpcaps(path) else part for part in (name[:start], name[end:]))
        return cls(os.path.join(folder, head), name[start:end], tail)

    def with_number(self, number: int) -> str:
        return self.head + str(number).zfill(len(self.digits)) + self.tail


@cache
def is_dumpcaps(path: str) -> bool:
    return bool(DUMPCAP_RING.search(os.path.basename(plain_name(path))))


@cache
def without_counter(path: str) -> tuple[str, str]:
    """The name that tcpdump was given, with its time, and the counter."""
    name = plain_name(path)
    found = COUNTER.search(os.path.basename(name))
    return (name.removesuffix(found[1]), found[1]) if found else (name, "")


def digit_places(name: str) -> list[int]:
    return [found.start() for found in re.compile("[0-9]").finditer(name, len(os.path.dirname(name)))]


class Clock(NamedTuple):
    """Where the time of day stands among a name's digits."""

    start: int
    fields: tuple[tuple[int, int], ...]  # each one's digits, and the seconds that it counts in

    @property
    def unit(self) -> int:
        return self.fields[-1][1]

    def reading(self, name: str) -> int:
        digits = iter([name[place] for place in digit_places(name)][self.start:])
        return sum(int("".join(itertools.islice(digits, width)) or 0) * seconds for width, seconds in self.fields)

    def between(self, earlier: str, later: str) -> int:
        return (self.reading(later) - self.reading(earlier)) % DAY

    def advanced(self, name: str, seconds: int) -> str:
        """A date in it stays as it is."""
        rest, digits = self.reading(name) + seconds, ""
        rest = rest % DAY if len(self.fields) > 1 else rest
        for width, each in self.fields:
            value, rest = divmod(rest, each)
            digits += str(value).zfill(width)
        new = dict(zip(digit_places(name)[self.start:], digits))
        return "".join(new.get(place, sign) for place, sign in enumerate(name))

    def fits(self, openers: list[tuple[str, float, float]]) -> bool:
        """In some time zone, each name's time lies in the silence before its first frame."""
        lags = [(first - self.reading(name) + SLACK, silence + self.unit + 2 * SLACK) for name, first, silence in openers]
        moves = len({self.reading(name) % DAY for name, _, _ in openers}) > 1
        return moves and any(all((lag + zone) % DAY <= most for lag, most in lags) for zone in range(0, DAY, ZONE_STEP))


# %s, %H%M%S and %H%M
CLOCK_FIELDS = [((10, 1),), ((2, 3600), (2, 60), (2, 1)), ((2, 3600), (2, 60))]


def clock_in(spans: list[Span]) -> Clock | None:
    """`spans` are in order of time. Only the frames can tell a time from a number."""
    openers: dict[str, tuple[str, float, float]] = {}
    for earlier, span in zip([None, *spans], spans):
        name, counter = without_counter(span.path)
        silence = max(span.first - earlier.last, 0) if earlier and not int(counter or 0) else DAY / 2
        openers.setdefault(name, (name, span.first, min(silence, DAY / 2)))
    digits = min((len(digit_places(name)) for name in openers), default=0)
    clocks = (Clock(start, fields) for fields in CLOCK_FIELDS
              for start in reversed(range(digits - sum(width for width, _ in fields) + 1)))
    return next((clock for clock in clocks if clock.fits(list(openers.values()))), None)
