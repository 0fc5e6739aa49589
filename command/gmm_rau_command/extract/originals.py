"""A capture's frames by their numbers."""
import struct
from array import array
from contextlib import ExitStack
from typing import IO, Callable

from .. import CannotRun, system
from ..files import copying, pcapng
from ..files.captures import Capture
from ..files.pcapng import NANOS, Interface, Packet
from ..merge.merging import packets_of
from ..progress import meter
from .spool import Spool

PCAP_RECORD = struct.Struct("=4I")
UNITS = {struct.pack("=I", 0xA1B2C3D4): 6, struct.pack("=I", 0xA1B23C4D): 9}  # by pcap's magic number, as a power of ten
ETHERNET = struct.pack("=I", copying.ETHERNET)

Originals = Callable[[int], Packet]


def in_pcap(file: IO[bytes], header: bytes) -> tuple[Originals, int]:
    """Only the frames' places are read, until one is asked for."""
    power = UNITS[header[:4]]
    interface = Interface.read(pcapng.make_block(pcapng.INTERFACE, struct.pack("=HH", copying.ETHERNET, 0) + header[16:20],
                                                 [(pcapng.RESOLUTION, bytes([power]))]))
    places, start, length_at = array("q"), copying.PCAP_HEADER, pcapng.WORD.unpack_from
    while len(piece := file.read(copying.PIECE)) >= PCAP_RECORD.size:
        offset, last = 0, len(piece) - PCAP_RECORD.size
        while offset <= last:
            places.append(start + offset)
            offset += PCAP_RECORD.size + length_at(piece, offset + 8)[0]
        start = file.seek(start + offset)

    def packet(frame: int) -> Packet:
        file.seek(places[frame - 1])
        seconds, fraction, captured, length = PCAP_RECORD.unpack(file.read(PCAP_RECORD.size))
        units = seconds * 10**power + fraction
        body = struct.pack("=5I", 0, units >> 32, units & 0xFFFFFFFF, captured, length) + file.read(captured)
        return Packet(units * NANOS // 10**power, interface, pcapng.make_block(pcapng.PACKET, body), b"")

    return packet, len(places)


def spooled(capture: Capture, wanted: set[int], share: float) -> Originals:
    """All are counted, since one that is missed would put other frames in the place of those wanted."""
    faults: list[str] = []
    spool, frame = Spool(), 0
    kept: dict[int, Packet] = {}
    with meter.step(share, lambda: frame / (capture.frames_read or 1)):
        for frame, packet in enumerate(packets_of(capture, faults), 1):
            spool.add(packet.block * (frame in wanted))
            if frame in wanted:
                kept[frame] = Packet(packet.nanos, packet.interface, b"", packet.secrets)
    if frame < (max(wanted) if faults else capture.frames_read):
        raise CannotRun(faults[0] if faults else f"{capture.name}: only {frame} of its {capture.frames_read} frames can be "
                                                 "read again, so nothing is extracted from it")
    return lambda number: kept[number]._replace(block=spool[number - 1])


def originals_of(capture: Capture, wanted: Callable[[], set[int]], share: float) -> Originals:
    with meter.waiting():
        if len(capture.paths) == 1 and not capture.is_merged:
            with ExitStack() as stack:
                file = stack.enter_context(open(capture.file_of(capture.paths[0]), "rb", buffering=1 << 11))
                header = file.read(copying.PCAP_HEADER)
                if header[:4] in UNITS and header[20:] == ETHERNET:
                    originals, count = in_pcap(file, header)
                    if count == capture.frames_read:
                        system.until_the_end.enter_context(stack.pop_all())
                        return originals
        return spooled(capture, wanted(), share)
