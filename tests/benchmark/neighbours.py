"""What else an operator's tap holds, as endless streams of frames: others' signalling, and a mirror port's TCP."""
import itertools
import struct

from builder import RA1, Capture, gmm, iu
from builder.capture import ethernet, ipv4, sctp_control, tcp
from builder.core import diameter, gsm_map, sccp, tcap
from builder.core.nodes import Node

S1AP, M3UA, HEARTBEAT, HEARTBEAT_ACK, SACK = 18, 3, 4, 5, 3
CREDIT_CONTROL, GX, GY = 272, 16777238, 4
MO_FORWARD_SM, MO_RELAY = 46, 21
CS_DOMAIN = b"\0"
CALL_CENTRE, SMS_CENTRE = Node(340, 8, "99900040"), Node(341, 8, "99900041")


def s1ap(capture, number):
    """A Tracking Area Update Request in an Initial UE Message, and its answer (TS 36.413 9.1.7)."""
    ue, area = b"\x40" + (number % 2**16).to_bytes(2, "big"), bytes(RA1)[:3]
    request = b"\x07\x48\x00\x0b\xf6" + area + b"\x80\x01\x01" + number.to_bytes(4, "big")
    capture.sctp("198.51.100.30", "192.0.2.30", 36412, S1AP, iu.pdu(
        12, (8, ue), (26, gmm.lv(request)), (67, b"\0" + area + b"\0\1"), (100, b"\0" + area + b"\0\0\0\x10"), (134, b"\x30")))
    capture.sctp("192.0.2.30", "198.51.100.30", 36412, S1AP, iu.pdu(11, (0, ue), (8, ue), (26, gmm.lv(b"\x07\x49\x00"))))


def iu_cs(capture, number):
    """A Location Updating Request and its Accept (TS 24.008 9.2.15, 9.2.13)."""
    ms = iu.Iu(capture, number % 2**14 + 1, rnc="198.51.100.31", sgsn="192.0.2.31")
    ms.sgsn_code, area = 231, bytes(RA1)[:5]
    request = b"\x05\x08\x70" + area + b"\x33\x05\xf4" + number.to_bytes(4, "big")
    ms.send(iu.OPEN, False, iu.pdu(19, (3, CS_DOMAIN), (15, b"\0" + area), (58, b"\0" + area + b"\0\x09"),
                                   (16, gmm.lv(request)), (79, bytes(3)), (86, area[:3] + b"\0\1")))
    ms.send(iu.CONFIRM, True, b"")
    ms.send(iu.DATA, True, iu.downlink_transfer(b"\x05\x02" + area))
    ms.release()


def isup(capture, number):
    """An Initial Address, Address Complete, Answer, Release and Release Complete (ITU-T Q.763)."""
    messages = [b"\x01\0\x60\x01\x0a\0\x02\0" + gmm.lv(b"\x03\x10" + gmm.bcd("99900042")), b"\x06\x16\x14\0", b"\x09\0",
                b"\x0c\x02\0\x02\x80\x90", b"\x10\0"]
    for message, back in zip(messages, (0, 1, 1, 0, 1)):
        codes, hosts = (40, 42)[::1 - 2 * back], ("203.0.113.40", "203.0.113.42")[::1 - 2 * back]
        capture.sctp(*hosts, 2905, M3UA, iu.sigtran(1, 1, iu.parameter(
            0x210, struct.pack(">IIBBBB", *codes, 5, 2, 0, 0) + struct.pack("<H", number % 4096) + message)))


def sms(capture, number):
    """MO-ForwardSM and its result (TS 29.002 12.2)."""
    address, submit = b"\x91" + gmm.bcd("99900041"), b"\x01\x00\x08\x91" + gmm.bcd("99900042") + b"\0\0\x05\xe8\x32\x9b\xfd\x06"
    dialogue = tcap.Dialogue((CALL_CENTRE, SMS_CENTRE), (number, 2**31 | number), gsm_map.context(MO_RELAY))
    argument = tcap.ber(0x30, tcap.ber(0x84, address), tcap.ber(0x82, address), tcap.ber(4, submit))
    for source, target, data in dialogue.begin(tcap.invoke(MO_FORWARD_SM, argument)), dialogue.end(tcap.result()):
        capture.sctp(source.host, target.host, 2905, M3UA,
                     iu.m3ua(source.code, target.code, *sccp.unitdata(source, target, data)))


def credit_control(capture, number):
    """Gx on SCTP, and Gy on TCP (RFC 8506 3)."""
    for application, asks in itertools.product((GX, GY), (True, False)):
        body = (diameter.avp(263, f"pgw.{diameter.REALM};1;{number}") + diameter.avp(258, application)
                + diameter.avp(264, f"pgw.{diameter.REALM}") + diameter.avp(296, diameter.REALM) + diameter.avp(416, 2)
                + diameter.avp(415, number) + (diameter.avp(443, diameter.avp(450, 1) + diameter.avp(444, f"00101{number:010}"))
                                               if asks else diameter.avp(268, diameter.SUCCESS)))
        message = struct.pack(">5I", 1 << 24 | 20 + len(body), (0x40 | asks << 7) << 24 | CREDIT_CONTROL, application,
                              number, number) + body
        ends = [("203.0.113.43", 40043), ("203.0.113.44", diameter.PORT)][::1 if asks else -1]
        if application == GY:
            capture.tcp(*ends, message)
        else:
            capture.sctp(ends[0][0], ends[1][0], diameter.PORT, diameter.SCTP_PROTOCOL, message)


def own_chunks(capture, number):
    information = struct.pack(">HHI", 1, 8, number)
    for kind, value in (HEARTBEAT, information), (HEARTBEAT_ACK, information), (SACK, struct.pack(">IIHH", 0, 65535, 0, 0)):
        ends = ("198.51.100.32", "192.0.2.32")[::1 if kind == HEARTBEAT else -1]
        capture.add(ethernet(ipv4(*ends, 132, sctp_control(36412, 36412, 1, kind, value))))


def others_signalling():
    captures = {tell: Capture() for tell in (s1ap, iu_cs, isup, sms, credit_control, own_chunks)}
    for place, capture in enumerate(captures.values()):
        capture.sctp_sequence = place << 28  # they share one tag
    for number in itertools.count(1):
        for tell, capture in captures.items():
            tell(capture, number)
            yield from (frame for _, frame in capture.frames)
            capture.frames.clear()


def mirrored_tcp():
    """Connections of forty segments: TLS, HTTP's bodies, and a port that nobody knows."""
    noise = bytes(range(251)) * 6
    for number in itertools.count():
        ends = f"10.1.{number >> 8 & 255}.{number & 255}", "198.18.0.1"
        ports = 50000 + number % 10000, (443, 80, 20099)[number % 3]
        sent = 1
        for size in (200, 500, 900, 1300) * 5:
            payload = struct.pack(">BHH", 23, 0x0303, size) * (ports[1] == 443) + noise[number % 100:][:size]
            yield ethernet(ipv4(*ends[::-1], 6, tcp(*ports[::-1], sent, 1, payload)))
            sent += len(payload)
            yield ethernet(ipv4(*ends, 6, tcp(*ports, 1, sent, b"")))


def among(frames, neighbours, share):
    """So that the neighbours' frames are that share of all."""
    for number, frame in enumerate(frames):
        yield frame
        yield from itertools.islice(neighbours, round((number + 1) * share / (1 - share)) - round(number * share / (1 - share)))
