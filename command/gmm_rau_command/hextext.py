"""Messages in hex, as people paste them."""
import codecs
import re
import struct
from typing import NamedTuple

SEPARATORS = re.compile(r"[\s:,;\ufeff\u200b]+")
GMM, SM = 8, 10
GMM_TYPES = {*range(0x01, 0x07), *range(0x08, 0x0F), *range(0x10, 0x17), 0x1C, 0x20, 0x21}  # TS 24.008 10.4
LONGEST = 65535


class Message(NamedTuple):
    place: str
    octets: bytes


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
    octets = b"".join(parse_group(group) for group in SEPARATORS.split(text) if group)
    if octets and octets[0] & 0xF not in (GMM, SM):
        raise ValueError(f"not a GMM message: it starts with {octets[0]:02x}, and one starts with 08")
    if len(octets) > 1 and octets[0] & 0xF == GMM and octets[1] not in GMM_TYPES:
        raise ValueError(f"{octets[1]:02x} is not a GMM message type")
    if len(octets) > LONGEST:
        raise ValueError(f"{len(octets)} octets are too many for one message")
    return octets


def parse_all(texts: list[str], kind: str, faults: list[str]) -> list[Message]:
    messages = []
    for number, text in enumerate(texts, 1):
        try:
            messages.append(Message(f"{kind} {number}", parse(text)))
        except ValueError as error:
            faults.append(f"{kind} {number}: {error}")
    return [message for message in messages if message.octets]


def from_arguments(arguments: list[str], faults: list[str]) -> list[Message]:
    # Pasted without quotes, one message arrives as an argument for each octet.
    if len(arguments) > 1 and all(re.fullmatch("(0[xX])?..?[,:]?", argument) for argument in arguments):
        arguments = [" ".join(arguments)]
    return parse_all(arguments, "argument", faults)


def from_text(data: bytes, faults: list[str]) -> list[Message]:
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8"
    return parse_all(re.split("\r\n|\r|\n", data.decode(encoding, errors="replace")), "line", faults)


def as_pcap(messages: list[Message]) -> bytes:
    """Exported PDUs for the plugin's named dissector."""
    exported_pdu, dissector_name = 252, 12
    tags = struct.pack(">HH8sI", dissector_name, 8, b"gmm_rau", 0)
    frames = [tags + message.octets for message in messages]
    return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 2 * LONGEST, exported_pdu) + b"".join(
        struct.pack("<IIII", 0, 0, len(frame), len(frame)) + frame for frame in frames)
