"""Decides which lines make up one message. Of all the ways to join them, the one that leaves the least unexplained wins."""
from typing import Iterator, NamedTuple

from . import hextext, pdus
from .framing import Framing, Framings
from .hextext import Bond, Piece, Place
from .pdus import Pdu

# What each oddity of a reading weighs, in stray octets.
HEADER, SKIP_INDICATOR, EXTRANEOUS, CUT, UNREADABLE = 1, 2, 3, 4, 5
# The bounds of a join: N201 (TS 44.064 8.9.5) with the frame around it, and the later lines that look like a start.
MOST_OCTETS = 1600
MOST_OPENINGS = 2
NARROWEST_WRAP = 8

NO_PDU = Pdu("", b"")


class Reading(NamedTuple):
    """Some pieces in a row, taken as one message."""

    pieces: tuple[Piece, ...]
    pdu: Pdu

    @property
    def place(self) -> Place:
        return self.pieces[0].place._replace(last=self.pieces[-1].place.last)


def read(digits: str) -> Pdu:
    try:
        octets = hextext.parse(digits)
    except ValueError as error:
        return NO_PDU._replace(fault=str(error))
    return pdus.recognise(octets)


def read_alone(piece: Piece) -> Reading:
    return Reading((piece,), NO_PDU._replace(fault=piece.fault) if piece.fault else read(piece.digits))


def is_unknown_sm(pdu: Pdu) -> bool:
    """No decoder looks into it, so it would pass for well formed with any octets."""
    return pdu.dissector == pdus.NAS and pdu.octets[0] & 0xF == pdus.SM and not pdus.opens_nas(pdu.octets)


def reach_of(pdu: Pdu) -> int:
    """How far it is worth following. The less it looks like a message, the less far."""
    if pdu.dissector == pdus.IP or pdus.opens_message(pdu.octets) or not pdu.octets:
        return MOST_OCTETS
    return MOST_OCTETS // 10 if pdu.dissector else pdus.ENOUGH_TO_TELL


