"""The gmm-rau command."""
import contextlib
import csv
import gzip
import io
import os
import pty
import re
import subprocess

import pytest
from builder import RA2, Capture, Gb
from harness import BUILD, CAPTURES, ROOT, SERIES, WINDOWS_ZIP, command, json_lines

MISSING = CAPTURES / "npdu-missing.pcap"


def test_help_version_and_manual():
    assert re.fullmatch(rf"gmm-rau \d+\.\d+\.\d+ \(for Wireshark {SERIES}\)\n", command("--version").stdout)
    manual = subprocess.run(["man", "--warnings", "-l", ROOT / "command/gmm-rau.1"], capture_output=True, text=True)
    assert manual.stderr == ""
    for action in ("report", "check", "explain", "extract", "watch", "decode"):
        assert set(re.findall(r"--[a-z-]+", command(action, "--help").stdout)) <= set(re.findall(r"--[a-z-]+", manual.stdout))
    assert command().returncode == 2


def test_report_reads_what_tshark_reads(tmp_path):
    spaced = tmp_path / "-a name.pcap.gz"
    spaced.write_bytes(gzip.compress(MISSING.read_bytes()))
    spaced.chmod(0o600)
    for result in (command("report", "--json", spaced), command("report", "--json", "-", input=spaced.read_bytes()),
                   command("report", "--json", "-", input=MISSING.read_bytes())):
        assert (result.returncode, result.stderr) == (0, "")
        assert [record["complete_frame"] for record in json_lines(result.stdout)] == [6]


def test_options_may_stand_between_the_files(tmp_path):
    names = ["a.pcap", "b.pcap", "--c.pcap"]
    for name in names:
        (tmp_path / name).write_bytes(MISSING.read_bytes())
    output = command("report", "a.pcap", "--json", "b.pcap", "-o", "gmm_rau.t3330:9", "--", "--c.pcap", cwd=tmp_path).stdout
    assert [record["file"] for record in json_lines(output)] == names
    assert "unrecognized arguments: --jason" in command("report", "a.pcap", "--jason", "b.pcap", cwd=tmp_path).stderr
    assert "argument 2 (frame 2): 080a" in command("decode", "080b0b00", "-W", "080a").stdout


def test_an_abbreviation_keeps_its_meaning():
    assert len(command("check", "--p", "gmm_rau.release:r15", "--pr=gmm_rau.t3330:9", MISSING).stdout.splitlines()) == 3
    assert command("report", "--h").stdout.startswith("usage: ")
    assert "ambiguous" in command("check", "--f", MISSING).stderr


def test_a_private_temporary_folder(tmp_path):
    assert command("check", MISSING, env={**os.environ, "TMPDIR": str(tmp_path)}).returncode == 1


def test_csv_has_one_header_and_no_formula(tmp_path):
    for name in ("=cmd.pcap", "b.pcap"):
        (tmp_path / name).write_bytes(MISSING.read_bytes())
    output = command("report", "--csv", "=cmd.pcap", "b.pcap", cwd=tmp_path).stdout
    assert [row["file"] for row in csv.DictReader(io.StringIO(output, newline=""))] == ["'=cmd.pcap", "b.pcap"]


def test_files_that_cannot_be_read(tmp_path):
    (tmp_path / "notes.txt").write_text("This is no capture, and never was one.\n")
    (tmp_path / "cut.pcap").write_bytes(MISSING.read_bytes() + MISSING.read_bytes()[24:50])
    (tmp_path / "folder").mkdir()
    result = command("check", "absent.pcap", "notes.txt", "folder", "cut.pcap", cwd=tmp_path)
    assert result.returncode == 2 and result.stdout.startswith("cut.pcap:6: error")
    assert [line[:36] for line in result.stderr.splitlines()] == [
        "gmm-rau: absent.pcap: No such file o", "gmm-rau: notes.txt: not a capture fi", "gmm-rau: folder: the folder holds no",
        "gmm-rau: cut.pcap: the file is cut s", "gmm-rau: 1 procedure judged, 0 ciphe"]


@pytest.mark.parametrize("options, due", [
    (["-o", "gmm_rau.release:r16"], "'r16' is not one of lenient, r99, r15"), (["-o", "gmm_rau.judge_timers:yes"], "TRUE, FALSE"),
    (["-o", "gmm_rau.t3330:long"], "gmm_rau.t3330:long"), (["-o", "gmm_rau.t3331:1"], "unknown preference"),
    (["-o", "gmm_rau.gaps:soon"], "FROM-TO"), (["-d", "udp.port==1,nothing"], '"nothing"'), (["-d", "udp.prt==1,ip"], "udp.prt"),
    (["-d", "nothing"], '"nothing"'), (["-Y", "gmm_rau.nothing"], "gmm_rau.nothing")])
def test_a_wrong_option_gets_one_line(options, due):
    result = command("report", "--json", *options, MISSING)
    assert result.returncode == 2 and due in result.stderr and len(result.stderr.splitlines()) == 1


def test_a_switch_takes_what_means_false():
    assert command("report", "-o", "gmm_rau.judge_timers:0", "-o", "gmm_rau.release:R15", MISSING).returncode == 0


@pytest.mark.parametrize("arguments", [["report"], ["report", "--json"], ["report", "--csv"], ["report", "--html"], ["check"],
                                       ["check", "--json"], ["explain", "--procedure", "0"]], ids=" ".join)
def test_a_file_name_cannot_steer_the_terminal(tmp_path, arguments):
    name = "red\x9b31m.pcap" if WINDOWS_ZIP else os.fsdecode(b"red\x1b[31m\xc2\x9b\xff.pcap")  # Windows allows no more
    (tmp_path / name).write_bytes(MISSING.read_bytes())
    result = command(*arguments, name, "absent\x1b[2J\n", cwd=tmp_path)
    assert "red" in result.stdout and "absent\\x1b[2J\\n: No such file" in result.stderr
    assert not re.search("[\x1b\x9b]", result.stdout + result.stderr)


def test_a_plugin_for_another_wireshark(tmp_path):
    source = "const char plugin_version[] = \"1\"; const int plugin_want_major = 3, plugin_want_minor = 6;"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "old.so"], input=source.encode(), check=True)
    for arguments in (["report", MISSING], ["decode", "080a"]):
        result = command(*arguments, env={**os.environ, "GMM_RAU_PLUGIN": str(tmp_path / "old.so")})
        assert result.returncode == 2 and "another Wireshark" in result.stderr and len(result.stderr.splitlines()) == 1


@pytest.mark.parametrize("arguments, frames", [(["report"], 600_000), (["extract", "-Y", "gmm_rau", "-w", "part"], 100_000)])
def test_a_long_run_shows_progress_on_a_terminal(tmp_path, arguments, frames):
    capture = Gb(Capture()).move(RA2).update().capture
    capture.idle(1)
    idle = capture.with_frames(capture.frames[-1:]).pcap()[24:]
    (tmp_path / "long.pcap").write_bytes(capture.pcap() + idle * frames)
    terminal, device = pty.openpty()
    shown = b""
    with subprocess.Popen([BUILD / "gmm-rau", *arguments, "long.pcap"], cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=device):
        os.close(device)
        with open(terminal, "rb", buffering=0) as screen, contextlib.suppress(OSError):  # which is how a terminal ends
            while data := screen.read(1000):
                shown += data
    figures = [int(figure) for figure in re.findall(rb"\rlong.pcap: (\d+)%", shown)]
    assert figures == sorted(figures) and figures[-1] == 100 and any(0 < figure < 99 for figure in figures)
