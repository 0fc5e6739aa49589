"""When each file starts and ends, by capinfos."""
import os
import re
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from .. import system
from ..progress import meter
from . import formats
from .pcapng import NANOS

FILES_FOR_ONE_CALL = 16
SHARE_OF_THE_RUN = 0.1
# The formats that are left out have no magic number, and Wireshark takes many a text for a damaged file of theirs.
DAMAGED = r" appears to be damaged.*\s+\((?i:(?!vwr|commview|erf|peekclassic|packetlogger|hcidump|i4b|csids|ipfix|mpeg|ber))"


class Span(NamedTuple):
    first: float
    last: float
    frames: int
    path: str

    @property
    def duration(self) -> float:
        return self.last - self.first


def span_of_packets(path: str) -> Span | None:
    """capinfos gives no times if one frame has none, or if the file is damaged further on."""
    from . import converting
    first, last, frames = 0, 0, 0
    for frames, packet in enumerate(converting.packets_in(path, path, []), 1):
        first, last = min(first or packet.nanos, packet.nanos or first), max(last, packet.nanos)
    return Span(first / NANOS, last / NANOS, frames, path) if last else None


def read_spans(paths: list[str]) -> dict[str, Span | None]:
    """None for a capture with no times. What is no capture is left out."""
    table, errors = system.output_of("capinfos", "-TrMtEcaeS", *(os.path.realpath(path) for path in paths))
    spans: dict[str, Span | None] = {}
    for path in paths:
        name = re.escape(os.path.realpath(path))
        if row := re.search(rf"(?m)^{name}\t(\S+)\t(\S+)\t(\d+)\t(\S+)\t(\S+)$", table):
            kind, encapsulation, frames, first, last = row.groups()
            # Any few octets pass for the start of ERF.
            if formats.NO_CAPTURE.fullmatch(encapsulation) and "pcap" not in kind or (kind, frames) == ("erf", "0"):
                continue
            spans[path] = Span(float(first), float(last), int(frames), path) if first[0].isdigit() else span_of_packets(path)
        elif formats.magic_of(path) in formats.MAGIC or re.search(rf'"{name}"{DAMAGED}', errors):
            spans[path] = span_of_packets(path)
    return spans


def frames_in(path: str) -> int:
    span = read_spans([path]).get(path)
    return span.frames if span else 0


def spans_of(paths: list[str]) -> dict[str, Span | None]:
    files = [path for path in paths if os.path.isfile(path)]
    size = min(-(-len(files) // system.cores()), FILES_FOR_ONE_CALL) or 1
    batches = [files[start:start + size] for start in range(0, len(files), size)]
    read: list[dict[str, Span | None]] = []
    with meter.waiting(), meter.step(SHARE_OF_THE_RUN * bool(files), lambda: len(read) / (len(batches) or 1)):
        read.extend(ThreadPoolExecutor(system.cores()).map(read_spans, batches))
    return {path: span for batch in read for path, span in batch.items()}
