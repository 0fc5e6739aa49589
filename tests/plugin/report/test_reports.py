"""The -z reports say the same as each other, in one pass and in two."""
import collections
import csv
import io
import json
import re
import subprocess

import pytest
import samples
from builder import RA1, RA2, Bare, Capture, Gb, Handset, Iu, Iuh, Sua, gmm
from builder.capture import USER_0
from harness import CAPTURES, json_lines
from samples import attached

TROUBLED = CAPTURES / "troubled-network.pcap"
OUTCOMES = {"accepted": 11, "ra_only": 1, "rejected": 3, "no_response": 1}


def test_a_record(tshark):
    (record,) = tshark.records(CAPTURES / "npdu-missing.pcap")
    expected = {"procedure": 0, "subscriber": 0, "imsi": "001010000000001", "old_rai": "001-01-1-1", "rai": "001-01-1-2",
                "cause": None, "start": "2026-01-01T00:00:30.100000Z", "access": "gb", "update_type": "ra",
                "scope": "intra_sgsn", "outcome": "accepted", "requests": 1, "request_frame": 4, "response_frame": 5,
                "complete_frame": 6, "response_time": 0.05}
    assert {key: record[key] for key in expected} == expected
    (finding,) = record["findings"]
    assert (finding["name"], finding["severity"], finding["frame"], finding["side"]) == ("npdu_missing", "error", 6, "ms")
    assert "TS 24.008 9.4.16.1" in finding["text"]


def test_an_answer_without_its_request_is_a_procedure(tshark):
    ms = Gb(Capture())
    ms.reject(11)
    assert [(record["update_type"], record["requests"], record["request_frame"], record["response_time"], record["outcome"])
            for record in tshark.records(ms.capture)] == [(None, 0, None, None, "rejected")]


def test_csv_has_what_json_has(tshark):
    text = tshark.report(TROUBLED, "csv")
    rows = list(csv.DictReader(io.StringIO(text, newline=""), strict=True))
    records = tshark.records(TROUBLED)
    assert text.count("\n") == text.count("\r\n") == len(records) + 1
    for row, record in zip(rows, records):
        assert list(row) == list(record)
        for key, value in record.items():
            if key == "frames":
                assert row[key] == " | ".join(map(str, value))
            elif isinstance(value, list):
                assert all(str(member.get("text", member.get("leg"))) in row[key] for member in value)
            elif isinstance(value, dict):
                members = {**value, "frames": " ".join(map(str, value["frames"]))}
                assert row[key] == ", ".join(f"{name}={member}" for name, member in members.items() if member is not None)
            else:
                assert (row[key] or None if isinstance(value, str) else json.loads(row[key] or "null")) == value
    assert tshark.report(Capture(), "csv") == text[:text.index("\n") + 1]


def test_records_in_a_locale_with_a_decimal_comma(tshark):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tshark.home / "de_DE.UTF-8"], check=True)
    german = {"LOCPATH": str(tshark.home), "LC_ALL": "de_DE.UTF-8"}
    assert "100,00%" in tshark.run(TROUBLED, "-qz", "gmm_rau,tree", **german)
    for form in ("json", "csv"):
        assert tshark.run(TROUBLED, "-qz", f"gmm_rau,{form}", **german) == tshark.report(TROUBLED, form)


@pytest.mark.parametrize("passes", [[], ["-2"]])
def test_all_reports_agree(tshark, passes):
    records = tshark.records(TROUBLED, *passes)
    assert collections.Counter(record["outcome"] for record in records) == OUTCOMES
    assert [record["procedure"] for record in records] == list(range(16))
    assert re.search(r"all +16 +11 +1 +3 +1 +0 +0 +68\.8% \| +0 +0", tshark.report(TROUBLED, "summary", *passes))
    tree = tshark.report(TROUBLED, "tree", *passes)
    assert {name: int(count) for name, count in re.findall(r"^ (\w+) +(\d+)", tree.split("Procedures")[1].split("\nBy")[0]
                                                           .split("\nFind")[0], re.M)} == OUTCOMES
    assert re.search(r"^  no_response +1 ", tree, re.M)
    table = re.findall(r"^ *\d+ +([a-z_]+) +(\d+) +\S+ +(\S+)", tshark.report(TROUBLED, "srt", *passes), re.M)
    assert table == [("ra", "13", "0.300000"), ("combined", "1", "10.050000"), ("periodic", "1", "0.050000")]


