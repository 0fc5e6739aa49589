"""Selecting by time and by frame. In hlr-outage.pcap, procedure N starts 10 (N + 1) seconds into 1 January 2026, UTC."""
import re

import pytest
import samples
from harness import CAPTURES, command, json_lines

OUTAGE = CAPTURES / "hlr-outage.pcap"


def selected(*words, files=(OUTAGE,)):
    result = command("report", "--json", *words, *files)
    assert result.returncode == 0, result.stderr
    return [record["procedure"] for record in json_lines(result.stdout)]


@pytest.mark.parametrize("words", [
    ("--from", "00:12", "--to", "0:12:20"),
    ("--from", "2026-01-01T00:12:00Z", "--to", "Jan 1, 2026 12:12:20 am"),
    ("--from", "1.1.2026 01:12", "--to", "01:12:20", "--tz", "europe/berlin"),
    ("--from", "31/12/2025 19:12", "--to", "20251231191220", "--tz", "-05:00"),
    ("--from", "1767226320", "--to", "05:42:20 +05:30"),
])
def test_times_as_people_type_them(words):
    assert selected(*words) == [71, 72, 73]


@pytest.mark.parametrize("words, cause", [
    (("--from", "01/02/2026"), "the day or the month may come first"),
    (("--from", "2026-10-25 02:30", "--tz", "Europe/Berlin"), "the clocks go back then in Europe/Berlin; add +0200 or +0100"),
    (("--from", "2026-03-29 02:30", "--tz", "Europe/Berlin"), "the clocks go forward"),
    (("--tz", "IST"), "the time zone IST is ambiguous"),
    (("--from", "noonish"), "no time that is understood"),
    (("--from", "00:20", "--to", "00:10"), "is later than"),
])
def test_a_doubtful_time_is_refused_with_its_cause(words, cause):
    result = command("report", *words, OUTAGE)
    assert (result.returncode, result.stdout) == (2, "") and cause in result.stderr


def test_a_time_of_day_that_the_capture_has_twice_is_ambiguous(tmp_path):
    (tmp_path / "long.pcap").write_bytes(samples.hlr_outage(count=3, spacing=86400).pcap())
    assert "on 2026-01-02 and on 2026-01-03" in command("report", "--from", "12:00", tmp_path / "long.pcap").stderr


def test_the_zone_changes_what_is_shown_and_not_the_records():
    zone = "--tz", "Asia/Kolkata"
    assert "05:42:10 to 05:47:50" in command("report", *zone, OUTAGE).stdout
    assert "05:42:10.000 Asia/Kolkata" in command("explain", "--procedure", "72", *zone, OUTAGE).stdout
    assert command("report", "--json", *zone, OUTAGE).stdout == command("report", "--json", OUTAGE).stdout


def test_report_and_check_take_the_selections_of_explain():
    assert selected("--failed", "--to", "00:08") == [22, 45]
    assert selected("--imsi", "001010000000005", "--imsi", "001010000000023", "--failed") == [22]
    assert {each["procedure"] for each in json_lines(command("check", "--json", "--procedure", "45", OUTAGE).stdout)} == {45}


@pytest.mark.parametrize("names, options", [(("gb.pcap", "gb.pcap1"), ()), (("north.pcap", "south.pcap"), ("--merge",))])
def test_a_frame_is_counted_in_its_own_file(tmp_path, names, options):
    whole, files = samples.hlr_outage(), [tmp_path / name for name in names]
    for path, is_first in zip(files, (True, False)):
        path.write_bytes(whole.with_frames(each for each in whole.frames if (each[0] < 599.9) == is_first).pcap())
    summary = command("report", *options, *files).stdout
    frame, name = re.search(r"gets no answer from the HLR.*frame (\d+) of (\S+?)\)", summary).groups()
    assert selected("--frame", f"{name}:{frame}", *options, files=files) == [72]
    assert selected("--frame", f"{names[1]}:1", "--frame", f"{names[0]}:1", *options, files=files) == [0, 59]
    assert "give FILE:N" in command("explain", "--frame", frame, *options, *files).stderr
