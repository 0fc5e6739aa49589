"""The watch command, and Ctrl-C on a stream."""
import contextlib
import fcntl
import json
import os
import select
import signal
import struct
import subprocess
import termios
import time

import pytest
import samples
from benchmark.traffic import one_subscriber, write_frames
from builder import RA2, Capture, Gb, blocks
from builder.capture import START
from builder.forms import FORMS
from harness import BUILD, CAPTURES, command, json_lines

PATIENCE = 120  # seconds, on a machine that is busy with other tests


@contextlib.contextmanager
def fed(capture, *arguments):
    """The command, once it has read the capture from a pipe that stays open."""
    with subprocess.Popen([BUILD / "gmm-rau", *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, bufsize=0, start_new_session=True) as process:
        try:
            process.stdin.write(capture)
            while process.poll() is None and fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4)) != bytes(4):
                time.sleep(0.1)
            yield process
        finally:
            process.kill()


def next_line(process):
    assert select.select([process.stdout], [], [], PATIENCE)[0]
    return process.stdout.readline().decode()


def interrupted(process):
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does
    return process.wait(PATIENCE), process.stdout.read().decode(), process.stderr.read().decode()


def as_erf(capture):
    """Each frame after the header of an ERF Ethernet record (Wireshark's erf_record.h)."""
    return capture.with_frames([(time, struct.pack("<Q", int((START + time) * 2**32))
                                 + struct.pack(">BBHHH2x", 2, 0, 18 + len(data), 0, len(data)) + data)
                                for time, data in capture.frames], link=197)


@pytest.mark.parametrize("form", [Capture.pcap, blocks.section, lambda capture: as_erf(capture).pcap(),
                                  lambda capture: blocks.section(as_erf(capture), ">")],
                         ids=["pcap", "pcapng", "ERF", "ERF in pcapng"])
def test_a_timeout_is_told_while_the_link_is_silent(form):
    ms = samples.attached()
    ms.request()
    for _ in range(4):
        frame = ms.repeat(after=1)
    with fed(form(ms.capture), "watch", "-o", "gmm_rau.t3330:1", "-") as process:
        line = next_line(process)
        status, summary, errors = interrupted(process)
    assert f"IMSI {ms.imsi} in 001-01-1-2: no_response: " in line
    assert (status, errors) == (0, "") and "Procedures: 1, failed: 1" in summary and f"(frame {frame})" in summary


def test_a_silence_takes_no_frame_numbers():
    capture = samples.npdu_missing()
    capture.idle(9.9)
    ms = Gb(capture, 2).move(RA2, after=60)
    frame = ms.request()
    ms.accept()
    capture.idle(30)
    before_silence = len(capture.with_frames(capture.frames[:frame - 1]).pcap())
    with fed(capture.pcap()[:before_silence], "watch", "--json", "-") as process:
        next_line(process)
        process.stdin.write(capture.pcap()[before_silence:])
        assert json.loads(next_line(process))["request_frame"] == frame


def test_an_interface_that_comes_after_a_tick():
    capture = samples.npdu_missing()
    capture.idle(9.9)
    first = blocks.section(capture)
    Gb(capture, 2).move(RA2, after=60).update()
    later = FORMS["cooked"](capture.with_frames(capture.frames[7:]))
    with fed(first, "watch", "--json", "-") as process:
        next_line(process)
        process.stdin.write(blocks.interface(later.link) + b"".join(blocks.packet(*frame, interface=1) for frame in later.frames))
        process.stdin.close()
        assert (json.loads(next_line(process))["outcome"], process.wait(PATIENCE)) == ("accepted", 0)


def test_json_keeps_the_summary_off_standard_output():
    capture = samples.npdu_missing()
    capture.idle(20)
    with fed(capture.pcap(), "watch", "--json", "-") as process:
        record = json.loads(next_line(process))
        status, rest, summary = interrupted(process)
    assert (record["complete_frame"], status, rest) == (6, 0, "") and "Errors: 1," in summary


def test_only_trouble_is_printed():
    lines = command("watch", "-", input=samples.troubled_network().pcap()).stdout.partition("\n\n")[0].splitlines()
    assert sorted(line.split(": ")[1] for line in lines) == ["error", "no_response", "ra_only #16", *["rejected #11"] * 3]


def test_the_records_are_those_of_report():
    capture = samples.troubled_network().pcap()
    assert sorted(json_lines(command("watch", "--json", "-", input=capture).stdout),
                  key=lambda record: record["procedure"]) == json_lines(command("report", "--json", "-", input=capture).stdout)


@pytest.mark.parametrize("action, due", [("report", "Procedures: 1,"), ("check", "error: npdu_missing")])
def test_ctrl_c_prints_what_has_come(action, due):
    capture = (CAPTURES / "npdu-missing.pcap").read_bytes()
    with fed(capture + capture[24:50], action, "-") as process:
        status, output, errors = interrupted(process)
    assert status == 130 and due in output and "cut" not in errors


def test_the_two_signals_of_timeout_are_one():
    with fed(samples.npdu_missing().pcap(), "watch", "-") as process:
        process.terminate()
        time.sleep(0.1)
        status, output, _ = interrupted(process)
    assert status == 0 and "Errors: 1," in output


@pytest.mark.parametrize("arguments, due", [([], "either -i"), (["-i", "no-such-port0"], "no-such-port0"),
                                            (["-i", "lo", "-f", "no such filter"], "lo: "), (["-"], "not a capture")])
def test_a_source_that_fails(arguments, due):
    result = command("watch", *arguments, input=b"This is no capture, and never was one.")
    assert result.returncode == 2 and due in result.stderr and (len(result.stderr.splitlines()), result.stdout) == (1, "")


def test_memory_stays_flat(tmp_path):
    def peak(procedures):
        with write_frames(tmp_path / "stream", one_subscriber(procedures)).open("rb") as stream:
            with subprocess.Popen([BUILD / "gmm-rau", "watch", "-"], stdin=stream, stdout=subprocess.DEVNULL) as process:
                return os.wait4(process.pid, 0)[2].ru_maxrss

    assert peak(100_000) < 1.2 * peak(10_000)
