"""pcapng, block by block (draft-ietf-opsawg-pcapng). `order` is the section's byte order."""
import struct

from .capture import START, padded

EXAMPLE_ENTERPRISE = 32473  # RFC 5612


def block(kind, body, order="<"):
    length = struct.pack(order + "I", 12 + len(padded(body)))
    return struct.pack(order + "I", kind) + length + padded(body) + length


def interface(link, order="<"):
    return block(1, struct.pack(order + "HHI", link, 0, 0), order)


def packet(time, data, order="<", obsolete=False, interface=0):
    micros = START * 10**6 + round(time * 10**6)
    fields = struct.pack(order + "5I", interface, *divmod(micros, 2**32), len(data), len(data))
    return block(2 if obsolete else 6, fields + data, order)


def section(capture, order="<", obsolete=False, before_each=b""):
    return (block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1), order)
            + interface(capture.link, order)
            + b"".join(before_each + packet(time, data, order, obsolete) for time, data in capture.frames))


# Wireshark numbers each of these as a frame.
NO_PACKETS = {
    "custom": block(0xBAD, struct.pack("<I", EXAMPLE_ENTERPRISE)),
    "not to be copied": block(0x40000BAD, struct.pack("<I", EXAMPLE_ENTERPRISE)),
    "journal": block(9, b"__REALTIME_TIMESTAMP=%d\nMESSAGE=x\n" % (START * 10**6)),
    "system call": block(0x204, struct.pack("<HQQIH", 0, START * 10**9, 1, 22, 0)),
}
