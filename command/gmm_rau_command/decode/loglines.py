"""Finds the hex in a line that has other words too."""
import re
from typing import NamedTuple

from . import hextext, pdus
from .hextext import Bond, Piece, Place

TIME = r"(?:[01]?\d|2[0-3]):[0-5]\d:[0-6]\d(?:\.\d+|,\d{3}(?:,\d{3})?\b)?"
DATE = r"\d{4}[-/.]\d\d[-/.]\d\d|\d\d?[-/.]\d\d[-/.]\d{4}|\d\d[-/.]\d\d(?:[-/.]\d\d)?|[A-Z][a-z]{2} +\d\d?|\d{8}"
STAMP = re.compile(rf"(?<![\w:])(?:(?:{DATE})[ T_-]+)?{TIME}(?:Z|[+-]\d\d:?\d\d)?(?=:?\s+\S|[]|;)>]|,\w{{4}})"
                   r"|^\s*(?:19|20)\d\d-[01]\d-[0-3]\d(?=:?\s)")
LENGTH = re.compile(r"\b(?:len|length|size)\s*[=: ]\s*(\d{1,4})\b|(?<![^(\[])(\d+) ?(?:bytes?|octets?)\b"
                    r"|\b(\d+) (?:bytes?|octets?)(?=\s*[:=])", re.IGNORECASE)
# Numbers that are no message, however they start. The last is the margin of a K12 text file.
NOISE = re.compile(r"(?:tlli|tmsi|imsi|imei|imeisv|teid)\s*[=:( ]\s*(?:0x)?[0-9a-f]{8,16}\b|^\|0 +(?=\|)|\[\d*\](?=\s*=)",
                   re.IGNORECASE)
# What Wireshark has made of a frame, in its C arrays.
SECOND_BUFFER = re.compile(r"\s*static const unsigned char pkt\d+_\d+\[")
TOKEN = re.compile(rf"""[][(){{}}<>"'`=]|[^][(){{}}<>"'`={hextext.SEPARATORS}]+""")
DIGITS = re.compile("(?:0[xX])?[0-9a-fA-F]+|(?:0[xX][0-9a-fA-F]+)+")
COUNTER = re.compile(r"(\w+)(\s*\t|[:,;|]? +|[,;|])(?=(\w+))")
# What a line of prose does not have, even if a digit is mistyped.
SOME_OCTETS = re.compile("|".join([
    r"(?<![\w.])[0-9a-f]{2}(?:[ ,:|-]+[0-9a-f]{2}){2}\b",
    r"(?<![\w.])[0-9a-f]{2} [0-9a-f]{2}\s*$",
    r"\b08 ?0\w\b",
    r"0x\w\w?,",
    r"[0-9a-f]{12}",
]), re.IGNORECASE)
BRACKETS = "[](){}<>\"'`="
MASK = " = "
LONGEST_COUNTER = 40


class Run(NamedTuple):
    """Groups of digits with only separators between them."""

    line: str
    start: int
    end: int

    @property
    def digits(self) -> str:
        return self.line[self.start:self.end]

    @property
    def before(self) -> str:
        return self.line[:self.start].rstrip()

    @property
    def after(self) -> str:
        return self.line[self.end:]

    @property
    def in_braces(self) -> bool:
        return self.before.endswith("{") and bool(re.match(r"[\s,]*}", self.after))

    def counter(self) -> str:
        """Numbers before a message, such as that of its frame, or a label like "E1:". They are not written like its octets."""
        digits, position = self.digits, 0
        is_message = is_nas(digits)
        while number := COUNTER.match(digits, position):
            position, rest = number.end(), digits[number.end():]
            is_decimal = bool(re.fullmatch(r"[1-9]\d*", number[1]))
            set_off = any(sign in number[2] and sign not in rest for sign in ("\t", ": "))
            unlike = is_decimal and len(number[1]) != len(number[3])
            if (set_off and is_decimal if is_message else set_off or unlike) and opens(rest):
                return digits[:position]
            if is_message or opens(digits) or position > LONGEST_COUNTER:
                break
        return ""

    def opens(self) -> bool:
        return opens(self.digits[len(self.counter()):])


def opens(digits: str) -> bool:
    octets = b""
    for group in hextext.GROUP.findall(digits[:40])[:3]:
        more = hextext.octets_of(group) or hextext.octets_of(group[:-1] if len(group) > 4 else "")  # broken in an octet
        if not more:
            break
        octets += more
    return pdus.opens_message(octets)


def is_nas(digits: str) -> bool:
    octets = hextext.octets_of(digits)
    return bool(octets and pdus.as_nas(octets).dissector)


def find_runs(line: str) -> list[Run]:
    runs: list[Run] = []
    adjoins = False
    for token in TOKEN.finditer(line):
        is_hex = bool(DIGITS.fullmatch(token[0]))
        if is_hex:
            runs.append(Run(line, runs.pop().start if adjoins else token.start(), token.end()))
        adjoins = is_hex
    return runs


def is_mistyped(word: str) -> bool:
    """Digits but for one character."""
    body = re.sub("^0[xX]", "", word)
    has_a_digit = bool(re.search(r"\d", word)) and not re.fullmatch(r"\d+\.\d+", word)
    return has_a_digit and len(body) % 2 == 0 and len(re.findall("[^0-9a-fA-F]", body)) == 1


