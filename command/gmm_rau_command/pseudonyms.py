"""Replaces IMSIs, IMEIs and MSISDNs by names that hold for one run and cannot be turned back."""
import base64
import hmac
import io
import os
import re
import sys
from typing import TextIO

TAC_DIGITS, SERIAL_DIGITS = 8, 14  # TS 23.003 6.2.1
# A number after its label, or one as long as only an identity is. The second is no fraction of a decimal.
IDENTITY = re.compile(r"(?i)(?:\b(imsi|imei(?:sv)?|msisdn)\b([^\w\n]{1,6}))(\d[\d?]{5,15})(?![\w?])"
                      r"|(?<!\d)(?<!\d\.)(\d{15,16})(?!\d)")
# In a name, any long number but a date with its time.
IN_NAME = re.compile(r"(?i)(?:(imsi|imei(?:sv)?|msisdn)([\W_]{0,2}))(\d{6,16})(?!\d)"
                     r"|(?<!\d)(?!20\d\d[01]\d(?:\d{6}|\d{8})(?!\d))(\d{10,16})(?!\d)")
# In a decoded message: an identity that is short or garbled, and octets that nobody has decoded.
UNLABELLED = re.compile(r"(?i)(?<=: )(?:(?<=digits: )(?!\d{15,16}$)[\d?]+"
                        r"|(?<!digits: )(?<!imsi: )(?<!imei: )(?<!imeisv: )[0-9a-f]{10,}…?)$")

key = b""  # none: identities stay as they are


def token(kind: str, digits: str) -> str:
    return base64.b32encode(hmac.digest(key, f"{kind} {digits}".encode(), "sha256")).decode()[:12].lower()


def of(label: str, digits: str) -> str:
    if not key or not digits:
        return digits
    if label.lower().startswith("imei"):
        return f"{digits[:TAC_DIGITS]}-{token('imei', digits[:SERIAL_DIGITS])}"
    return "anon-" + token(label.lower(), digits)


def replace(found: re.Match[str]) -> str:
    if found[1]:
        return found[1] + found[2] + of(found[1], found[3])
    line = found.string[found.string.rfind("\n", 0, found.start()) + 1:found.start()]
    return of("imei" if len(found[4]) == 16 or "IMEI" in line else "imsi", found[4])


def in_text(text: str) -> str:
    return IDENTITY.sub(replace, text) if key else text


def in_tree(line: str) -> str:
    return UNLABELLED.sub("(left out)", line) if key else line


def in_file_name(name: str) -> str:
    return IN_NAME.sub(replace, name) if key else name


class Screen(io.TextIOWrapper):
    def write(self, text: str) -> int:
        return super().write(in_text(text))


def screened(stream: TextIO) -> TextIO:
    assert isinstance(stream, io.TextIOWrapper)
    encoding, errors, by_lines = stream.encoding, stream.errors, stream is sys.stderr or stream.isatty()
    return Screen(stream.detach(), encoding, errors, line_buffering=by_lines)


def switch_on() -> None:
    """For all that is printed from now on. The key is never stored."""
    global key
    key = os.urandom(32)
    sys.stdout, sys.stderr = screened(sys.stdout), screened(sys.stderr)
