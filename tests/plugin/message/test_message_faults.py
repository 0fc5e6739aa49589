"""Findings within a message (clause 8)."""
import pytest
from builder import Bare, Capture, Gb, Handset, gmm
from builder.capture import EXPORTED_PDU
from builder.gb import llc
from harness import values

ACCEPT = gmm.accept().hex()
REQUEST = gmm.request(old_rai=gmm.RA1).hex()
STATUS = "32022000"


def sent(message, carrier=Gb):
    ms = Bare(Capture(EXPORTED_PDU)) if carrier is Bare else carrier(Capture())
    octets = bytes.fromhex(message)
    (ms.up if octets[1:2] in (b"\x08", b"\x0a") else ms.down)(octets)
    return ms.capture


@pytest.mark.parametrize("name, severity, faulty, near_miss", [
    ("mandatory_missing", "error", ACCEPT[:-2], ACCEPT),
    ("mandatory_missing", "error", "08080000f11000010109", REQUEST),
    ("mandatory_missing", "error", "08", "080a"),
    ("ie_length", "error", ACCEPT + "320120", ACCEPT + "3203200000"),
    ("ie_length", "error", ACCEPT + "320220", ACCEPT + STATUS),
    ("ie_length", "error", ACCEPT + "32", ACCEPT + "8c"),
    ("ie_length", "error", ACCEPT + "190102", ACCEPT + "19010203"),
    ("ie_length", "error", ACCEPT + "2304f4010203", ACCEPT + "230409101010"),
    ("ie_length", "error", ACCEPT + "4a0400f11000", ACCEPT + "4a0300f110"),
    ("ie_length", "error", ACCEPT + STATUS + "3404040111f2", ACCEPT + STATUS + "3404030111f2"),
    ("ie_length", "error", REQUEST + "4003000201", REQUEST + "4003000101"),
    ("ie_length", "warning", gmm.request(radio=gmm.RADIO[:4]).hex(), REQUEST),
    ("ie_unknown", "note", ACCEPT + "100100", ACCEPT),
    ("ie_unknown", "note", ACCEPT + "8d", ACCEPT + "8c"),
    ("ie_comprehension_required", "warning", ACCEPT + "0f0100", ACCEPT),
    ("ie_order", "warning", ACCEPT + STATUS + "1716", ACCEPT + "1716" + STATUS),
    ("ie_repeated", "error", ACCEPT + "17161716", ACCEPT + "1716"),
    ("reserved_value", "warning", gmm.request(4).hex(), gmm.request(3).hex()),
    ("reserved_value", "warning", gmm.accept(result=2).hex(), gmm.accept(result=4, standby=7).hex()),
    ("reserved_value", "warning", ACCEPT + "18050910101010", ACCEPT + "1805f4c0000001"),
    ("reserved_value", "note", REQUEST + "1103450000", REQUEST + "1103470000"),
    ("skip_indicator", "error", "180a", "080a"),
    ("skip_indicator", "error", "f80a", "080a"),
    ("npdu_invalid", "error", "080a2600", "080a26025120"),
    ("npdu_invalid", "error", "080a260451263470", "080a2603512634"),
    ("npdu_invalid", "error", "080a26024120", "080a2602f120"),
    ("npdu_invalid", "error", "080a26025121", "080a26025ff0"),
    ("npdu_invalid", "warning", "080a2603512534", "080a2603612534"),
    ("capability_inconsistent", "note",
     gmm.request(radio=gmm.bits(gmm.radio_entry(0, "100", True) + gmm.radio_entry(1, "100"))).hex(),
     gmm.request(radio=gmm.bits(gmm.radio_entry(3, "100", True) + gmm.radio_entry(1, "100"))).hex()),
])
def test_fault_and_near_miss(tshark, name, severity, faulty, near_miss):
    assert tshark.verdicts(sent(faulty)) == [(1, name, severity)]
    assert tshark.verdicts(sent(near_miss)) == []


@pytest.mark.parametrize("oddity", ["7f020102", "8f", "0100", "17161716", "2a00", "2a01011716", "26015f"])
def test_decoding_goes_on_after_an_oddity(tshark, oddity):
    (tree,), = tshark.trees(sent(ACCEPT + oddity + STATUS))
    assert values(tree, "pdp_status.nsapi5") == ["1"]


def test_a_cut_message_keeps_the_fields_before_the_cut(tshark):
    assert tshark.fields(sent(REQUEST[:16]), "update_type", ".old_rai.lac", "old_rai") == [["0", "1", ""]]


@pytest.mark.parametrize("message", [
    gmm.request(radio=gmm.bits(gmm.radio_entry(0, "100 1 1000000 1 0 0 0 1 0 1 00010 0 0")), capability=None, pdp=None),
    gmm.request(capability=b"\x24", pdp=None, signature=1, early="1716270000"),
    gmm.accept(signature=1, ptmsi=0xC0000001, npdu={5: 1}, ready=1),
    gmm.accept(t3302=0x2C, extra="8c"),
], ids=["R97 Request", "R98 Request", "R97 Accept", "R99 Accept"])
def test_old_releases_raise_nothing(tshark, message):
    assert tshark.verdicts(sent(message.hex())) == []


@pytest.mark.parametrize("tail, on_gb, in_log, bare", [
    ("00", "ie_length", "trailing_data", "trailing_data"),
    ("0000", "ie_comprehension_required", "trailing_data", "trailing_data"),
    ("7f30aa", "ie_length", "trailing_data", "trailing_data"),
    ("3801", "ie_length", "trailing_data", "ie_length"),
    ("7f0100", "ie_unknown", "ie_unknown", "ie_unknown"),
])
def test_a_broken_tail_is_the_senders_only_where_the_length_is_proven(tshark, tail, on_gb, in_log, bare):
    names = [[name for _, name, _ in tshark.verdicts(sent(ACCEPT + STATUS + tail, carrier))]
             for carrier in (Gb, Handset, Bare)]
    assert names == [[on_gb], [in_log], [bare]]


def test_stale_octets_that_parse_as_ies_are_trailing_data_too(tshark):
    findings = tshark.findings(sent(ACCEPT + STATUS + "f1" "b8" "1716" "7f30", Handset))
    assert [(name, text[:2]) for _, name, _, text in findings] == [("trailing_data", "6 ")]


def test_a_wrong_fcs_caps_every_finding(tshark):
    ms = Gb(Capture())
    ms.up_frame(llc(bytes.fromhex("080a2600"))[:-1] + b"\0")
    assert tshark.verdicts(ms.capture) == [(1, "npdu_invalid", "note"), (1, "llc_fcs_wrong", "note")]
