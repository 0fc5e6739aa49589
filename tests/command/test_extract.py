"""The extract command."""
import gzip
import re

import pytest
import samples
from builder import RA2, RA3, Capture, Core, Gb, Iu, blocks
from builder.forms import FORMS
from harness import CAPTURES, command, json_lines
from simulator import SETTINGS, simulate

TROUBLED = CAPTURES / "troubled-network.pcap"


@pytest.fixture
def extract(tmp_path):
    def run(capture, *selection):
        (tmp_path / "whole.pcap").write_bytes(capture.pcap())
        result = command("extract", *selection, "-w", "part.pcapng", "whole.pcap", cwd=tmp_path)
        assert result.returncode == 0 and re.fullmatch(".*not anonymised.*\n", result.stderr)
        return tmp_path / "part.pcapng"
    return run


def verdicts(tshark, capture):
    """By each procedure's start."""
    return {record["start"]: (record["imsi"], record["outcome"], (record["root_cause"] or {}).get("text"),
                              [(finding["name"], finding["severity"]) for finding in record["findings"]])
            for record in tshark.records(capture)}


def originals(stock, path):
    return [int(re.search(r"Frame (\d+) of", comments)[1]) for comments in stock.column(path, "frame.comment")]


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_the_verdicts_are_the_same(tshark, extract, name):
    capture = samples.SAMPLES[name]()
    assert verdicts(tshark, extract(capture, "-Y", "gmm_rau")) == verdicts(tshark, capture)


def test_each_failure_of_a_simulated_network(tshark, extract):
    capture = simulate(SETTINGS["perfect"], 300).tap
    failures = {start: verdict for start, verdict in verdicts(tshark, capture.pcap()).items() if verdict[2]}
    assert len(failures) > 20 and failures.items() <= verdicts(tshark, extract(capture, "--failed")).items()


def test_a_vendor_reads_the_findings_without_the_plugin(stock, extract):
    path = extract(samples.troubled_network(), "--procedure", 5)
    assert originals(stock, path) == list(range(60, 67))
    assert re.search(r"warning: rejected: .*4\.7\.5\.1\.4.*Root cause .* hlr: .*\(frames 1, 5, 6, 7\)",
                     stock.column(path, "frame.comment")[-1])


def test_the_earlier_frames_that_a_verdict_rests_on(tshark, stock, extract):
    ms = samples.attached()
    ms.update()
    other = Gb(ms.capture, 2).attach()
    gave = ms.move(RA3).request() + 1
    ms.accept(signature=0x123456)
    other.move(RA2).update()
    ms.move(RA2).request(signature=0xBAD)
    ms.accept()
    path = extract(ms.capture, "-Y", "gmm_rau.expert.signature_mismatch")
    frames = originals(stock, path)
    assert {record["imsi"] for record in tshark.records(path)} == {ms.imsi}
    assert re.search(rf"signature_mismatch: .*frame {frames.index(gave) + 1}\b", "".join(stock.column(path, "frame.comment")))
    assert ("signature_mismatch", "ms") in tshark.blame(path)


@pytest.mark.parametrize("form", ["fragments", "small fragments", "IPv6 fragments", "cooked"])
@pytest.mark.parametrize("carrier", [Gb, Iu])
def test_what_wireshark_needs_to_dissect_them(tshark, extract, carrier, form):
    capture = Capture()
    ms, other = carrier(capture, 1).attach(), carrier(capture, 2).attach()
    ms.move(RA3).request()
    other.move(RA2, after=1).update()
    Core(ms).transfer().update_location(error=8)
    ms.reject(11)
    capture = FORMS[form](capture)
    assert list(verdicts(tshark, extract(capture, "--failed")).items()) == list(verdicts(tshark, capture).items())[:1]


def test_a_timeout_needs_no_frame_of_anyone_else(tshark, stock, extract):
    ms = samples.attached()
    frame = ms.request()
    Gb(ms.capture, 2).move(RA2, after=40).update()
    path = extract(ms.capture, "--failed")
    assert tshark.outcomes(path) == ["no_response"] and max(originals(stock, path)) == frame


