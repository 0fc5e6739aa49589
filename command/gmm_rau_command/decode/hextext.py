"""Hex digits, and the pieces of a text that hold them."""
import re
from enum import Enum, auto
from typing import NamedTuple

SEPARATORS = r"\s:,;|\ufeff\u200b\u2010-\u2015\-"
GROUP = re.compile(f"[^{SEPARATORS}]+")


class Place(NamedTuple):
    """Such as lines 3 to 5 of a file."""

    source: str
    first: int
    last: int
    unit: str = "line"

    def __str__(self) -> str:
        several = self.last > self.first
        numbers = f"{self.first}-{self.last}" if several else str(self.first)
        return f"{self.source}{', ' if self.source else ''}{self.unit}{'s' if several else ''} {numbers}"


class Bond(Enum):
    """What the text shows of a piece and the one before it."""

    OPEN = auto()  # they may be one message
    PARTED = auto()  # by an empty line, or as two arguments
    SEALED = auto()  # offsets or braces show where one of them ends


class Piece(NamedTuple):
    """A message, or one line of it."""

    place: Place
    digits: str = ""
    fault: str = ""
    bond: Bond = Bond.OPEN
    counter: str = ""  # a number before the digits, which is no part of them if they start a message
    stated_length: int = 0
    is_prose: bool = False  # its fault counts only in a text that has no hex at all


def parse_group(group: str) -> bytes:
    """A run of digits, or several that each start with 0x."""
    octets = b""
    prefixed = group[:2].lower() == "0x"
    for digits in re.split("0[xX]", group)[1:] if prefixed else [group]:
        stray = re.search("[^0-9a-fA-F]", digits)
        if stray or not digits:
            raise ValueError(f"{stray[0]!r} is not a hex digit" if stray else "0x has no digits after it")
        if len(digits) % 2 and not (prefixed and len(digits) == 1):
            raise ValueError(f"{group[:24]!r} has an odd number of hex digits")
        octets += bytes.fromhex(digits.zfill(2))
    return octets


def parse(text: str) -> bytes:
    try:
        return bytes.fromhex(text)
    except ValueError:
        return b"".join(map(parse_group, GROUP.findall(text)))


def octets_of(text: str) -> bytes:
    """Empty for anything but hex."""
    try:
        return parse(text)
    except ValueError:
        return b""


def splice(head: str, tail: str) -> str:
    """A line may have been broken in the middle of an octet."""
    last = head[-1:] and head.rsplit(None, 1)[-1]
    return head + ("" if last and not octets_of(last) else " ") + tail
