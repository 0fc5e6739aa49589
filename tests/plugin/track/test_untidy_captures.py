"""Captures as they really come raise no false alarm, and give the same records."""
import gzip
import subprocess

import pytest
import samples
from builder import RA1, RA2, RA3, Capture, Gb, Handset, Iu, Iuh, Rai, Sua, gmm
from builder.capture import ethernet, ipv4
from builder.forms import FORMS
from builder.gb import element, llc, ns, uplink
from samples import attached


def clean(carrier):
    ms = attached(carrier).update()
    ms.move(RA3).request(pdp=[5])
    ms.down(gmm.authentication_request())
    ms.up(gmm.AUTHENTICATION_RESPONSE)
    ms.accept(ptmsi=0xC0000900, signature=9, npdu={5: 1})
    ms.complete(npdu={5: 2})
    ms.capture.wait(3300)
    ms.request(gmm.PERIODIC)
    ms.accept()
    return ms.capture


def lines(tshark, capture):
    return [line.split(": ")[1:3] for line in tshark.report(capture, "findings").splitlines()]


def alarms(tshark, capture):
    return [name for severity, name in lines(tshark, capture) if severity != "note"]


@pytest.mark.parametrize("carrier", [Gb, Iu, Handset])
def test_starting_or_ending_anywhere(tshark, carrier):
    capture = clean(carrier)
    for cut in range(1, len(capture.frames)):
        assert alarms(tshark, capture.with_frames(capture.frames[:cut])) == [], cut
        assert alarms(tshark, capture.with_frames(capture.frames[cut:])) == [], cut


@pytest.mark.parametrize("carrier", [Gb, Iu, Handset])
def test_losing_any_frame_raises_no_alarm(tshark, carrier):
    capture = clean(carrier)
    for number in range(1, len(capture.frames) + 1):
        assert alarms(tshark, capture.without(number)) == [], number


@pytest.mark.parametrize("carrier", [Gb, Iu, Sua, Iuh])
@pytest.mark.parametrize("sender", [1, 2])
def test_one_direction_only(tshark, carrier, sender):
    capture = clean(carrier)
    half = capture.with_frames(frame for frame in capture.frames if frame[1][29] == sender)
    half.idle(100)
    assert alarms(tshark, half) == []
    assert set(tshark.outcomes(half)) <= {"accepted", "open"}


def test_a_doubled_request_does_not_prove_that_no_answer_came(tshark):
    ms = Handset(Capture())
    ms.request()
    ms.repeat(0.6)
    ms.capture.idle(100)
    assert (alarms(tshark, ms.capture), tshark.outcomes(ms.capture)) == ([], ["open"])


def essentials(records):
    return [{key: value for key, value in record.items()
             if not key.endswith("_frame") and key not in ("frames", "findings", "root_cause", "sgsn", "ran_node")}
            for record in records]


@pytest.mark.parametrize("carrier", [Gb, Iu, Sua, Iuh, Handset])
@pytest.mark.parametrize("lag", [0.001, 0.3])
def test_two_taps(tshark, carrier, lag):
    capture = clean(carrier)
    merged = capture.with_frames(sorted(capture.frames + [(time + lag, data) for time, data in capture.frames]))
    options = ["-o", "sctp.tsn_analysis:FALSE"]
    assert essentials(tshark.records(merged, *options)) == essentials(tshark.records(capture))
    found = {name for _, name, _ in tshark.verdicts(merged, *options)}
    assert found == {"duplicate"} | {name for _, name, _ in tshark.verdicts(capture)}


def test_two_legs(tshark):
    capture = Capture()
    legs = [Iuh(capture).move(RA2), Sua(capture, rnc="198.51.100.7").move(RA2)]
    for ms in legs:
        ms.request()
    for _ in range(4):
        legs.reverse()
        legs[0].repeat()
        legs[1].repeat(0.001)
    assert [record["requests"] for record in tshark.records(capture)] == [5]


def test_a_retransmission_may_set_the_follow_on_request(tshark):
    ms = attached(Iu)
    ms.request()
    ms.last_request = ms.last_request[:2] + b"\x08" + ms.last_request[3:]
    ms.repeat()
    assert [record["requests"] for record in tshark.records(ms.capture)] == [2]