class Joiner:
    def __init__(self, pieces: list[Piece], framings: Framings) -> None:
        self.alone = [read_alone(piece) for piece in pieces]
        self.pieces, self.framings = pieces, framings
        self.by_piece = dict(zip(pieces, self.alone))

    def is_sound(self, reading: Reading) -> bool:
        pdu = reading.pdu
        return pdu.proven or (pdus.opens_message(pdu.octets) and self.framings[pdu].flawless)

    def opens(self, piece: Piece) -> bool:
        pdu = self.by_piece[piece].pdu
        return pdu.proven or (pdus.opens_message(pdu.octets) and not pdu.skipped)

    def may_follow(self, index: int) -> bool:
        """Whether the text lets a piece go on from the one before."""
        before, piece = self.pieces[index - 1:index + 1]
        same_text = (piece.place.source, piece.place.unit) == (before.place.source, before.place.unit)
        starts_anew = piece.bond is Bond.PARTED and self.opens(piece)
        return same_text and not starts_anew and Bond.SEALED not in (piece.bond, before.bond)

    def longer_readings(self, start: int) -> Iterator[Reading]:
        """Those that might be a message, from the shortest on."""
        digits, openings, halves = self.pieces[start].digits, 0, 0
        all_sound, last = self.is_sound(self.alone[start]), self.alone[start].pdu
        for end in range(start + 1, len(self.pieces)):
            piece = self.pieces[end]
            openings += self.opens(piece)
            all_sound = all_sound and self.is_sound(self.alone[end])
            hopeless = max(len(last.octets), end - start) > reach_of(last)
            if all_sound or hopeless or last.proven or openings > MOST_OPENINGS or not self.may_follow(end):
                return
            if piece.fault or self.pieces[start].fault:
                return
            digits = hextext.splice(digits, piece.counter + piece.digits)
            pdu = read(digits)
            halves = 0 if pdu.octets else halves + 1  # lines in a row that end inside an octet
            if halves > 3:
                return
            last = pdu
            if pdu.dissector and not is_unknown_sm(pdu):
                yield Reading(tuple(self.pieces[start:end + 1]), pdu)

    def weight(self, reading: Reading) -> int:
        pdu, framing = reading.pdu, self.framings[reading.pdu]
        if not pdu.dissector:
            return UNREADABLE + max(len(pdu.octets), len(reading.pieces[0].digits) // 3)
        unlikely = pdu.dissector == pdus.NAS and not pdus.opens_nas(pdu.octets)
        return (min(pdu.skipped, HEADER) + framing.stray + CUT * framing.cut + EXTRANEOUS * framing.extraneous
                + (UNREADABLE if is_unknown_sm(pdu) else SKIP_INDICATOR * unlikely))

    def may_swallow(self, reading: Reading, piece: Piece) -> bool:
        """The better a line stands by itself, the better the longer reading must be."""
        alone, framing = self.by_piece[piece], self.framings[reading.pdu]
        if alone.pdu.proven or not (reading.pdu.proven or pdus.opens_message(reading.pdu.octets)):
            return False
        return framing.flawless or (framing.ends_well and self.framings[alone.pdu].stray > framing.stray)

    def explains(self, reading: Reading, shorter: Reading) -> bool:
        """Whether the last line is needed by the shorter reading, or at least makes sense after it."""
        now = self.framings[reading.pdu]
        before = self.framings[shorter.pdu] if shorter.pdu.dissector else Framing(cut=True)
        added, strayed = len(reading.pdu.octets) - len(shorter.pdu.octets), now.stray - before.stray
        later = reading.pieces[1:]
        if before.proven or not all(self.may_swallow(reading, piece) for piece in later if self.opens(piece)):
            return False
        if any(piece.bond is Bond.PARTED for piece in later):
            return now.flawless and not all(self.by_piece[piece].pdu.dissector for piece in reading.pieces)
        if before.cut:
            return strayed < added
        if now.ends_well and (not before.ends_well or strayed + 2 <= added):
            return True
        return strayed <= added / 2 and not now.extraneous

    def is_a_toss_up(self, reading: Reading) -> bool:
        """Each later line starts a message too, one is even a sound one, and no checksum decides."""
        later = reading.pieces[1:]
        return (not self.framings[reading.pdu].proven and all(map(self.opens, later))
                and any(self.is_sound(self.by_piece[piece]) for piece in later))

    def choices(self) -> list[list[Reading]]:
        """For each line, the readings that start with it."""
        self.framings.learn(reading.pdu for reading in self.alone)
        longer = [list(self.longer_readings(start)) for start in range(len(self.pieces))]
        self.framings.learn(reading.pdu for readings in longer for reading in readings)
        return [[reading for shorter, reading in zip([alone, *readings], readings) if self.explains(reading, shorter)]
                for alone, readings in zip(self.alone, longer)]

    def doubt(self, reading: Reading, rivals: list[Reading], following: Reading | None) -> str:
        """Empty if the text allows no other reading."""
        framing, place = self.framings[reading.pdu], reading.place
        start = next(filter(self.opens, reading.pieces[1:]), None)
        toss_up = next(filter(self.is_a_toss_up, rivals), None)
        if reading.pdu.dissector != pdus.NAS:
            return ""
        if start:
            return (f"{place}: read as one message, though {start.place} could start another; if it does, put an empty "
                    "line before it")
        if len(reading.pieces) > 1 and framing.cut:
            return (f"{place}: read as one message, though it is not whole even so; if it is not one, put an empty line "
                    "where it ends")
        if toss_up and not framing.ends_well:
            return (f"{toss_up.place}: read as separate messages, though together they would be a whole one; if that is "
                    "meant, put them on one line")
        if not following or following.pdu.dissector:
            return ""
        if framing.cut:
            return f"{place}: the message may only seem cut short, if {following.place} is the rest of it"
        if len(reading.pdu.octets) >= NARROWEST_WRAP and following.pieces[0].bond is Bond.OPEN:
            return f"{place}: judged without {following.place}; if that is the rest of it, put them on one line"
        return ""

    def best(self) -> tuple[list[Reading], list[str]]:
        choices = self.choices()
        # From the last line back: the weight and the number of joins from here on, and the reading that starts here.
        totals, chosen = [(0, 0)] * (len(self.pieces) + 1), self.alone.copy()
        for start in reversed(range(len(self.pieces))):
            options = [self.alone[start], *(reading for reading in choices[start] if not self.is_a_toss_up(reading))]
            scores = [(self.weight(reading) + totals[start + count][0], count - 1 + totals[start + count][1])
                      for reading in options for count in [len(reading.pieces)]]
            totals[start] = min(scores)
            chosen[start] = options[scores.index(totals[start])]
        readings, doubts, start = [], [], 0
        while start < len(chosen):
            end = start + len(chosen[start].pieces)
            readings.append(chosen[start])
            following = chosen[end] if end < len(chosen) and self.may_follow(end) else None
            doubts.append(self.doubt(chosen[start], choices[start], following))
            start = end
        return readings, list(filter(None, doubts))


def unwrap(pieces: list[Piece], framings: Framings) -> tuple[list[Reading], list[str]]:
    """The messages, and a remark wherever the text allows another reading."""
    joiner = Joiner(pieces, framings)
    if not any(map(joiner.may_follow, range(1, len(pieces)))):
        return joiner.alone, []
    return joiner.best()