def test_reports_take_a_display_filter(tshark):
    only = 'gmm_rau.imsi in {"001010000000009", "001010000000010"}'
    assert [record["outcome"] for record in json_lines(tshark.report(TROUBLED, f"json,{only}"))] == [
        "accepted"] * 4 + ["no_response"]
    assert "Procedures: 5," in tshark.report(TROUBLED, f"summary,{only}")
    assert len(tshark.report(TROUBLED, f"csv,{only}").splitlines()) == 6
    assert re.search(r"^Procedures +5 ", tshark.report(TROUBLED, f"tree,{only}"), re.M)
    assert re.search(r" ra +4 ", tshark.report(TROUBLED, f"srt,{only}"))
    assert tshark.run(TROUBLED, "-qz", f"flow,gmm_rau,any,{only}").count("RAU Request") == 9


def test_a_bad_filter_fails(tshark):
    result = tshark.call("-qr", tshark.stage(TROUBLED), "-z", "gmm_rau,json,no.such.field")
    assert result.returncode != 0 and b"no.such.field" in result.stderr


def test_the_summary_leads_with_what_is_wrong(tshark):
    summary = tshark.report(TROUBLED, "summary")
    due = ["gmm_rau.expert.npdu_missing", "3  #11 PLMN not allowed: ", "3  HLR: roaming not allowed", "4  001-01-2-3 ",
           "4  001-01-1-1 -> 001-01-2-3", "bounces between", "inter_sgsn", "median 0.050 s", "maximum 10.050 s"]
    places = [summary.index(text) for text in due]
    assert places == sorted(places) and len(summary.splitlines()) < 70
    for display_filter in re.findall(r"gmm_rau\.\S+(?: == \d+)?", summary):
        assert tshark.frames(TROUBLED, display_filter, ["-2"])


def test_percentiles(tshark):
    capture = Capture()
    for number in range(1, 41):
        ms = Gb(capture, number)
        ms.request()
        capture.wait(number / 10)
        ms.accept()
    assert "median 2.050 s, 95th percentile 3.800 s, maximum 4.000 s" in tshark.report(capture, "summary")


def test_open_and_ciphered_are_no_failures(tshark):
    capture = samples.ciphered()
    Gb(capture, 2).move(RA2).update()
    Gb(capture, 3).request()
    assert re.search(r"all +3 +1 +0 +0 +0 +0 +0 +100\.0% \| +1 +1", tshark.report(capture, "summary"))


def test_loops(tshark):
    assert "5  failures in a row: loops" in tshark.report(samples.conformance(16), "summary")
    ms = attached()
    for _ in range(3):
        ms.update(rai=RA1).move(RA2, after=1)
    assert "3  accepted updates for one move: loops" in tshark.report(ms.capture, "summary")


def test_the_hint_for_a_user_dlt_works(tshark):
    capture = Bare(Capture(USER_0)).move(RA2).update().capture
    summary = tshark.report(capture, "summary")
    assert "No routing area update" in summary
    assert tshark.outcomes(capture, "-o", re.search(r"-o '(.*)'", summary)[1]) == ["accepted"]


@pytest.mark.parametrize("carrier", [Iu, Sua, Iuh])
def test_the_hint_for_sctp_on_an_unknown_port_works(tshark, carrier):
    ms = carrier(Capture())
    ms.port, ms.protocol = 4567, 0
    capture = Gb(ms.move(RA2).update().capture, 2).update().capture
    option = re.search(r"add: -d (.*)", tshark.report(capture, "summary"))[1]
    assert tshark.outcomes(capture, "-d", option) == ["accepted"] * 2
    assert "SCTP" not in tshark.report(capture, "summary", "-d", option)


@pytest.mark.parametrize("block, hinted", [("080001" + "2b" * 20, True), ("080101" + "2b" * 21, True),
                                           ("080101" + "2b" * 20, False), ("40" + "2b" * 22, False)],
                         ids=["no TLLI", "no scheme", "data", "control"])
def test_the_summary_says_when_rlc_mac_blocks_are_not_read(tshark, block, hinted):
    ms = Handset(Capture())
    ms.gsmtap(1, 0x0D, True, bytes.fromhex(block))
    assert ("RLC/MAC blocks" in tshark.report(ms.capture, "summary")) == hinted


def test_the_info_column_says_the_gist(tshark):
    ms = Gb(Capture())
    ms.request(gmm.PERIODIC)
    ms.reject(11)
    request, reject = tshark.run(ms.capture).splitlines()
    assert request.endswith("Request (periodic)") and reject.endswith("Reject (#11 PLMN not allowed)")