def check_surroundings(run: Run) -> None:
    """Raises unless what follows is plainly a remark, and what comes before is no broken part of the message."""
    words_before = TOKEN.findall(run.before)[-2:]
    if words_before and is_mistyped(words_before[-1]) and run.before[-1] != ":":
        if DIGITS.fullmatch(words_before[0]) or not run.opens():
            hextext.parse(words_before[-1])
    word = TOKEN.search(run.after)
    if not word or run.after.strip() == ".":
        return
    if word[0].startswith(("..", "\u2026")):
        raise ValueError("the dots show that a part of the message was left out")
    is_remark = word[0][0] in BRACKETS + "#" or len(re.findall(r"[^\W\da-fA-F]", word[0])) > (len(word[0]) < 3)
    more_octets = re.search(r"(?<![\w.])(?:0x)?[0-9a-fA-F]{2}[ ,]+(?:0x)?[0-9a-fA-F]{2}(?![\w.])", run.after)
    if word[0][0] not in BRACKETS + "#" and (not is_remark or is_mistyped(word[0]) or more_octets):
        hextext.parse(word[0])
    if more_octets and word[0][0] != "#":
        raise ValueError(f"{word[0]!r} breaks the hex in two, so it is not clear which part is the message")


def choose(runs: list[Run]) -> list[Run]:
    """The runs that are messages, or else the one that may go on from the line before."""
    arrays = [run for run in runs if run.in_braces and "0x" in run.digits.lower()]
    for run in arrays:
        if not all(group.lower().startswith("0x") for group in hextext.GROUP.findall(run.digits)):
            raise ValueError("the array has numbers both with and without 0x, and those without may be decimal")
    if arrays:
        return arrays
    openings = [run for run in runs if run.opens()]
    if len(openings) > 1 and not openings[0].after.lstrip().startswith("#"):
        hextext.parse(" ".join(filter(is_mistyped, TOKEN.findall(openings[0].after)[:1])))
        raise ValueError(f"both {openings[0].digits[:12]!r} and {openings[1].digits[:12]!r} may start the message; "
                         "put each message on a line of its own")
    if openings:
        check_surroundings(openings[0])
        return openings[:1]
    last = [run for run in runs[-1:] if all(token in BRACKETS for token in TOKEN.findall(run.after))]
    for run in last:
        check_surroundings(run)
    return last


def is_plain(line: str) -> bool:
    return all(DIGITS.fullmatch(group) for group in hextext.GROUP.findall(line))


def holds_hex(line: str) -> bool:
    return bool(SOME_OCTETS.search(line))


def goes_on_from(line: str, line_before: str) -> bool:
    """A log that wraps a message repeats its prefix."""
    words, earlier_words = (re.findall(r"\b\w*[g-wyz]\w*", STAMP.sub("", text), re.IGNORECASE) for text in (line, line_before))
    return words == earlier_words and holds_hex(STAMP.sub("", line_before))


def may_be_stamped(line: str, line_before: str) -> bool:
    """08:09:00 is a time only if a message follows it, or the line before has a time too."""
    if not is_nas(line):
        return True
    stamp = STAMP.match(line.lstrip())
    runs = find_runs(stamp.string[stamp.end():]) if stamp else []
    return any(run.opens() for run in runs) or bool(stamp and STAMP.match(line_before.lstrip()))


def read_line(line: str, line_before: str, place: Place, amid_dumps: bool) -> list[Piece]:
    """Empty for a line that is plainly no message, such as a heading or another entry of the log."""
    if SECOND_BUFFER.match(line):
        return []
    stated = LENGTH.search(line)
    length = int(next(filter(None, stated.groups()))) if stated else 0
    masked, stamps = STAMP.subn(MASK, line) if may_be_stamped(line, line_before) else (line, 0)
    masked = NOISE.sub(MASK, LENGTH.sub(MASK, masked))
    masked = re.sub(r"(?<=\[\w\w)\]\s*\[(?=\w\w\])", " ", re.sub(r"(?<=\w)'[hH]\b", "'", masked))  # [08][0a], '080A'H
    runs = find_runs(masked)
    if runs and is_plain(masked):
        counter = runs[0].counter()
        return [Piece(place, runs[0].digits[len(counter):], counter=counter)]
    is_prose = not holds_hex(masked) and (bool(stamps) or not any(map(is_mistyped, TOKEN.findall(masked)[-1:])))
    try:
        chosen = choose(runs)
        is_wanted = any(run.opens() for run in chosen) or not (
            amid_dumps or (is_prose and not goes_on_from(line, line_before)))
        if not is_wanted and (chosen or amid_dumps):
            return []
        if not chosen:
            hextext.parse(next((word for word in TOKEN.findall(masked) if is_mistyped(word)), line))
    except ValueError as error:
        return [Piece(place, fault=str(error), is_prose=is_prose)]
    return [Piece(place, run.digits[len(run.counter()):], bond=Bond.SEALED if run.in_braces else Bond.OPEN,
                  counter=run.counter(), stated_length=length) for run in chosen]
