"""Merged files are lined up by what both have seen, or by --offset."""
import re

import pytest
import samples
from builder import RA3, Capture, Gb
from builder.core import Core
from harness import command, json_lines


def is_core(frame):
    return frame[1][26] == 203


def write(folder, whole, core=lambda time: time, access=lambda time: time):
    """Each probe's clock is a function of the true time."""
    for name, clock, wanted in (("gb.pcap", access, False), ("core.pcap", core, True)):
        frames = [(clock(frame[0]) + 10**5, frame[1]) for frame in whole.frames if is_core(frame) == wanted]
        (folder / name).write_bytes(whole.with_frames(frames).pcap())
    (folder / "whole.pcap").write_bytes(whole.pcap())


def verdicts(folder, *arguments):
    result = command("report", "--json", *arguments, cwd=folder)
    assert result.returncode == 0
    return [(record["imsi"], record["outcome"], sorted(finding["name"] for finding in record["findings"]),
             [leg["leg"] for leg in record["legs"]], (record["root_cause"] or {}).get("text"))
            for record in json_lines(result.stdout)]


def merged(folder, *options):
    return verdicts(folder, "--merge", *options, "core.pcap", "gb.pcap")


def clock_lines(folder, *options):
    return re.findall("(?m)^Clock: (.*)", command("report", "--merge", *options, "core.pcap", "gb.pcap", cwd=folder).stdout)


def roamers(count, every):
    """The HLR refuses each third."""
    capture = Capture()
    for number in range(1, count + 1):
        ms = Gb(capture, number).move(RA3, after=every + number % 7)
        ms.request()
        Core(ms).transfer().update_location(**{} if number % 3 else {"error": 8})
        if number % 3:
            ms.accept()
        else:
            ms.reject(11)
    return capture


@pytest.mark.parametrize("offset, said", [(0, None), (-3, r"(2\.9|3\.0)\d s early"), (0.7, r"0\.[67]\d s late"),
                                          (30, r"(29\.9|30\.0)\d s late"), (3600, r"1 h 0 min 0\.0\d s late"),
                                          (-43200.5, r"12 h 0 min 0\.[45]\d s early")])
def test_an_offset_is_found(tmp_path, offset, said):
    write(tmp_path, samples.troubled_network(), lambda time: time + offset)
    assert merged(tmp_path) == verdicts(tmp_path, "whole.pcap")
    assert [bool(re.fullmatch(f"core.pcap is stamped {said}; corrected", line))
            for line in clock_lines(tmp_path)] == [True] * bool(said)


def test_a_drift_is_followed_for_a_day_and_a_half(tmp_path):
    write(tmp_path, roamers(36, 3600), lambda time: time * (1 + 100e-6) - 7200)
    assert merged(tmp_path) == verdicts(tmp_path, "whole.pcap")
    assert "gains 100 ppm" in clock_lines(tmp_path)[0]


@pytest.mark.parametrize("probe", ["core", "access"])
@pytest.mark.parametrize("step, way", [(-3600, "back"), (3600, "forward")])
def test_one_probe_steps(tmp_path, probe, step, way):
    whole = roamers(12, 20)
    write(tmp_path, whole, **{probe: lambda time: time + step * (time > 130)})
    assert merged(tmp_path) == verdicts(tmp_path, "whole.pcap")
    line, = clock_lines(tmp_path)
    assert re.match(f"{'core' if probe == 'core' else 'gb'}.pcap steps {way} by about (1 h 0|59) min", line)


def test_two_probes_on_one_link_are_not_counted_twice(tmp_path):
    whole = roamers(9, 20)
    write(tmp_path, whole, access=lambda time: time + 30 - 10**5)
    assert [verdict[:2] for verdict in verdicts(tmp_path, "--merge", "whole.pcap", "gb.pcap")] == [
        verdict[:2] for verdict in verdicts(tmp_path, "whole.pcap")]


def test_the_same_traffic_on_another_day_is_not_lined_up(tmp_path):
    whole = roamers(6, 20)
    (tmp_path / "core.pcap").write_bytes(whole.pcap())
    (tmp_path / "gb.pcap").write_bytes(whole.with_frames((time + 86400, data) for time, data in whole.frames).pcap())
    assert (len(merged(tmp_path)), clock_lines(tmp_path)) == (12, [])


@pytest.fixture
def one_refusal(tmp_path):
    """One IMSI on Gr, an hour off, may as well be another update's."""
    ms = samples.attached()
    ms.move(RA3).request()
    Core(ms).update_location(error=8)
    ms.reject(11)
    write(tmp_path, ms.capture, lambda time: time + 3600)
    return tmp_path


def test_files_that_do_not_line_up_are_not_called_a_missing_tap(one_refusal):
    result = command("explain", "--failed", "--merge", "core.pcap", "gb.pcap", cwd=one_refusal)
    assert "core.pcap does not line up" in result.stderr
    assert "The files do not line up" in " ".join(result.stdout.split()) and "missing" not in result.stdout
    assert "A tap is missing" in verdicts(one_refusal, "gb.pcap")[0][-1]


@pytest.mark.parametrize("offset", ["core.pcap=-3600", "gb.pcap=+3600.0"])
def test_an_offset_by_hand(one_refusal, offset):
    assert merged(one_refusal, "--offset", offset) == verdicts(one_refusal, "whole.pcap")
    assert clock_lines(one_refusal, "--offset", offset)[0].endswith("corrected as --offset says")


@pytest.mark.parametrize("options, complaint", [(["--offset", "core.pcap=1"], "needs --merge"),
                                                (["--merge", "--offset", "other.pcap=1"], "not among the files"),
                                                (["--merge", "--offset", "core.pcap=soon"], "a number of seconds")])
def test_a_wrong_offset(one_refusal, options, complaint):
    result = command("report", *options, "core.pcap", "gb.pcap", cwd=one_refusal)
    assert (result.returncode, complaint in result.stderr) == (2, True)


def test_an_extract_keeps_the_stamps_and_the_verdicts(tmp_path, stock):
    write(tmp_path, samples.troubled_network(), lambda time: time - 3600)
    result = command("extract", "--failed", "--merge", "-w", "out.pcapng", "core.pcap", "gb.pcap", cwd=tmp_path)
    failures = [verdict for verdict in verdicts(tmp_path, "whole.pcap") if verdict[1] != "accepted"]
    assert "otherwise" not in result.stderr and verdicts(tmp_path, "out.pcapng") == failures
    stamps = [set(stock.column(tmp_path / name, "frame.time_epoch")) for name in ("out.pcapng", "core.pcap", "gb.pcap")]
    assert stamps[0] <= stamps[1] | stamps[2] and stamps[0] & stamps[1]
