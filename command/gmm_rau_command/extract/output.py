"""Writes an extract so that nothing is lost by it."""
import io
import os
import re
import stat
from contextlib import suppress
from typing import IO, Iterable, ContextManager

from .. import CannotRun, built, system
from ..files import formats, pcapng, replacing
from ..files.pcapng import Packet
from ..files.spans import read_spans
from ..outcome import naming

SIGNATURE = "Routing area updates extracted by gmm-rau "
ORIGIN = re.compile(rb"Frame \d+ of ")
BINARY = re.compile(b"[\0-\x08\x0e-\x1a]")


def is_extract(path: str) -> bool:
    """Not one that other frames have been added to."""
    with suppress(EOFError, pcapng.Damaged), open(path, "rb") as file:
        start = file.read(512)
        file.seek(0)
        return (start.startswith(pcapng.MAGIC) and SIGNATURE.encode() in start
                and all(not packet.interface or ORIGIN.search(packet.block) for packet in pcapng.packets_in(file)))
    return False


def may_be_capture(path: str) -> bool:
    """Wireshark does not know each format, nor each way of packing one."""
    with open(path, "rb") as file:
        return bool(BINARY.search(file.read(4096)) or read_spans([path]))


def is_among(status: os.stat_result, files: list[str]) -> bool:
    return any(os.path.samestat(status, os.stat(0 if file == "-" else file))
               for file in files if file == "-" or not system.is_pipe_name(file) and os.path.exists(file))


def refuse_terminal(handle: int) -> None:
    if system.is_terminal(handle):
        raise CannotRun("a capture is not written to a terminal")


def check(path: str, inputs: list[str], settings: list[str], is_forced: bool) -> None:
    """Before the work. `settings` are the files of keys and of the configuration."""
    if path == "-":
        refuse_terminal(1)
    if path == "-" or system.is_pipe_name(path):
        return
    try:
        status = os.stat(path)
    except FileNotFoundError:
        if os.path.isdir(os.path.dirname(os.path.realpath(path))):
            return
        raise
    if stat.S_ISDIR(status.st_mode) or not os.access(path, os.W_OK):
        raise CannotRun(f"{path}: {'Is a directory' if stat.S_ISDIR(status.st_mode) else 'Permission denied'}")
    if is_forced or stat.S_ISCHR(status.st_mode):
        return
    has_content = stat.S_ISREG(status.st_mode) and status.st_size > 0
    what = ("one of the captures to read" if is_among(status, inputs) else
            "a file of keys or settings" if is_among(status, settings) else
            "a disk" if stat.S_ISBLK(status.st_mode) else
            "no extract, and may be a capture" if has_content and not is_extract(path) and may_be_capture(path) else None)
    if what:
        raise CannotRun(f"{path}: it is {what}; name another output after -w, or add --force to replace it")


def opened(path: str) -> ContextManager[IO[bytes]]:
    """In place only where no other file can take its name."""
    if (formats.is_stream(path) or system.names_open_file(path)
            or os.path.exists(path) and not os.access(os.path.dirname(os.path.realpath(path)), os.W_OK)):
        return io.BufferedWriter(system.Outlet(os.dup(1) if path == "-" else path, "w"))
    return replacing.beside(os.path.realpath(path))


def write(path: str, packets: Iterable[Packet]) -> None:
    with naming("standard output" if path == "-" else path), opened(path) as file:
        refuse_terminal(file.fileno())
        pcapng.write_packets(file, packets, f"{SIGNATURE}{built.VERSION}. "
                             "Its findings are in the packet comments. The frames are not anonymised.")