def test_two_log_layers_one_with_stale_octets_and_a_wrong_flag(tshark):
    ms = Handset(Capture())
    ms.up(gmm.request() + b"\x7f\xff" + bytes(range(248)))
    ms.down(gmm.request())
    assert tshark.verdicts(ms.capture) == [(1, "trailing_data", "note"), (2, "duplicate", "note")]


@pytest.mark.parametrize("carrier", [Gb, Handset, Iu])
def test_a_complete_logged_before_its_accept(tshark, carrier):
    ms = attached(carrier)
    ms.request()
    ms.accept(ptmsi=0xC0000102, npdu={5: 1})
    last = ms.complete()
    frames = ms.capture.frames
    frames[-2:] = frames[:-3:-1]
    ms.capture.idle(60)
    assert tshark.verdicts(ms.capture, above="note") == [(last - 1, "npdu_missing", "error")]
    assert [(record["complete_frame"], record["response_frame"]) for record in tshark.records(ms.capture)] == [(last - 1, last)]


def test_time_running_backwards(tshark):
    ms = attached()
    ms.capture.at(5000)
    ms.update()
    ms.capture.at(10)
    ms.capture.idle(-4000)
    ms.capture.at(5010)
    ms.request(gmm.PERIODIC)
    ms.capture.at(20)
    ms.accept()
    assert alarms(tshark, ms.capture) == []
    assert tshark.outcomes(ms.capture) == ["accepted"] * 2


def test_a_visit_to_lte(tshark):
    ms = attached(Handset)
    ms.request(old_rai=Rai("001", "01", 0x8001, 7), signature=0xABCDEF, capability=b"\x65\xe0\x04", extra="5802e060")
    ms.accept(rai=RA1)
    assert alarms(tshark, ms.capture) == []


def as_pcapng(capture):
    return subprocess.run(["editcap", "-F", "pcapng", "-", "-"], input=capture.pcap(), capture_output=True, check=True).stdout


@pytest.mark.parametrize("carrier", [Gb, Iu])
@pytest.mark.parametrize("form", [
    as_pcapng,
    lambda capture: gzip.compress(capture.pcap()),
    lambda capture: capture.pcap(nanoseconds=True),
    *FORMS.values(),
], ids=["pcapng", "gzip", "nanoseconds", *FORMS])
def test_file_forms(tshark, carrier, form):
    capture = clean(carrier)
    assert essentials(tshark.records(form(capture))) == essentials(tshark.records(capture))
    assert [value for value in tshark.column(form(capture), ".npdu.number", ["-2"]) if value] == ["1", "2"]


@pytest.mark.parametrize("carrier", [Gb, Iu, Handset])
def test_a_snap_length_is_never_a_violation(tshark, carrier):
    capture = clean(carrier)
    capture.idle(100)
    longest = max(len(data) for _, data in capture.frames)
    whole = tshark.column(capture, "msg_type")
    for snap in range(longest - 8, 58, -5):
        found = lines(tshark, capture.pcap(snap))
        assert {severity for severity, _ in found} <= {"note"}, snap
        assert ["note", "snapped"] in found or tshark.column(capture.pcap(snap), "msg_type") == whole, snap


def test_a_snapped_message_gives_its_first_fields(tshark):
    assert tshark.fields(samples.npdu_missing().pcap(80), "old_rai", ".expert.snapped")[3] == ["001-01-1-1", "1"]


def test_quoted_messages_are_not_new(tshark):
    ms = attached()
    ms.request()
    quoted = ms.capture.frames[-1][1][14:]
    ms.capture.wait(3)
    ms.capture.add(ethernet(ipv4(ms.sgsn[0], ms.bss[0], 1, b"\3\3" + bytes(6) + quoted)))
    pdu = uplink(ms.tlli, RA2, llc(ms.last_request))
    ms.send(b"\x41" + element(7, b"\x20") + element(0x15, pdu), True)
    ms.capture.udp(ms.sgsn, ms.bss, b"\x08" + element(0, b"\x0b") + element(2, ns(pdu)))
    assert tshark.frames(ms.capture, "gmm_rau.msg_type") == [4]
    assert [record["requests"] for record in tshark.records(ms.capture)] == [1]
