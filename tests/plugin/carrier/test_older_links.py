"""Frame Relay in tunnels, ATM, and point codes of other lengths, all with no preference set."""
import struct

import pytest
from builder import RA2, Capture, Core, Gb, Iu, gmm
from builder.capture import FRAME_RELAY, ethernet, ipv4
from builder.iu import m3ua

MTP3, SUN_ATM = 141, 123
SCCP_IN_M3UA = len(m3ua(0, 0, b""))
# For each standard: the routing label, and a called address with a point code and RANAP's subsystem.
STANDARDS = {
    "itu": (lambda to, source: (to | source << 14).to_bytes(4, "little"), b"\x43\xc8\x00\x8e"),
    "japan": (lambda to, source: struct.pack("<HHB", 0xF000 | to, 0xF000 | source, 0), b"\x43\xc8\xf0\x8e"),
    "chinese-itu": (lambda to, source: bytes([to, 0, 9, source, 0, 9, 0]), b"\x43\xc8\x00\x09\x8e"),
    "ansi": (lambda to, source: bytes([to, 0, 9, source, 0, 9, 0]), b"\xc3\x8e\xc8\x00\x09"),
}


class Narrowband(Iu):
    standard = "itu"

    def send(self, step, down, *ranap):
        label, called = STANDARDS[self.standard]
        whole = self.wrap(step, down, *ranap)
        sccp = whole[SCCP_IN_M3UA:8 + int.from_bytes(whole[10:12], "big")]
        if sccp[0] == 1:
            sccp = sccp[:6] + bytes([2 + len(called)]) + gmm.lv(called) + sccp[10:]
        message = b"\x83" + label(*(100, 200)[::1 if down else -1]) + sccp
        if self.capture.link == SUN_ATM:  # the signalling AAL, and a Sequenced Data PDU of SSCOP
            pad = -len(message) % 4
            message = b"\x06\x01\x00\x28" + message + bytes(pad) + bytes([pad << 6 | 8, 0, 0, len(self.capture.frames)])
        return self.capture.add(message)


def two_updates(link, standard):
    capture = Capture(link)
    one, other = (Narrowband(capture, number).move(RA2) for number in (1, 2))
    one.standard = other.standard = standard
    one.request()
    other.request()
    one.accept()
    other.reject(13)
    return capture


@pytest.mark.parametrize("standard", STANDARDS)
@pytest.mark.parametrize("link", [MTP3, SUN_ATM])
def test_iu_gives_the_records_that_it_does_with_the_preferences(tshark, link, standard):
    capture = two_updates(link, standard)
    told = tshark.records(capture, "-o", f"mtp3.standard:{standard}", "-o", "sscop.payload:SSCF-NNI")
    assert [record["outcome"] for record in told] == ["accepted", "rejected"]
    assert tshark.records(capture) == tshark.records(capture, "-2") == told


def test_links_of_two_standards_in_one_capture(tshark):
    capture = two_updates(MTP3, "ansi")
    Narrowband(capture, 3).move(RA2).update()
    assert tshark.outcomes(capture) == ["accepted", "rejected", "accepted"]
    assert tshark.column(capture, "mtp3.opc")[-1] in ("100", "200")


def test_what_is_no_sccp_is_left_to_wireshark(tshark, stock):
    capture = two_updates(MTP3, "ansi")
    damaged = capture.with_frames((time, data + b"\1") for time, data in capture.frames)
    assert tshark.column(damaged, "frame.protocols") == stock.column(damaged, "frame.protocols")


def in_gre(flags, options):
    return lambda capture, pdu: capture.add(ethernet(ipv4("192.0.2.7", "192.0.2.8", 47, flags + b"\x65\x59" + options + pdu)))


def in_e1_trace(capture, pdu):
    return capture.udp(("127.0.0.1", 13337), ("127.0.0.2", 4729), bytes([2, 4, 0x13, *bytes(9), 2, 0, 0, 0]) + pdu)


@pytest.mark.parametrize("wrap, sgsn", [(in_gre(b"\0\0", b""), "192.0.2.8"), (in_gre(b"\x20\0", bytes(4)), "192.0.2.8"),
                                        (in_e1_trace, None)], ids=["GRE", "GRE with a key", "E1 trace"])
def test_frame_relay_in_a_tunnel(tshark, wrap, sgsn):
    capture = Capture()
    for _, pdu in Gb(Capture(FRAME_RELAY)).move(RA2).update().capture.frames:
        wrap(capture, pdu)
    [record] = tshark.records(capture)
    assert (record["outcome"], record["ran_node"], record["sgsn"]) == ("accepted", "DLCI 16", sgsn)


def only(link, frame):
    capture = Capture(link)
    capture.add(frame)
    return capture


def only_gr():
    ms = Gb(Capture())
    Core(ms).update_location()
    return ms.capture


def only_a_reset():
    ms = Iu(Capture())
    ms.reset()
    return ms.capture


@pytest.mark.parametrize("capture, words", [
    (only(MTP3, b"\x85" + bytes(12)), "-o mtp3.standard:"), (only(FRAME_RELAY, b"\x04\x01\x7f\x7f"), "fr.encap"),
    (only(SUN_ATM, b"\x06\x01\x00\x28" + bytes(8) + b"\x08\0\0\0"), "sscop.payload"), (only_gr(), "--merge"),
    (only_a_reset(), "Iu-CS")], ids=["MTP3", "Frame Relay", "SSCOP", "Gr", "RANAP"])
def test_the_summary_names_the_layer_that_could_have_had_gmm(tshark, capture, words):
    assert words in tshark.report(capture, "summary").partition("No frame has a GMM message.\n")[2]
