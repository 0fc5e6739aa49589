"""The benchmark's captures, as streams of frames."""
import os
import random
import struct

from builder import RA1, RA2, Capture, Core, Iu, gmm
from builder.capture import ethernet, ipv4, pcap_header, pcap_record, tcp, udp
from builder.gb import downlink, llc, ns, uplink, with_fcs

# A multi-band handset with LTE: three full entries, the size of those in real traces.
BODY = ("100 1 1010000 1 0 0 0  1 0 1 01100 1 0 0 1 01100 1 0  1 10 0 1 1 0 0  0 1 0 0  1 00 0 0000  0 01 1 0 0 0 "
        "0 0 0 0 0 1 00 00  1 0 01 1")
SHORT_BODY = "001 0 1 0 0 0  0  1 10 0 1 1 0 0  0 1 0 0  1 00 0 0000  0 01 1 0 0 0  0 0 0 0 0 1 00 00  1 0 01 1"
RADIO = gmm.bits(gmm.radio_entry(1, BODY, True) + gmm.radio_entry(3, SHORT_BODY, True) + gmm.radio_entry(7, SHORT_BODY))
INTERLEAVED = 100


def update(number, subscriber, turn):
    """The three frames of the subscriber's next update."""
    old, new = (RA1, RA2) if turn % 2 == 0 else (RA2, RA1)
    ptmsi = 0xC0000000 | subscriber + turn
    allocated = ptmsi | 0x20000000 if subscriber else ptmsi + 1
    request = gmm.request(old_rai=old, signature=number, capability=b"\xe5\xe0\x34", pdp=[5], radio=RADIO,
                          early="1705270a00", extra="5804e060c0405d0100")
    accept = gmm.accept(new, signature=number + 1, ptmsi=allocated, ready=0x16, t3302=0x2C, pdp=[5])
    foreign = ptmsi & ~0x40000000
    pdus = [uplink(foreign, new, llc(request, False, 2 * turn)), downlink(foreign, llc(accept, True, turn)),
            uplink(allocated, new, llc(gmm.complete(), False, 2 * turn + 1))]
    ends = ["192.0.2.1", "192.0.2.2"]
    return [ethernet(ipv4(*ends[::-1 if step == 1 else 1], 17, udp(2157, 2157, ns(pdu)))) for step, pdu in enumerate(pdus)]


def write_frames(path, frames, rate=1000, first=0):
    with open(path, "wb") as file:
        file.write(pcap_header(Capture().link))
        for number, frame in enumerate(frames, first):
            file.write(pcap_record(number / rate, frame))
    path.chmod(0o644)
    return path


def many_subscribers(count):
    for first in range(1, count + 1, INTERLEAVED):
        for step in zip(*(update(number, number, 0) for number in range(first, first + INTERLEAVED))):
            yield from step


def one_subscriber(count):
    for number in range(count):
        yield from update(number, 0, number)


def plain_udp(count):
    for number in range(count):
        yield ethernet(ipv4("192.0.2.1", "192.0.2.2", 17, udp(40000 + number % 50, 40100, os.urandom(100))))


def http(count):
    texts = [b"GET /index.html HTTP/1.1\r\nHost: example.org\r\nAccept: */*\r\n\r\n",
             b"HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 6\r\n\r\nhello\n"]
    for number in range(count):
        side, turn = number % 2, number // 2
        ports = [(40000, 80), (80, 40000)][side]
        segment = (b"".join(port.to_bytes(2, "big") for port in ports) + (1 + turn * len(texts[side])).to_bytes(4, "big")
                   + (1 + (turn + side) * len(texts[1 - side])).to_bytes(4, "big") + b"\x50\x18\xff\xff" + bytes(4))
        yield ethernet(ipv4(*["192.0.2.1", "192.0.2.2"][::-1 if side else 1], 6, segment + texts[side]))


class Download:
    """One subscriber's TLS connection: records of several sizes, and an acknowledgement of each."""

    SIZES = 200, 500, 900, 1300
    NOISE = random.Random(0).randbytes(max(SIZES))

    def __init__(self, number):
        self.ends = f"10.{number >> 16 & 255}.{number >> 8 & 255}.{number & 255}", "198.18.0.1"
        self.received = self.count = 0

    def next_packet(self):
        """Whether it goes to the subscriber, and the packet."""
        self.count += 1
        if self.count % 2 == 0:
            return False, ipv4(*self.ends, 6, tcp(40000, 443, 1, 1 + self.received, b""))
        size = self.SIZES[self.count // 2 % len(self.SIZES)]
        record = struct.pack(">BHH", 23, 0x0303, size) + self.NOISE[:size]
        self.received += len(record)
        return True, ipv4(*self.ends[::-1], 6, tcp(443, 40000, 1 + self.received - len(record), 1, record))


def on_gb(tlli, download):
    """In an unprotected UI frame, whose FCS covers four octets."""
    down, packet = download.next_packet()
    number = download.count // 2
    head = struct.pack(">BHBBH", 0x40 * down | 3, 0xC000 | number % 512 << 2, 0x65, 0, number % 4096)
    frame = head + packet + with_fcs(head)[-3:]
    ends = ["192.0.2.1", "192.0.2.2"][::-1 if down else 1]
    return ethernet(ipv4(*ends, 17, udp(2157, 2157, ns(downlink(tlli, frame) if down else uplink(tlli, RA2, frame)))))


def in_gtp_u(teid, download):
    down, packet = download.next_packet()
    ends = ["198.51.100.1", "203.0.113.3"][::-1 if down else 1]
    return ethernet(ipv4(*ends, 17, udp(2152, 2152, struct.pack(">BBHI", 0x30, 0xFF, len(packet), teid) + packet)))


def with_user_data(updates, carry, share):
    """`updates` yields each subscriber's identity and frames. A hundred downloads take turns."""
    downloads = []
    for number, (identity, frames) in enumerate(updates, 1):
        yield from frames
        downloads = [*downloads[1 - INTERLEAVED:], (identity, Download(number))]
        for turn in range(round(len(frames) * share / (1 - share))):
            yield carry(*downloads[(number * 47 + turn) % len(downloads)])


def gb_with_user_data(count, share=0.94):
    return with_user_data(((0xE0000000 | number, update(number, number, 0)) for number in range(1, count + 1)), on_gb, share)


def inter_sgsn_on_iu(count, subscribers=None):
    """With the context transfer and the gateway's update on Gn."""
    capture, known = Capture(), {}
    for number in range(count):
        index = 1 + number % (subscribers or count)
        ms = known.get(index) or Iu(capture, index)
        if subscribers:
            known[index] = ms
        ms.references = [number % 2**22, 2**23 | number % 2**22]
        ms.cell = RA2 if ms.rai == RA1 else RA1
        ms.request()
        core = Core(ms, sequence=2 * number % 65536).transfer([(5, 3, 0, 0)])
        core.update_pdp(5)
        ms.accept(ptmsi=0xE0000000 | number, signature=number % 2**24)
        ms.complete()
        ms.release()
        yield index, [frame for _, frame in capture.frames]
        capture.frames.clear()


def iu_with_user_data(count, share=0.94):
    return with_user_data(inter_sgsn_on_iu(count), in_gtp_u, share)
