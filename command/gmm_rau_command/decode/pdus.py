"""What some octets are: a NAS message, an LLC frame, a RANAP PDU or a whole packet, perhaps behind a header."""
import re
import struct
from typing import NamedTuple

NAS, LLC, RANAP, IP = "gmm_rau", "llcgprs", "ranap", "ip"
LONGEST = 65535

GMM, SM = 8, 10
GMM_TYPES = {*range(0x01, 0x07), *range(0x08, 0x0F), *range(0x10, 0x17), 0x1C, 0x20, 0x21}  # TS 24.008 10.4
SM_TYPES = range(0x41, 0x5E)

# TS 44.064 6.2 and 6.3
LLC_GMM_HEADER = re.compile(b"[\x01\x41][\xc0-\xdf].", re.DOTALL)
LLC_XID = (0xEB, 0xFB)
LLC_HEADER, LLC_FCS, N202 = 3, 3, 4
CIPHERED, PROTECTED = 2, 1

# Where the EtherType and the IP header are: Ethernet with up to two VLAN tags, and the two Linux cooked headers.
LINK_LAYERS = [(12, 14), (16, 18), (20, 22), (14, 16), (0, 20)]
ETHERTYPES = {b"\x08\x00": 4, b"\x86\xdd": 6}
ENOUGH_TO_TELL = 28
LONGEST_HEADER = 256
# The kind of PDU, its procedure, its criticality and a length, in aligned PER (TS 25.413 9.3.2).
RANAP_HEADER = re.compile(b"[\0\x20\x40\x60].[\0\x40\x80]([\x80-\xbf].|[\3-\x7f])(?=[\0\x40]\0)", re.DOTALL)


class Pdu(NamedTuple):
    dissector: str  # empty if the octets are nothing known
    octets: bytes
    fault: str = ""
    proven: bool = False  # a checksum or a length vouches for its end
    skipped: int = 0  # the octets of a header before it

    @property
    def ciphered(self) -> bool:
        return self.dissector == LLC and not self.proven and not self.fault


def opens_nas(octets: bytes) -> bool:
    """As real equipment starts a message, which is less than the plugin can judge."""
    if len(octets) < 2:
        return False
    if octets[0] & 0xF == SM:
        extended_identifier = octets[0] & 0x70 == 0x70 and octets[1] & 0x80 and len(octets) > 2  # TS 24.007 11.2.3.1.3
        return octets[2 if extended_identifier else 1] in SM_TYPES
    return octets[0] == GMM and octets[1] in GMM_TYPES


def opens_message(octets: bytes) -> bool:
    return opens_nas(octets) or bool(LLC_GMM_HEADER.match(octets))


def fcs_holds(frame: bytes) -> bool:
    """TS 44.064 5.5"""
    if len(frame) < 2 + LLC_FCS or frame[0] & 0xB0:
        return False
    covered = frame[:-LLC_FCS]
    if frame[1] & 0xE0 == 0xC0 and not frame[2] & PROTECTED:
        covered = covered[:LLC_HEADER + N202]
    crc = 0xFFFFFF
    for octet in covered:
        crc ^= octet
        for _ in range(8):
            crc = crc >> 1 ^ (0xAD85DD if crc & 1 else 0)
    return crc ^ 0xFFFFFF == int.from_bytes(frame[-LLC_FCS:], "little")


def as_packet(octets: bytes) -> Pdu | None:
    starts = [(ETHERTYPES.get(octets[kind:kind + 2]), start) for kind, start in LINK_LAYERS]
    for version, start in [*starts, (4, 0)]:
        packet = octets[start:]
        if version == 4 and len(packet) >= 4 and packet[0] == 0x45:
            length = int.from_bytes(packet[2:4], "big")
        elif version == 6 and len(packet) >= 6 and packet[0] >> 4 == 6:
            length = 40 + int.from_bytes(packet[4:6], "big")
        else:
            continue
        if 20 < length <= len(packet) and (length == len(packet) or not opens_message(octets)):
            return Pdu(IP, packet[:length], proven=True)
        if start and length > len(packet) and not opens_message(octets):
            return Pdu(IP, packet, f"an IP packet that is cut short: it has {len(packet)} of its {length} octets")
    return None


def as_nas(octets: bytes) -> Pdu:
    if octets[0] & 0xF not in (GMM, SM):
        return Pdu("", octets, f"not a GMM message: it starts with {octets[0]:02x}, and one starts with 08")
    if len(octets) > 1 and octets[0] & 0xF == GMM and octets[1] not in GMM_TYPES:
        return Pdu("", octets, f"{octets[1]:02x} is not a GMM message type")
    return Pdu(NAS, octets)


def as_llc(octets: bytes) -> Pdu | None:
    for_gmm = LLC_GMM_HEADER.match(octets)
    if fcs_holds(octets):
        of_use = (for_gmm and len(octets) > LLC_HEADER + LLC_FCS) or octets[1] in LLC_XID  # an XID may give the IOV-UI
        return Pdu(LLC, octets, "" if of_use else f"an LLC frame on SAPI {octets[0] & 0xF} that carries no GMM", True)
    if not for_gmm:
        return None
    if octets[2] & CIPHERED and len(octets) > LLC_HEADER + LLC_FCS:
        return Pdu(LLC, octets)
    return Pdu(LLC, octets, "an LLC frame whose FCS does not hold, so it is cut short or mistyped; if the FCS was left "
                            f"off, leave off the first {LLC_HEADER} octets too")


def as_ranap(octets: bytes) -> Pdu | None:
    header = RANAP_HEADER.match(octets)
    is_whole = header and int.from_bytes(header[1], "big") & 0x3FFF == len(octets) - header.end()
    return Pdu(RANAP, octets, proven=True) if is_whole else None


def states_length(header: bytes, length: int) -> bool:
    """At its end, in either byte order, or as BSSGP does (TS 48.016 10.1.2)."""
    forms = [length.to_bytes(size, "little") for size in (1, 2, 4) if length < 256**size]
    return header.endswith((*forms, length.to_bytes(2, "big"), *[bytes([0x80 | length & 0x7F])] * (length < 0x80)))


def behind_header(octets: bytes) -> Pdu | None:
    """Under NS, BSSGP or a logger's own header, a checksum or a length shows where the rest starts."""
    for skipped in range(1, min(len(octets), LONGEST_HEADER)):
        rest = octets[skipped:]
        is_stated = opens_message(rest) and states_length(octets[:skipped], len(rest))
        found = as_ranap(rest) or (as_llc(rest) if LLC_GMM_HEADER.match(rest) else None)
        if found and (found.proven or is_stated):
            return found._replace(skipped=skipped)
        if is_stated:
            return Pdu(NAS, rest, skipped=skipped)
    return None


def recognise(octets: bytes) -> Pdu:
    if len(octets) > LONGEST:
        return Pdu("", octets, f"{len(octets)} octets are too many for one message")
    nas = as_nas(octets)
    found = as_packet(octets) or (nas if nas.dissector else as_ranap(octets) or as_llc(octets))
    return found if found and (found.proven or opens_message(octets)) else behind_header(octets) or found or nas


def as_pcap(pdus: list[Pdu]) -> bytes:
    """Exported PDUs, each for its dissector."""
    exported_pdu, dissector_name = 252, 12
    frames = [struct.pack(">HH8sI", dissector_name, 8, pdu.dissector.encode(), 0) + pdu.octets for pdu in pdus]
    return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 2 * LONGEST, exported_pdu) + b"".join(
        struct.pack("<IIII", 0, 0, len(frame), len(frame)) + frame for frame in frames)
