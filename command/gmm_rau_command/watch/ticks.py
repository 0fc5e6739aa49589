"""Tells tshark how late it is while a link is silent, by frames of no length. The plugin gives them no number."""
import struct
import time

from ..files import pcapng
from ..files.pcapng import NANOS, Interface

# By magic number: the fractions of a second.
PCAP_FORMATS = {0xA1B2C3D4: 10**6, 0xA1B23C4D: 10**9}
PCAP_HEADER, PCAP_RECORD = 24, 16
LONGEST_RECORD = 1 << 27
# Of some link types, such as ERF, Wireshark wants a header that an empty frame lacks. So ticks are Ethernet, on a pcapng
# interface of their own. Only a pcap stream of Ethernet, raw IP or Linux cooked frames stays as it is.
ETHERNET = 1
PLAIN_LINKS = {ETHERNET, 101, 113, 276}
# A capture program may hold a frame back for so long.
LATENCY = 1.0


class Ticker:
    """Passes a pcap or pcapng stream on in whole records, so that a tick fits in. Any other goes as it comes."""

    def __init__(self) -> None:
        self.held = b""
        self.order = ""
        self.per_second = 0  # of pcap
        self.is_foreign = False
        self.is_converted = False  # from pcap
        self.own_interface: int | None = None  # the stream's later ones move up by one
        self.interfaces: list[Interface] = []
        self.last: tuple[int, int] | None = None  # the latest packet's interface, and its time in that one's units
        self.heard = 0.0

    def whole_records(self, data: bytes) -> bytes:
        data, parts, end = self.held + data, [b""], 0
        if not self.order and not self.is_foreign and len(data) >= PCAP_HEADER:
            end = self.recognise(data)
            parts = [self.as_section(data) if self.is_converted else data[:end]]
        if self.order and not self.is_foreign:
            end = self.walk_pcap(data, end, parts) if self.per_second else self.walk_pcapng(data, parts)
        self.held, self.heard = b"" if self.is_foreign else data[end:], time.monotonic()
        return b"".join(parts) + data[end:] * self.is_foreign

    def block(self, kind: int, form: str, *fields: int, data: bytes = b"") -> bytes:
        body = struct.pack(self.order + form, *fields) + pcapng.padded(data)
        return struct.pack(self.order + "II", kind, len(body) + 12) + body + struct.pack(self.order + "I", len(body) + 12)

    def as_section(self, header: bytes) -> bytes:
        link = struct.unpack_from(self.order + "I", header, 20)[0] & 0xFFFF
        interface = self.block(pcapng.INTERFACE, "HHIHHB7x", link, 0, 0, pcapng.RESOLUTION, 1, len(str(self.per_second)) - 1)
        self.interfaces = [Interface.read(interface, self.order)]
        return self.block(pcapng.SECTION, "IHHq", pcapng.BYTE_ORDER_MAGIC, 1, 0, -1) + interface

    def recognise(self, data: bytes) -> int:
        for order in "<>":
            magic, _, byte_order = struct.unpack_from(order + "III", data)
            if magic in PCAP_FORMATS or (magic, byte_order) == (pcapng.SECTION, pcapng.BYTE_ORDER_MAGIC):
                self.order, self.per_second = order, PCAP_FORMATS.get(magic, 0)
        self.is_foreign = not self.order
        self.is_converted = bool(self.per_second) and struct.unpack_from(self.order + "I", data, 20)[0] not in PLAIN_LINKS
        return PCAP_HEADER if self.per_second else 0

    def walk_pcap(self, data: bytes, start: int, parts: list[bytes]) -> int:
        read, end = struct.Struct(self.order + "IIII").unpack_from, start
        while end + PCAP_RECORD <= len(data):
            seconds, fraction, length, original = read(data, end)
            self.is_foreign |= length > LONGEST_RECORD
            if end + PCAP_RECORD + length > len(data):
                break
            end += PCAP_RECORD + length
            self.last = 0, seconds * self.per_second + fraction
            if self.is_converted:
                parts.append(self.block(pcapng.PACKET, "5I", 0, *divmod(self.last[1], 2**32), length, original,
                                        data=data[end - length:end]))
        parts.append(b"" if self.is_converted else data[start:end])
        return end

    def walk_pcapng(self, data: bytes, parts: list[bytes]) -> int:
        read_head, read_time = (struct.Struct(self.order + form).unpack_from for form in ("II", "III"))
        start = end = 0
        while end + 12 <= len(data):
            kind, length = read_head(data, end)
            self.is_foreign |= not 12 <= length <= LONGEST_RECORD
            if self.is_foreign or end + length > len(data):
                break
            if kind == pcapng.PACKET and length >= 32:
                interface, high, low = read_time(data, end + 8)
                self.last = (interface, high << 32 | low) if interface < len(self.interfaces) else None
                if self.own_interface is not None and interface >= self.own_interface:
                    parts += [data[start:end + 8], struct.pack(self.order + "I", (interface + 1) % 2**32)]
                    start = end + 12
            elif kind == pcapng.INTERFACE:
                self.interfaces.append(Interface.read(data[end:end + length], self.order))
            elif kind == pcapng.SECTION:
                self.interfaces, self.last, self.own_interface = [], None, None
            end += length
        parts.append(data[start:end])
        return end

    def tick(self) -> bytes:
        """Nothing while a record is under way: the link is not silent then, but the pipe is slow."""
        silence = time.monotonic() - self.heard - LATENCY
        if not self.last or self.held or self.is_foreign or silence <= 0:
            return b""
        interface, units = self.last
        if not self.interfaces:
            units += int(silence * self.per_second)
            return struct.pack(self.order + "IIII", units // self.per_second % 2**32, units % self.per_second, 0, 0)
        opening = b""
        if self.own_interface is None:
            self.own_interface, opening = len(self.interfaces), self.block(pcapng.INTERFACE, "HHI", ETHERNET, 0, 0)
        micros = (self.interfaces[interface].nanos(units) + int(silence * NANOS)) // 1000
        return opening + self.block(pcapng.PACKET, "5I", self.own_interface, *divmod(micros % 2**64, 2**32), 0, 0)
