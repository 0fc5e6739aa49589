"""Packets from and to pcapng (draft-ietf-opsawg-pcapng). They are kept and written in this machine's byte order."""
import re
import struct
import sys
from dataclasses import dataclass
from typing import IO, Iterable, Iterator, NamedTuple, Sequence

SECTION, INTERFACE, OLD_PACKET, SIMPLE_PACKET, PACKET, JOURNAL, SECRETS = 0x0A0D0D0A, 1, 2, 3, 6, 9, 10
CUSTOM, UNCOPYABLE_CUSTOM, SYSTEM_CALLS = 0xBAD, 0x40000BAD, (0x204, 0x216, 0x221)
# Wireshark gives each of these a frame number too.
OTHER_FRAMES = {JOURNAL, CUSTOM, UNCOPYABLE_CUSTOM, *SYSTEM_CALLS}
SHORTEST_BLOCKS = {SECTION: 28, INTERFACE: 20, OLD_PACKET: 32, SIMPLE_PACKET: 16, PACKET: 32, SECRETS: 20}
LONGEST_BLOCK = 1 << 28
MAGIC, BYTE_ORDER_MAGIC = b"\n\r\r\n", 0x1A2B3C4D
NATIVE, FOREIGN = ("<", ">") if sys.byteorder == "little" else (">", "<")
COMMENT, RESOLUTION, OFFSET, FIRST_CUSTOM_OPTION = 1, 9, 14, 2988
NUMERIC_OPTIONS = {INTERFACE: {8, 10, OFFSET, 16, 17}, PACKET: {2, 4, 5, 6}}
NANOS = 10**9
HEAD, OPTION, WORD, TIME = struct.Struct("=II"), struct.Struct("=HH"), struct.Struct("=I"), struct.Struct("=III")
EXAMPLE_ENTERPRISE = 32473  # RFC 5612


class Damaged(Exception):
    """A stream that only ends too soon raises EOFError."""


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def options_in(data: bytes, order: str = "=") -> Iterator[tuple[int, bytes]]:
    while len(data) >= 4 and data[:2] != b"\0\0":
        code, length = struct.unpack_from(order + "HH", data)
        yield code, data[4:4 + length]
        data = data[4 + length + -length % 4:]


def make_block(kind: int, body: bytes, options: Sequence[tuple[int, bytes]] = ()) -> bytes:
    body = padded(body)
    for code, value in options:
        body += OPTION.pack(code, len(value)) + padded(value)
    body += bytes(4 * bool(options))
    return HEAD.pack(kind, len(body) + 12) + body + WORD.pack(len(body) + 12)


def as_comment(text: str) -> tuple[int, bytes]:
    return COMMENT, text.encode()[:65535].decode(errors="ignore").encode()


@dataclass(eq=False)
class Interface:
    block: bytes
    per_second: int = 10**6
    offset: int = 0  # seconds

    @classmethod
    def read(cls, block: bytes, order: str = "=") -> "Interface":
        interface = cls(block)
        for code, value in options_in(block[16:-4], order):
            if code == RESOLUTION and len(value) == 1:
                interface.per_second = (2 if value[0] & 0x80 else 10) ** (value[0] & 0x7F)
            elif code == OFFSET and len(value) == 8:
                interface.offset = struct.unpack(order + "q", value)[0]
        return interface

    def nanos(self, units: int) -> int:
        return units * NANOS // self.per_second + self.offset * NANOS


class Packet(NamedTuple):
    nanos: int
    interface: Interface | None  # None for a frame that is no packet
    block: bytes
    secrets: bytes  # the blocks of them that came before it

    def with_comments(self, comments: list[str], outdated: re.Pattern[bytes] | None = None) -> "Packet":
        if not self.interface:
            return self
        end = 28 + (WORD.unpack_from(self.block, 20)[0] + 3 & ~3)
        if end + 4 == len(self.block) and not comments:
            return self
        options = [(code, value) for code, value in options_in(self.block[end:-4])
                   if code != COMMENT or not outdated or not outdated.match(value)]
        options += map(as_comment, comments)
        return Packet(self.nanos, self.interface, make_block(PACKET, self.block[8:end], options), self.secrets)


