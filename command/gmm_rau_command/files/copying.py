"""Sound files of one form, one after the other as a single file, with no look at their frames."""
import struct
from contextlib import suppress
from typing import IO

from . import pcapng
from .captures import Capture

PCAP_HEADER, PCAP_RECORD = 24, 16
PCAP_MAGIC = {struct.pack(order, number) for number in (0xA1B2C3D4, 0xA1B23C4D) for order in ("<I", ">I")}
ETHERNET = 1
PIECE = 1 << 18


def form_of(capture: Capture) -> bytes | None:
    """What its files all start with: the header of pcap, or the magic number of pcapng."""
    forms = set()
    with suppress(OSError):
        for path in capture.paths if capture.sizes and all(capture.sizes) else ():
            with open(path, "rb", buffering=0) as file:
                start = file.read(PCAP_HEADER)
            forms.add(start if start[:4] in PCAP_MAGIC else pcapng.MAGIC if start.startswith(pcapng.MAGIC) else None)
        return forms.pop() if len(forms) == 1 else None
    return None


def copy(path: str, start: int, end: int, pipe: IO[bytes]) -> None:
    """A file that is still being written may have grown by half a frame."""
    with open(path, "rb", buffering=0) as file:
        file.seek(start)
        while start < end:
            if not (piece := file.read(min(end - start, PIECE))):
                raise EOFError(f"{path} has changed")
            start += pipe.write(piece)


def empty_frames(form: bytes, count: int) -> bytes:
    if form != pcapng.MAGIC or not count:
        return bytes(PCAP_RECORD * count)
    return (pcapng.section_block() + pcapng.make_block(pcapng.INTERFACE, struct.pack("=HHI", ETHERNET, 0, 0))
            + pcapng.make_block(pcapng.PACKET, bytes(20)) * count)


def append(capture: Capture, place: int, form: bytes, pipe: IO[bytes]) -> None:
    copy(capture.paths[place], PCAP_HEADER if place and form != pcapng.MAGIC else 0, capture.sizes[place], pipe)
    pipe.write(empty_frames(form, max(capture.padded_to - capture.frame_counts[place], 0)))
