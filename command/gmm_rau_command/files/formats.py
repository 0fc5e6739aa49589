"""What a file is, by its first octets."""
import os
import re
import struct
import subprocess
import zlib
from contextlib import contextmanager, suppress
from typing import IO, Iterator, cast

from .. import system
from . import pcapng

GZIP = b"\x1f\x8b"
UNPACKERS = {b"\x28\xb5\x2f\xfd": "zstd", b"\x04\x22\x4d\x18": "lz4"}
# With microseconds, with nanoseconds, and Kuznetzov's, in either byte order.
PCAP_MAGIC = {struct.pack(order, number) for number in (0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34) for order in ("<I", ">I")}
MAGIC = {pcapng.MAGIC, *PCAP_MAGIC}
# Wireshark opens these too, and gives them these encapsulations. None can hold an update.
NO_CAPTURE = re.compile(r"mime|jfif|json|xml|mp4|mpeg|mp2ts|ber|rfc7468|tnef|ruby_marshal|sdjournal|logcat.*|packetlogger"
                        r"|bluetooth.*|dvbci|iso14443|dpauxmon|socketcan|s4607|ipfix|ixveriwave|ems|mmodule")
COMPRESSED = re.compile(r"\.(gz|zst|lz4|bz2|xz|lzma|lzo|Z|zip|7z)$")
CAPTURE_NAME = re.compile(r"(?i)\.(p?cap|pcapng|ntar|snoop|erf|rf5|ncfx?|pkt)[-_.]?\d*$")


def plain_name(path: str) -> str:
    return COMPRESSED.sub("", path)


def is_stream(path: str) -> bool:
    """It can be read only once."""
    return path == "-" or system.is_pipe_name(path) or (os.path.exists(path) and not os.path.isfile(path))


def is_file(path: str) -> bool:
    return not is_stream(path) and os.path.isfile(path)


def is_folder(path: str) -> bool:
    return path != "-" and not system.is_pipe_name(path) and os.path.isdir(path)


@contextmanager
def unpacked(path: str) -> Iterator[IO[bytes]]:
    """Decompressed, if it is in a way that Wireshark knows and that this machine can undo."""
    with open(path, "rb", buffering=1 << 18) as file:
        start = file.read(4)
        file.seek(0)
        if start.startswith(GZIP):
            import gzip
            try:
                yield cast(IO[bytes], gzip.GzipFile(fileobj=file))
            except (gzip.BadGzipFile, zlib.error) as error:
                raise pcapng.Damaged(str(error)) from error
        elif start in UNPACKERS and system.find_program(UNPACKERS[start]):
            with system.child([UNPACKERS[start], "-dc", os.path.realpath(path)], stderr=subprocess.DEVNULL) as unpacker:
                assert unpacker.stdout
                yield unpacker.stdout
                if not unpacker.stdout.read(1) and unpacker.wait():
                    raise EOFError
        else:
            yield file


def magic_of(path: str) -> bytes:
    magic = b""
    with suppress(OSError, EOFError, pcapng.Damaged), unpacked(path) as stream:
        magic = stream.read(4)
    return magic


def is_packed_capture(path: str) -> bool:
    """In a way that Wireshark does not undo, as by tcpdump -z bzip2."""
    import bz2
    import lzma
    for unpack in (bz2.BZ2File, lzma.LZMAFile):
        with suppress(OSError, EOFError, lzma.LZMAError), unpack(path) as stream:
            return stream.read(4) in MAGIC
    return False
