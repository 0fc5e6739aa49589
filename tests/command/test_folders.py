"""What is read in a folder, and what is said of the rest."""
import bz2
import gzip
import os
import shutil
from pathlib import Path

import samples
from harness import BUILD, CAPTURES, ROOT, UNPRIVILEGED, WINDOWS_ZIP, command, json_lines, native

MISSING = (CAPTURES / "npdu-missing.pcap").read_bytes()
NO_CAPTURES = {"shot.png": (ROOT / "docs/images/flow-graph.png").read_bytes(), "records.json": b'{"procedure": 0}\n',
               "a.pcap.md5": b"0" * 32 + b"  a.pcap\n", "dumpcap.pid": b"4711\n", "log.gz": gzip.compress(b"started\n" * 9),
               "key.pem": b"-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----\n", ".a.pcap.part": MISSING, "lock": b""}


def fill(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def report(folder, *arguments, **options):
    result = command("report", "--json", *arguments, cwd=folder, **options)
    return result.returncode, [record["file"] for record in json_lines(result.stdout)], result.stderr


def test_what_is_plainly_no_capture_is_counted(tmp_path):
    fill(tmp_path, {"a.pcap": MISSING, **NO_CAPTURES})
    (Path.touch if WINDOWS_ZIP else os.mkfifo)(tmp_path / "pipe")  # no folder of Windows holds a pipe
    result = command("report", ".", cwd=tmp_path)
    assert result.returncode == 0 and "==>" not in result.stdout and "1970" not in result.stdout
    assert "passed over 9 files" in result.stderr and len(result.stderr.splitlines()) == 1


def test_it_is_a_fault_to_name_one(tmp_path):
    fill(tmp_path, NO_CAPTURES)
    status, _, errors = report(tmp_path, "shot.png", "records.json", "-", input=NO_CAPTURES["shot.png"])
    assert status == 2 and errors.count("not a capture") == 3


def test_what_may_be_a_capture_is_not_passed_over(tmp_path):
    faulty = {"text.pcap3": b"No space left on device\n", "header": MISSING[:12], "packed": bz2.compress(MISSING)}
    fill(tmp_path, {"a.pcap": MISSING, **faulty})
    status, files, errors = report(tmp_path, ".")
    assert (status, files) == (2, [native("./a.pcap")])
    assert sorted(line.split(": ")[1][2:] for line in errors.splitlines()) == sorted(faulty)


def test_links_are_followed_once(tmp_path):
    fill(tmp_path, {"here/b.pcap": MISSING, "there/c.pcap": MISSING})
    for name, target in {"a-latest": "b.pcap", "again": ".", "linked": "../there", "twice": "../there"}.items():
        (tmp_path / "here" / name).symlink_to(target)
    assert report(tmp_path, "here")[:2] == (0, ["here/b.pcap", "here/linked/c.pcap"])


def test_what_cannot_be_read_is_named(tshark):
    folder = tshark.home / "locked"
    fill(folder, {"in/a.pcap": MISSING, "in/secret": MISSING, "in/closed/b.pcap": MISSING})
    for name in ("gmm-rau", "gmm_rau.so"):
        shutil.copy(BUILD / name, folder)
    (folder / "in/circle").symlink_to("circle")
    (folder / "in/unmounted").symlink_to("../absent")
    for name in ("secret", "closed"):
        (folder / "in" / name).chmod(0)
    status, files, errors = report(folder, "in", program=folder / "gmm-rau", env=tshark.environment, **UNPRIVILEGED)
    assert (status, files) == (2, ["in/a.pcap"])
    assert sorted(line.split(": ")[1] for line in errors.splitlines()) == ["in/circle", "in/closed", "in/secret", "in/unmounted"]


def test_a_compressed_file_of_the_last_round_is_no_twin(tmp_path):
    capture = samples.npdu_missing()
    later = capture.with_frames((time + 900, data) for time, data in capture.frames)
    fill(tmp_path, {"gb.pcap0": later.pcap(), "gb.pcap0.gz": gzip.compress(MISSING)})
    assert sorted(report(tmp_path, ".")[1]) == [native("./gb.pcap0"), native("./gb.pcap0.gz")]


def test_a_frame_that_quotes_another_counts_as_read(tmp_path):
    ms = samples.attached()
    ms.request()
    ms.bssgp_status()
    (tmp_path / "gb.pcap").write_bytes(ms.capture.pcap())
    assert command("report", tmp_path).returncode == 0