def blocks_in(stream: IO[bytes]) -> Iterator[tuple[int, str, bytes]]:
    """Each whole block, with its kind and its byte order."""
    order, interfaces = NATIVE, 0
    while head := stream.read(12):
        if len(head) < 12:
            raise EOFError
        if head.startswith(MAGIC):
            order, interfaces = NATIVE if head[8:] == WORD.pack(BYTE_ORDER_MAGIC) else FOREIGN, 0
        kind, length, interface = struct.unpack(order + "III", head)
        length += -length % 4
        if not SHORTEST_BLOCKS.get(kind, 12) <= length <= LONGEST_BLOCK:
            raise Damaged(f"a block has the length {length}")
        block = head + stream.read(length - 12)
        if len(block) < length:
            raise EOFError
        if block[-4:] != head[4:8] and block[-4:] != struct.pack(order + "I", length):
            raise Damaged("the two lengths of a block differ")
        interfaces += kind == INTERFACE
        if kind == PACKET and (interface >= interfaces or struct.unpack_from(order + "I", block, 20)[0] > length - 32):
            raise Damaged("a packet has no interface, or is longer than its block")
        yield kind, order, block


def native_options(kind: int, data: bytes, order: str) -> list[tuple[int, bytes]]:
    return [(code, value[::-1] if order == FOREIGN and code in NUMERIC_OPTIONS[kind] else value)
            for code, value in options_in(data, order) if code < FIRST_CUSTOM_OPTION]


def as_packet_block(kind: int, order: str, block: bytes, interfaces: list[Interface]) -> bytes:
    if kind == SIMPLE_PACKET:
        length = struct.unpack_from(order + "I", block, 8)[0]
        data = block[12:-4][:length][:interfaces and WORD.unpack_from(interfaces[0].block, 12)[0] or None]
        return make_block(PACKET, struct.pack("=5I", 0, 0, 0, len(data), length) + data)
    fields = struct.unpack_from(order + ("5I" if kind == PACKET else "H2x4I"), block, 8)
    end = 28 + fields[3] + -fields[3] % 4
    return make_block(PACKET, struct.pack("=5I", *fields) + block[28:end], native_options(PACKET, block[end:-4], order))


def packets_in(stream: IO[bytes]) -> Iterator[Packet]:
    """One for each frame, as Wireshark numbers them."""
    interfaces: list[Interface] = []
    nanos, secrets = 0, b""
    for kind, order, block in blocks_in(stream):
        if kind in (PACKET, OLD_PACKET, SIMPLE_PACKET):
            if kind != PACKET or order == FOREIGN:
                block = as_packet_block(kind, order, block, interfaces)
            number, high, low = TIME.unpack_from(block, 8)
            if number >= len(interfaces):
                raise Damaged("a packet has no interface")
            interface = interfaces[number]
            nanos = interface.nanos(high << 32 | low)
            yield Packet(nanos, interface, block, secrets)
            secrets = b""
        elif kind in OTHER_FRAMES:  # only its number matters
            yield Packet(nanos, None, make_block(CUSTOM, WORD.pack(EXAMPLE_ENTERPRISE)), b"")
        elif kind == INTERFACE:
            fields = struct.pack("=HHI", *struct.unpack_from(order + "HHI", block, 8))
            interfaces.append(Interface.read(make_block(kind, fields, native_options(kind, block[16:-4], order))))
        elif kind == SECTION:
            interfaces = []
        elif kind == SECRETS:
            sort, length = struct.unpack_from(order + "II", block, 8)
            secrets += make_block(kind, HEAD.pack(sort, length) + block[16:-4][:length])


def section_block(comment: str = "") -> bytes:
    return make_block(SECTION, struct.pack("=IHHq", BYTE_ORDER_MAGIC, 1, 0, -1), [as_comment(comment)] * bool(comment))


def write_packets(stream: IO[bytes], packets: Iterable[Packet], comment: str = "") -> None:
    numbers: dict[Interface, bytes] = {}
    stream.write(section_block(comment))
    for _, interface, block, secrets in packets:
        if interface and interface not in numbers:
            numbers[interface] = WORD.pack(len(numbers))
            stream.write(interface.block)
        stream.write(secrets + block[:8] + numbers[interface] + block[12:] if interface else block)