@pytest.mark.parametrize("cause, after", [(17, 15), (11, 5), (None, 5)])
def test_one_attempt_of_a_loop(tshark, stock, extract, cause, after):
    ms = samples.attached()
    for _ in range(200):
        ms.move(RA2, after=after).request()
        ms.reject(cause) if cause else ms.accept()
    path = extract(ms.capture, "--procedure", 100)
    start, verdict = list(verdicts(tshark, ms.capture).items())[100]
    imsi, *again = verdicts(tshark, path)[start]
    assert again == list(verdict[1:]) and len(originals(stock, path)) <= 60
    assert imsi == ms.imsi or not cause  # each Accept gives a new P-TMSI


def test_merged_files(tmp_path, stock):
    whole = samples.troubled_network()
    (tmp_path / "gb.pcap").write_bytes(whole.without(*range(61, 66)).pcap())
    (tmp_path / "core.pcap").write_bytes(whole.with_frames(whole.frames[60:65]).pcap())
    command("extract", "--merge", "--procedure", 5, "-w", "part", "gb.pcap", "core.pcap", cwd=tmp_path)
    assert re.findall(r"Frame (\d+) of (\w+)", "".join(stock.column(tmp_path / "part", "frame.comment"))) == [
        ("60", "gb"), *((str(frame), "core") for frame in range(1, 6)), ("61", "gb")]
    assert json_lines(command("report", "--json", tmp_path / "part").stdout)[0]["root_cause"]["party"] == "hlr"


def two_subscribers():
    capture = Capture()
    first, second = Gb(capture, 1).attach(), Gb(capture, 2).attach()
    first.move(RA2).request()
    second.move(RA2, after=1).update()
    first.reject(17)
    return capture


def in_two_sections(capture):
    first, second = capture.with_frames(capture.frames[:7]), capture.with_frames(capture.frames[7:])
    return blocks.section(first) + blocks.section(FORMS["cooked"](second), ">")


@pytest.mark.parametrize("form", [
    lambda capture: blocks.section(capture, before_each=b"".join(blocks.NO_PACKETS.values())),
    lambda capture: gzip.compress(blocks.section(capture, obsolete=True, before_each=blocks.NO_PACKETS["not to be copied"])),
    in_two_sections], ids=["other frames", "obsolete blocks", "two sections"])
def test_the_frames_are_those_that_wireshark_numbers_so(tmp_path, tshark, stock, form):
    (tmp_path / "whole").write_bytes(form(two_subscribers()))
    assert command("extract", "--failed", "-w", "part", "whole", cwd=tmp_path).returncode == 0
    payloads = stock.column(tmp_path / "whole", "udp.payload")
    part = tmp_path / "part"
    assert stock.column(part, "udp.payload") == [payloads[frame - 1] for frame in originals(stock, part)]
    assert tshark.outcomes(part) == ["rejected"]


def test_separate_captures_keep_their_subscribers_apart(tmp_path, tshark):
    for name in ("first.pcap", "second.pcap"):
        (tmp_path / name).write_bytes(TROUBLED.read_bytes())
    result = command("extract", "--procedure", 8, "-w", "part", "first.pcap", "second.pcap", cwd=tmp_path)
    assert "otherwise" not in result.stderr
    assert [(record["subscriber"], [finding["name"] for finding in record["findings"]])
            for record in tshark.records(tmp_path / "part")] == [(0, ["npdu_missing"]), (1, ["npdu_missing"])]


def test_a_verdict_that_another_capture_changes_is_named(tmp_path):
    """Only the first shows that Gr is tapped, so the second alone cannot tell why it is rejected."""
    ms = samples.attached()
    ms.request()
    ms.reject(17)
    (tmp_path / "untapped.pcap").write_bytes(ms.capture.pcap())
    result = command("extract", "--failed", "-w", tmp_path / "part", TROUBLED, tmp_path / "untapped.pcap")
    assert "untapped.pcap: procedure 0 is judged otherwise" in result.stderr


def test_an_extract_of_an_extract(tmp_path, stock, extract):
    command("extract", "--procedure", 1, "-w", tmp_path / "again", extract(samples.troubled_network(), "--failed"))
    assert re.findall(r"Root cause.*?\((frames.*?)\)", "".join(stock.column(tmp_path / "again", "frame.comment"))) == [
        "frames 1, 5, 6, 7"]
