"""Every command over every kind of input: the same verdict, or one line that says why not."""
import gzip
import re
import shutil
import subprocess

import pytest
from builder import RA2, Capture, Gb, blocks
from harness import BUILD, WINDOWS_ZIP, command, native

SELECTIONS = {"report": ["--json"], "check": [], "explain": ["--failed"], "extract": ["--failed", "-w", "-"], "watch": ["--json"]}
# In each command's output: the Reject's cause, with the file that it is in.
VERDICTS = {"report": r'"outcome":"rejected","cause":11,.*"file":"(.*?)","frames":\[.*\]',
            "check": r"(.*):\d: warning: rejected: Rejected, #11",
            "explain": r"Procedure \d+: rejected #11 \((?:.*, )?(.*)\)",
            "extract": r"(?s)warning: rejected: Rejected, #11.*?Frame \d of ([\w. -]*\w)"}
READERS = list(VERDICTS)
VERDICTS["watch"] = VERDICTS["report"]
# Wireshark 4.0 cannot read these back, and some of pcap's dialects not from a pipe.
UNREADABLE = {"commview-ncfx", "observer"}
DIALECTS = {"modpcap", "nokiapcap", "rh6_1pcap", "suse6_3pcap"}


def rejected(number):
    """A Request and its Reject, which need no other frame. Each start of tshark counts here."""
    ms = Gb(Capture(), number).move(RA2, after=number)
    ms.request()
    ms.reject(11)
    return ms.capture


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    top = tmp_path_factory.mktemp("inputs")
    for folder in ("formats", "ring"):
        (top / folder).mkdir()
    capture = rejected(1)
    (top / "file").write_bytes(capture.pcap())
    (top / "packed.gz").write_bytes(gzip.compress(blocks.section(capture)))
    for number, frame in enumerate(capture.frames):
        (top / f"ring/gb.pcap{number}").write_bytes(capture.with_frames([frame]).pcap())
    listed = subprocess.run(["editcap", "-F"], capture_output=True, text=True)
    for number, form in enumerate([*re.findall(r"(?m)^ +(\S+) - ", listed.stdout + listed.stderr), "zstd", "lz4"], 2):
        path = top / f"formats/{form}.{'x' * number}.cap"  # no two make a ring
        if form not in ("zstd", "lz4"):
            if subprocess.run(["editcap", "-F", form, "-", path], input=rejected(number).pcap(), capture_output=True).returncode:
                path.unlink(missing_ok=True)  # it does not take Ethernet
        elif shutil.which(form):
            path.write_bytes(subprocess.run([form], input=blocks.section(rejected(number)), capture_output=True).stdout)
    return top


def run(action, top, words):
    """The files with a verdict, the lines of error, and the status."""
    result = subprocess.run(["bash", "-c", f'"$0" "$@" {words}', BUILD / "gmm-rau", action, *SELECTIONS[action]], cwd=top,
                            input=(top / "file").read_bytes(), capture_output=True)
    found = [name.rpartition(native("/"))[2] for name in re.findall(VERDICTS[action], result.stdout.decode(errors="replace"))]
    errors = result.stderr.decode().partition("GPRS routing area updates")
    lines = [line for line in errors[0].splitlines() + re.findall("gmm-rau: .*", errors[2])
             if not re.search("overlap in time|judged, 0 ciphered|not anonymised", line)]
    return found, lines, result.returncode


def form_of(name):
    return name.partition(".")[0]


@pytest.mark.parametrize("action", READERS)
def test_a_file_a_ring_and_pipes(inputs, action):
    pipe = [] if WINDOWS_ZIP else ["7"]  # Windows has no /dev/fd
    found, errors, status = run(action, inputs, "file ring packed.gz -" + " /dev/fd/7 7< <(cat file)" * len(pipe))
    assert sorted(name.replace("standard input", "-") for name in found) == ["-", *pipe, "file", "gb.pcap1", "packed.gz"]
    assert (errors, status) == ([], 0)


@pytest.mark.parametrize("action, options", [("report", ""), *((action, "--merge") for action in READERS[1:])])
def test_a_folder_of_each_format(inputs, action, options):
    """The commands read a file by itself in one way, so that is done once."""
    found, errors, status = run(action, inputs, f"{options} formats")
    unread = [re.match(r"gmm-rau: formats.(.*?): ", line)[1] for line in errors]
    assert len(found) > 18 and sorted(found + unread) == sorted(path.name for path in inputs.glob("formats/*"))
    assert set(map(form_of, unread)) <= UNREADABLE and status == (2 if unread else 0)


def test_watch(inputs):
    for path in [*inputs.glob("formats/*"), inputs / "packed.gz"]:
        found, errors, status = run("watch", inputs, f"- < {path}")
        assert (found, errors, status) == (["-"], [], 0) or (
            (len(errors), status) == (1, 2) and form_of(path.name) in UNREADABLE | DIALECTS), path


def test_decode_takes_no_capture(inputs):
    """But for a trace in text, whose frames are in hex."""
    names = [str(path.relative_to(inputs)) for path in [*inputs.glob("formats/*"), inputs / "packed.gz", inputs / "ring"]]
    result = command("decode", *names, cwd=inputs)
    refused = re.findall(r"(?m)^gmm-rau: (\S+?)[:,]", result.stderr)
    assert result.returncode == 2 and len(refused) == len(result.stderr.splitlines())
    assert {form_of(name.removeprefix("formats/")) for name in names if refused.count(name) != 1} <= {"k12text", *UNREADABLE}
