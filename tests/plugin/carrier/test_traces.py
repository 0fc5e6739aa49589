"""In a vendor's trace, each session, context or port is an MS of its own."""
import gzip

import pytest
from builder import RA2, Capture
from builder.traces import BareNas, BareRanap, dct2000, k12, xml
from harness import command, json_lines

IMSIS = ["001010000000001", "001010000000002"]


def two_at_once(kind=BareRanap):
    """The answers come in the other order. The first MS owes a list."""
    capture = Capture()
    one, other = (kind(capture, number).move(RA2) for number in (1, 2))
    one.request()
    other.request()
    other.reject(13)
    one.accept(ptmsi=0xC0000102, npdu={5: 1})
    one.complete()
    return capture


def gist(records):
    return [(each["subscriber"], each["outcome"], [finding["name"] for finding in each["findings"]
                                                   if finding["severity"] != "note"]) for each in records]


APART = [(0, "accepted", ["npdu_missing"]), (1, "rejected", ["rejected"])]


@pytest.mark.parametrize("passes", [[], ["-2"]])
@pytest.mark.parametrize("make, imsis", [
    (xml, IMSIS),
    (lambda capture: gzip.compress(xml(capture)), IMSIS),
    (lambda capture: xml(capture, addresses=False), IMSIS),
    (lambda capture: xml(capture, lambda ms: f"<ue\n idValue = '{ms.imsi}' idType='imsi' ></ue>"), IMSIS),
    (lambda capture: xml(capture, lambda ms: f'<ue idType="IMEI" idValue="35000000000000{ms.number}"/>'), [None, None]),
    (lambda capture: xml(capture, lambda ms: ""), [None, None]),
], ids=["IMSI", "gzip", "no addresses", "other spelling", "IMEI", "no identity"])
def test_the_sessions_of_an_xml_trace(tshark, make, imsis, passes):
    records = tshark.records(make(two_at_once()), *passes)
    assert (gist(records), [each["imsi"] for each in records]) == (APART, imsis)


def test_a_ue_keeps_its_history_from_one_connection_to_the_next(tshark):
    ms = BareRanap(Capture()).attach().move(RA2)
    ms.request(signature=0x123456)
    ms.accept()
    assert tshark.blame(xml(ms.capture)) == {("signature_mismatch", "ms")}


def test_an_extract_keeps_the_sessions(tmp_path):
    (tmp_path / "trace.xml").write_bytes(xml(two_at_once()))
    result = command("extract", "--from", "2025-01-01", "-w", tmp_path / "part", tmp_path / "trace.xml")
    records = json_lines(command("report", "--json", tmp_path / "part").stdout)
    assert (result.returncode, gist(records), [each["imsi"] for each in records]) == (0, APART, IMSIS)


@pytest.mark.parametrize("kind, protocol", [(BareRanap, "ranap"), (BareNas, "gsm_a_dtap")])
def test_the_contexts_of_dct2000_and_the_ports_of_k12(tshark, kind, protocol):
    assert gist(tshark.records(dct2000(two_at_once(kind), protocol))) == APART
    assert gist(tshark.records(k12(two_at_once(kind), "iu.stk"), "-o", f'uat:k12_protos:"iu.stk","{protocol}"')) == APART


@pytest.mark.parametrize("trace, words", [(k12(two_at_once(), "iu.stk"), "K12 protocols"),
                                          (dct2000(two_at_once(), "ranap_r99"), "DCT2000 trace")], ids=["K12", "DCT2000"])
def test_the_summary_says_what_an_unread_trace_needs(tshark, trace, words):
    assert words in tshark.report(trace, "summary")
