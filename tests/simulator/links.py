"""The links from an SGSN to RAN nodes and to the core network, which put a PDU into an Ethernet frame."""
import functools
import struct

from builder import gb, iu
from builder.capture import INIT, ethernet, ipv4, padded, sctp_control, tcp, udp
from builder.core import diameter, gsup

TCP, UDP, SCTP = 6, 17, 132


@functools.cache
def headers(source, target, protocol, length):
    """Ethernet and IP. They repeat, and building them would take most of a run's time."""
    return ethernet(ipv4(source, target, protocol, bytes(length)))[:-length]


class Datagrams:
    protocol = UDP

    def __init__(self, number):
        """Its ports are the message's."""

    def wrap(self, down, payload, source_port, target_port):
        return udp(source_port, target_port, payload)


class Association:
    protocol = SCTP

    def __init__(self, port, payload_protocol, number):
        self.port, self.payload_protocol = port, payload_protocol
        self.tags = 2 * number, 2 * number + 1
        # The uplink's TSN soon wraps.
        self.tsns = [2**32 - 10 * number, 1000 * number]
        self.stream_numbers = [0, 0]

    def wrap(self, down, payload):
        header = struct.pack(">HHIIBBHIHHI", self.port, self.port, self.tags[down], 0, 0, 3, 16 + len(payload),
                             self.tsns[down] % 2**32, 1, self.stream_numbers[down] % 2**16, self.payload_protocol)
        self.tsns[down] += 1
        self.stream_numbers[down] += 1
        return padded(header + payload)

    def control(self, down, chunk, value=b""):
        return sctp_control(self.port, self.port, self.tags[down] * (chunk != INIT), chunk, value)

    def renew(self):
        self.tags, self.stream_numbers = tuple(tag + 0x10000 for tag in self.tags), [0, 0]

    def opening(self, down):
        """What an INIT or its acknowledgement begins with: the tag that the sender wants, its window, streams and first TSN."""
        return struct.pack(">IIHHI", self.tags[not down], 65535, 2, 2, self.tsns[down] % 2**32)


class Stream:
    """The SGSN is the client."""

    protocol = TCP

    def __init__(self, port, number):
        self.ports = port, 40000 + number
        self.sequences = [2**32 - 100 * number, 1000 * number]

    def wrap(self, down, payload):
        segment = tcp(self.ports[down], self.ports[not down], self.sequences[down], self.sequences[not down], payload)
        self.sequences[down] = (self.sequences[down] + len(payload)) % 2**32
        return segment


# Each makes a link's transport from the link's number.
DATAGRAMS = Datagrams
M3UA = functools.partial(Association, iu.Iu.port, iu.Iu.protocol)
DIAMETER_SCTP = functools.partial(Association, diameter.PORT, diameter.SCTP_PROTOCOL)
DIAMETER_TCP, GSUP = functools.partial(Stream, diameter.PORT), functools.partial(Stream, gsup.PORT)


class Link:
    """Whatever differs between the directions is indexed by `down`, which is away from the SGSN."""

    def __init__(self, node, sgsn):
        self.name, self.sgsn, self.tapped = f"{node.name}/{sgsn.number}", sgsn, sgsn.profile.tapped
        ends = f"198.51.100.{node.number}", f"192.0.2.{sgsn.number}"
        self.ends = ends, ends[::-1]

    @staticmethod
    def direction(down):
        return "DL" if down else "UL"

    def ip(self, down, protocol, payload):
        return headers(*self.ends[down], protocol, len(payload)) + payload


class GbLink(Link):
    access = "gb"
    PORT = 2157

    def frame(self, down, bssgp, bvci):
        return self.ip(down, UDP, udp(self.PORT, self.PORT, gb.ns(bssgp, bvci)))


class IuLink(Link):
    access = "iu"

    def __init__(self, node, sgsn):
        super().__init__(node, sgsn)
        point_codes = 100 + node.number, 200 + sgsn.number
        self.point_codes = point_codes, point_codes[::-1]
        self.transport = M3UA(10 * node.number + sgsn.number)

    def frame(self, down, sccp):
        return self.ip(down, SCTP, self.transport.wrap(down, iu.m3ua(*self.point_codes[down], sccp)))


class CoreLink(Link):
    access = None

    def __init__(self, sgsn, peer, transport):
        self.name, self.sgsn, self.peer, self.tapped = f"{peer.name}/{sgsn.number}", sgsn, peer, sgsn.tapped or peer.tapped
        self.ends = (peer.host, sgsn.host), (sgsn.host, peer.host)
        self.transport = transport(100 * sgsn.number + peer.number)

    @staticmethod
    def direction(down):
        return "<-" if down else "->"

    def frame(self, down, payload, *ports):
        return self.ip(down, self.transport.protocol, self.transport.wrap(down, payload, *ports))
