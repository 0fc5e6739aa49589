"""When each file starts and ends, by capinfos."""
import os
import re
from concurrent.futures import ThreadPoolExecutor
from typing import Iterator, NamedTuple

from .. import system
from ..progress import meter
from . import formats
from .pcapng import NANOS

# For one call of capinfos: what a command line holds on Windows, and what is read between two steps of the progress.
MOST_CHARACTERS, MOST_OCTETS = 24_000, 1 << 28
SHARE_OF_THE_RUN = 0.1
# The formats that are left out have no magic number, and Wireshark takes many a text for a damaged file of theirs.
DAMAGED = r" appears to be damaged.*\s+\((?i:(?!vwr|commview|erf|peekclassic|packetlogger|hcidump|i4b|csids|ipfix|mpeg|ber))"


class Span(NamedTuple):
    first: float
    last: float
    frames: int
    path: str
    size: int = 0  # of a file in which capinfos has found no fault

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
    names = [os.path.realpath(path) for path in paths]
    table, errors = system.output_of("capinfos", "-TrMtEcsaeS", *names)
    rows = {row[0]: row[1:] for row in (line.rsplit("\t", 6) for line in table.split("\n"))}
    spans: dict[str, Span | None] = {}
    for path, name in zip(paths, names):
        if row := rows.get(name.rpartition("\n")[2]):
            kind, encapsulation, frames, size, first, last = row
            # Any few octets pass for the start of ERF.
            if formats.NO_CAPTURE.fullmatch(encapsulation) and "pcap" not in kind or (kind, frames) == ("erf", "0"):
                continue
            spans[path] = (Span(float(first), float(last), int(frames), path, int(size) * (name not in errors))
                           if first[0].isdigit() else span_of_packets(path))
        elif formats.magic_of(path) in formats.MAGIC or re.search(rf'"{re.escape(name)}"{DAMAGED}', errors):
            spans[path] = span_of_packets(path)
    return spans


def frames_in(path: str) -> int:
    span = read_spans([path]).get(path)
    return span.frames if span else 0


def in_batches(paths: list[str]) -> Iterator[list[str]]:
    batch: list[str] = []
    characters = octets = 0
    for path in paths:
        batch.append(path)
        characters, octets = characters + len(os.path.abspath(path)) + 3, octets + os.path.getsize(path)
        if characters >= MOST_CHARACTERS or octets >= MOST_OCTETS:
            yield batch
            batch, characters, octets = [], 0, 0
    yield from [batch] * bool(batch)


def spans_of(paths: list[str]) -> dict[str, Span | None]:
    files = [path for path in paths if os.path.isfile(path)]
    batches = list(in_batches(files))
    read: list[dict[str, Span | None]] = []
    with meter.waiting(), meter.step(SHARE_OF_THE_RUN * bool(files), lambda: len(read) / (len(batches) or 1)):
        read.extend(ThreadPoolExecutor(system.cores()).map(read_spans, batches))
    return {path: span for batch in read for path, span in batch.items()}
