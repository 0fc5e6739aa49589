"""What RRC and RR messages beside a Request say of its failure."""
import struct

import pytest
from builder import RA2, Capture, Handset, Rrc, emm, gmm
from stories import blamed

RRC, UM, ABIS = 0x0C, 1, 2
DL_DCCH, DL_CCCH, AGCH = 0, 2, 4
# TS 25.331 in unaligned PER, and TS 44.018. The first test has Wireshark name them.
MESSAGES = {
    "RRCConnectionReject": (RRC, DL_CCCH, False, gmm.bits("0 001 0 0 0 0000" + "0" * 80)),
    "RRCConnectionRelease": (RRC, DL_DCCH, False, gmm.bits("0 01111 0 0 0 0 00 000")),
    "Immediate Assignment Reject": (UM, AGCH, False, b"\x4d\x06\x3a\x00" + b"\x78\x00\x00\x05" * 4 + b"\x2b" * 3),
    "Immediate Assignment": (UM, AGCH, False, (b"\x2d\x06\x3f\x00\x0f\x03\x67" + bytes(5)).ljust(23, b"\x2b")),
    "GPRS Suspension Request": (ABIS, 0, True, b"\x06\x34\xc0\x00\x01\x00" + bytes(gmm.RA1) + b"\x00"),
}


def unanswered(*names):
    ms = Handset(Capture()).attach().move(RA2)
    ms.request()
    for name in names:
        ms.gsmtap(*MESSAGES[name])
    ms.capture.idle(100)
    return ms.capture


def test_wireshark_names_the_messages(stock):
    lines = stock.run(unanswered(*MESSAGES)).splitlines()[-len(MESSAGES) - 1:-1]
    assert all(name in line for name, line in zip(MESSAGES, lines))


@pytest.mark.parametrize("names, due, words", [
    ([], ("unknown", None), "A tap on Gb or Iu"),
    (["RRCConnectionReject"], ("ran", "shown"), "rejects the RRC connection"),
    (["RRCConnectionRelease"], ("unknown", None), "released before the answer"),
    (["Immediate Assignment Reject"], ("ran", "inferred"), "may never have had the Request"),
    (["Immediate Assignment Reject", "Immediate Assignment"], ("unknown", None), "A tap on Gb or Iu"),
    (["GPRS Suspension Request"], ("ms", "shown"), "suspended for a call"),
])
def test_the_cause_of_a_silence(tshark, names, due, words):
    [record] = tshark.records(unanswered(*names))
    assert blamed(record) == due and words in record["root_cause"]["text"]


def as_version_3(capture, kinds):
    """As SCAT writes it: a time, a channel number and an end mark, with no padding up to the length that it states."""
    copy = Capture()
    for time, frame in capture.frames:
        header, payload = frame[42:58], frame[58:]
        if header[2] in kinds:
            header = struct.pack(">BBHHHHH12xHH4xH", 3, 0, 9, kinds[header[2]], 0, 0, 12, 2, 4, 0xFFFE)
        copy.at(time)
        copy.udp(("127.0.0.1", 13337), ("127.0.0.100", 4729), header + payload)
    return copy


@pytest.mark.parametrize("kinds", [{0x12: 0x0404}, {0x12: 0x0404, ABIS: 0x0205}], ids=["LTE alone", "all"])
def test_version_3_tells_of_a_visit_to_lte(tshark, kinds):
    ms = Handset(Capture()).attach().move(RA2)
    ms.request()
    visit = ms.lte(emm.update_request())
    ms.capture.idle(100)
    assert tshark.records(as_version_3(ms.capture, kinds)) == tshark.records(ms.capture) != tshark.records(
        ms.capture.with_frames((time, bytes(60) if number == visit else data)
                               for number, (time, data) in enumerate(ms.capture.frames, 1)))


@pytest.mark.parametrize("names, outcomes", [(["RRCConnectionRelease"], ["aborted", "accepted"]), ([], ["accepted"])])
def test_a_request_after_a_release_is_a_new_attempt(tshark, names, outcomes):
    ms = Handset(Capture()).attach().move(RA2)
    ms.request()
    for name in names:
        ms.gsmtap(*MESSAGES[name])
    ms.repeat()
    ms.accept()
    assert tshark.outcomes(ms.capture) == outcomes


@pytest.mark.parametrize("copies, requests", [(1, 1), (2, 2)])
def test_a_request_that_waits_for_its_connection_is_sent_once(tshark, copies, requests):
    ms = Rrc(Capture()).move(RA2)
    message = gmm.request(ptmsi=0xC0000100)
    Handset.up(ms, message)
    for _ in range(copies):
        ms.capture.wait(4)
        ms.up(message)
    ms.accept()
    assert [record["requests"] for record in tshark.records(ms.capture)] == [requests]


def test_an_attach_that_waits_for_its_connection_is_read(tshark):
    ms = Rrc(Capture())
    message = gmm.attach_request(gmm.imsi(ms.imsi))
    Handset.up(ms, message)
    for _ in range(2):
        ms.capture.wait(4)
        ms.up(message)
    ms.attach_accept()
    ms.up(gmm.ATTACH_COMPLETE)
    ms.move(RA2).update()
    assert tshark.outcomes(ms.capture) == ["accepted"]
