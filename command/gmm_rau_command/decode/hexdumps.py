"""Dumps with offsets: those of Wireshark, tcpdump, hexdump -C, xxd and od."""
import re
from dataclasses import dataclass, field
from typing import Iterator

from . import hextext, loglines, pdus
from .hextext import Bond, Piece, Place

OFFSET = r"(?P<offset>(?:0x)?[0-9a-f]{4,8})"
# A lone blank may follow an offset only before single octets, since 0000 is a group of digits too.
CELLS = r"(?P<cells>(?::\s+|\s\s+|\t)\w\w.*| [0-9a-f]{2}(?:\s.*)?|(?<=\d{6}) [0-9a-f]{4}(?:\s.*)?)"
ROW = re.compile(rf"[\s>]*{OFFSET}{CELLS}", re.IGNORECASE)
FIRST_ROW_IN_A_LOG = re.compile(rf".*?[\s\]>](?P<offset>(?:0x)?0{{4,8}}){CELLS}", re.IGNORECASE)
LAST_OFFSET = re.compile(r"[\s>]*([0-9a-f]{6,8})\s*", re.IGNORECASE)
# Wireshark's name for each of a frame's buffers
HEADING = re.compile(r"(.*) \(\d+ bytes?\):\s*")
RADIXES = [16, 8, 10]


def visible(text: str) -> str:
    """Blanks, and the sign for an unprintable octet, do not survive every way of copying."""
    return re.sub("[^!-~]", ".", re.sub(r"\s", "", text.replace("\u2026", "...")))


def shows(text: str, octets: bytes) -> bool:
    due = visible("".join(chr(octet) if 32 <= octet < 127 else "." for octet in octets))
    return visible(text) in (due, f"|{due}|", f">{due}<")


def read_cells(cells: str, text_is_due: bool) -> tuple[bytes, bool]:
    """A row's octets, and whether a column of text follows them. That text may look like hex itself."""
    octets, whole = b"", hextext.octets_of(cells) if "|" not in cells else b""
    for group in re.finditer(r"\S+", cells):
        if not re.fullmatch("([0-9a-fA-F]{2})+", group[0]):
            break
        octets += bytes.fromhex(group[0])
        rest = cells[group.end():]
        if rest.strip() and shows(rest, octets) and (text_is_due or not whole or rest[:2].isspace()):
            return octets, True
    # The text may no longer agree, if an octet was changed by hand.
    for gap in re.finditer(r"\s\s+|$", cells):
        octets, rest = hextext.parse(cells[:gap.start()]), cells[gap.end():]
        if not rest or (len(rest.strip("|><")) <= len(octets) + 1 and (not whole or text_is_due)
                        and not re.match(r"[0-9a-fA-F]{2}( \w\w)*(\s\s|$)", rest)):
            return octets, bool(rest)
    return whole, False


@dataclass
class Dump:
    first: int
    start: str  # its first offset
    column: int  # of the offsets, if a log's prefix comes before them
    wanted: bool
    last: int = 0
    octets: bytearray = field(default_factory=bytearray)
    row: bytes = b""
    radixes: list[int] = field(default_factory=RADIXES.copy)
    has_text: bool = False
    repeats: bool = False
    fault: str = ""

    def distances(self, offset: str) -> Iterator[tuple[int, int]]:
        for radix in self.radixes:
            try:
                yield radix, int(offset, radix) - int(self.start, radix)
            except ValueError:
                pass

    def reach(self, offset: str) -> None:
        """Checks an offset against the octets so far, and fills in the rows that an asterisk stands for."""
        distances = dict(self.distances(offset))
        if self.repeats and self.row:
            # Only od leaves the radix open this long, and it counts in octal with seven digits.
            radix = 8 if len(offset) == 7 and 8 in distances else next(iter(distances), 16)
            self.octets += self.row * ((min(distances.get(radix, 0), pdus.LONGEST) - len(self.octets)) // len(self.row))
        self.repeats = False
        fitting = [radix for radix, distance in distances.items() if distance == len(self.octets)]
        if not fitting:
            raise ValueError(f"offset {offset} comes after {len(self.octets)} octets, so a part of the dump is missing "
                             "or doubled")
        self.radixes = fitting

    def add(self, number: int, offset: str, cells: str) -> None:
        self.last = number
        try:
            self.reach(offset)
            if len(offset) == 7 and re.match(r"\s\w{4}\b", cells):
                raise ValueError("hexdump and od swap the octets of each pair; use hexdump -C or od -tx1")
            self.row, has_text = read_cells(cells.lstrip(":").strip(), self.has_text)
            self.has_text |= has_text
            self.octets += self.row
        except ValueError as error:
            self.fault = self.fault or str(error)

    def take(self, number: int, line: str) -> bool:
        """False if the line is no part of this dump."""
        row = ROW.fullmatch(line) or (self.column and row_in_a_log(line, len(self.start)))
        end = LAST_OFFSET.fullmatch(line)
        if row and len(row["offset"]) == len(self.start) and int(row["offset"], 16) > int(self.start, 16):
            self.add(number, row["offset"], row["cells"])
        elif end and len(end[1]) == len(self.start) and end[1].startswith("00"):
            self.add(number, end[1], "")
        elif line.strip() == "*":
            self.repeats = True
        else:
            return not line.strip()
        return True

    def piece(self, source: str) -> Piece:
        return Piece(Place(source, self.first, self.last), self.octets.hex(), self.fault, Bond.SEALED)


def row_in_a_log(line: str, width: int) -> re.Match[str] | None:
    return re.fullmatch(rf".*?[\s\]>](?P<offset>0[0-9a-fx]{{{width - 1}}}){CELLS}", line, re.IGNORECASE)


def first_row(line: str) -> re.Match[str] | None:
    """The offset is 0, or else the rows were picked from a longer dump."""
    row = ROW.fullmatch(line)
    if row and int(row["offset"], 16) == 0:
        return row
    if row and re.fullmatch("(0x)?0[0-7]+.?0", row["offset"]) and re.match(r":?\s\s+\w\w\s|: ", row["cells"]):
        return row
    row = FIRST_ROW_IN_A_LOG.fullmatch(line)
    if not row or not re.match(r":|\s\s", row["cells"]):
        return None
    # The zeros may as well be a group of digits in a message that starts sooner.
    prefix = loglines.STAMP.sub(" = ", line)[:-len(line) + row.start("offset")]
    return None if hextext.octets_of(prefix) or any(run.opens() for run in loglines.find_runs(prefix)) else row


def take_dumps(lines: list[str], source: str) -> list[Piece]:
    """Returns the dumps, and empties their lines."""
    dumps: list[Dump] = []
    dump = None
    heading, in_frame = "", False
    for index, line in enumerate(lines):
        if not (dump and dump.take(index + 1, line)):
            row, dump = first_row(line), None
            if named := HEADING.fullmatch(line):
                heading = named[1]
            elif row:
                # What Wireshark made of a frame, such as its deciphered LLC, is no second message.
                in_frame = heading in ("Frame", "Packet") or (in_frame and bool(heading))
                dump = Dump(index + 1, row["offset"], row.start("offset"), not in_frame or heading in ("Frame", "Packet"))
                dump.add(index + 1, row["offset"], row["cells"])
                dumps.append(dump)
                heading = ""
            else:
                continue
        lines[index] = ""
    return [dump.piece(source) for dump in dumps if dump.wanted]
