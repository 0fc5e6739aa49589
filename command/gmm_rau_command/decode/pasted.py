"""Turns arguments, files and standard input into pieces of hex."""
import codecs
import os
import re
import sys
from pathlib import Path

from .. import CannotRun, system
from ..files import formats
from ..files.spans import frames_in
from . import hexdumps, hextext, literals, loglines, pdus
from .hextext import Bond, Piece, Place

CONTROLS = re.compile(b"[\0-\x08\x0e-\x19\x1c-\x1f]")
COLOURS = re.compile(r"\x1b\[[0-9;]*[mK]")
LOOKALIKES = str.maketrans({"\ufeff": " ", "\u200b": " ", "\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"',
                            "\x1a": " ", literals.FOLD: " "})
ONE_OCTET = re.compile("(0[xX])?..?[,:]?")
FILE_NAME = re.compile(r"[~.]*/[^\s*]*|[\w.-]+/\S+|(?:(?:[a-zA-Z]:|[\w.-]*)\\\S*)?[^\s/\\]*[\w*?]\.[a-zA-Z]\w{0,5}")


def from_text(text: str, source: str = "") -> list[Piece]:
    lines = re.split("\r\n|\r|\n", COLOURS.sub("", text).translate(LOOKALIKES))
    dumps = hexdumps.take_dumps(lines, source)
    empty = {number for number, line in enumerate(lines, 1) if not line.strip()}
    pieces = dumps.copy()
    first, parted, line_before = 1, False, ""
    for line in literals.simplify("\n".join(lines)):
        place = Place(source, first, first + line.count(literals.FOLD))
        found = loglines.read_line(line, line_before, place, amid_dumps=bool(dumps))
        pieces += [piece._replace(bond=Bond.PARTED) if parted and piece.bond is Bond.OPEN else piece for piece in found]
        parted = (parted or first in empty) and all(piece.is_prose for piece in found)
        first, line_before = place.last + 1, line
    return sorted([piece for piece in pieces if not piece.is_prose] or pieces, key=lambda piece: piece.place)


def decode_text(data: bytes) -> str | None:
    """None for raw octets."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    for encoding, zeros, letters in (("utf-16-le", data[1::2], data[::2]), ("utf-16-be", data[::2], data[1::2])):
        if len(zeros) > 3 and zeros.count(0) > 0.9 * len(zeros) and not CONTROLS.search(letters):
            return data.decode(encoding, errors="replace")
    if len(CONTROLS.findall(data)) > len(data) / 20 and (CONTROLS.search(data[:4]) or b"\n" not in data):
        return None
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def from_data(data: bytes, source: str) -> list[Piece]:
    text = decode_text(data)
    if (data.startswith((*formats.MAGIC, formats.GZIP, *formats.UNPACKERS)) and CONTROLS.search(data[:32])
            or text is None and os.path.isfile(source) and frames_in(source)):
        raise CannotRun(f"{source or 'standard input'}: a capture or an archive, not hex; for a capture use gmm-rau check")
    if text is not None:
        return from_text(text, source)
    if not pdus.recognise(data).dissector:
        raise CannotRun(f"{source or 'standard input'}: neither text nor the octets of a message")
    return [Piece(Place(source, 1, len(data), "octet"), data.hex(), bond=Bond.SEALED)]


def from_file(name: str, faults: list[str]) -> list[Piece]:
    source = "" if name == "-" else "".join(sign if sign.isprintable() else "\ufffd" for sign in name)
    if name == "-" and system.is_terminal(0):
        print(f"Paste the messages, then press {system.END_OF_INPUT}.", file=sys.stderr)
    try:
        if name != "-" and os.path.isdir(name):  # not every system says so
            raise CannotRun(f"{source}: Is a directory")
        pieces = from_data(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes(), source)
    except (CannotRun, OSError) as error:
        faults.append(f"{source}: {error.strerror}" if isinstance(error, OSError) else str(error))
        return []
    if source and not pieces:
        faults.append(f"{source}: holds no message")
    return pieces


def is_message(argument: str) -> bool:
    octets = hextext.octets_of(argument)
    return bool(octets and pdus.recognise(octets).dissector == pdus.NAS)


def is_file(argument: str) -> bool:
    return argument == "-" or (not is_message(argument) and (os.path.exists(argument) or bool(FILE_NAME.fullmatch(argument))))


def from_argument(text: str, place: Place) -> list[Piece]:
    pieces = from_text(" ".join(text.split()) if is_message(text) else text, str(place))
    if len(pieces) == 1:
        return [pieces[0]._replace(place=place, bond=Bond.SEALED if pieces[0].bond is Bond.SEALED else Bond.PARTED)]
    return pieces


def is_one_line(arguments: list[str]) -> bool:
    """Pasted without quotes, one message arrives as an argument for each octet, perhaps among a log's words."""
    others = [argument for argument in arguments if not ONE_OCTET.fullmatch(argument)]
    return len(arguments) - len(others) > 1 and not any(is_message(other) or is_file(other) for other in others)


def from_arguments(arguments: list[str], faults: list[str]) -> list[Piece]:
    if is_one_line(arguments):
        return from_argument(" ".join(arguments), Place("", 1, 1, "argument"))
    pieces = []
    for number, argument in enumerate(arguments or ["-"], 1):
        place = Place("", number, number, "argument")
        pieces += from_file(argument, faults) if is_file(argument) else from_argument(argument, place)
    return pieces
