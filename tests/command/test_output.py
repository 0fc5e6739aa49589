"""What extract may replace, and how."""
import bz2
import os
import subprocess

import pytest
from harness import BUILD, CAPTURES, WINDOWS_ZIP, command

MISSING = CAPTURES / "npdu-missing.pcap"
KEYS = (CAPTURES / "ciphered-gea3.keys").read_bytes()


def extract(folder, *arguments, **options):
    return command("extract", "--procedure", 0, *arguments, cwd=folder, **options)


@pytest.fixture(scope="module")
def part():
    return subprocess.run([BUILD / "gmm-rau", "extract", "--procedure=0", "-w", "-", MISSING], capture_output=True).stdout


def converted(form):
    return subprocess.run(["editcap", "-F", form, MISSING, "-"], capture_output=True, check=True).stdout


@pytest.mark.parametrize("content, arguments", [
    (lambda part: MISSING.read_bytes(), [MISSING]), (lambda part: converted("k12text"), [MISSING]),
    (lambda part: bz2.compress(MISSING.read_bytes()), [MISSING]), (lambda part: part + converted("pcapng"), [MISSING]),
    (lambda part: part, ["."]), (lambda part: part, ["hard"]), (lambda part: part, ["-"]),
    (lambda part: KEYS, ["--keys", "soft", MISSING]), (lambda part: KEYS, ["-o", "gmm_rau.key_file:old", MISSING]),
    (lambda part: KEYS, ["-C", "lab", MISSING])],
    ids=["capture", "as text", "packed", "added to", "in the folder", "linked", "standard input", "keys", "-o", "profile"])
def test_what_is_not_replaced(tmp_path, part, content, arguments):
    old = tmp_path / "old"
    old.write_bytes(before := content(part))
    (tmp_path / "soft").symlink_to("old")
    os.link(old, tmp_path / "hard")
    (tmp_path / ".wireshark/profiles/lab").mkdir(parents=True)
    (tmp_path / ".wireshark/profiles/lab/preferences").write_text(f"gmm_rau.key_file: {old}\n")
    with old.open("rb") as stream:
        result = extract(tmp_path, "-w", "soft", *arguments, stdin=stream,
                         env={**os.environ, "WIRESHARK_CONFIG_DIR": str(tmp_path / ".wireshark")})
    assert result.returncode == 2 and "--force" in result.stderr and old.read_bytes() == before


@pytest.mark.parametrize("content, options", [(lambda part: part, []), (lambda part: b"", []),
                                              (lambda part: MISSING.read_bytes(), ["--force"])],
                         ids=["extract", "empty", "forced"])
def test_what_is_replaced_keeps_its_link_and_its_rights(tmp_path, part, content, options):
    (tmp_path / "old").write_bytes(content(part).replace(b"npdu-missing", b"another-file"))
    (tmp_path / "old").chmod(0o640)
    (tmp_path / "soft").symlink_to("old")
    assert extract(tmp_path, "-w", "soft", *options, MISSING).returncode == 0
    assert (tmp_path / "old").read_bytes() == part
    assert WINDOWS_ZIP or (tmp_path / "old").stat().st_mode & 0o777 == 0o640  # Wine's ReplaceFile keeps no rights
    assert sorted(os.listdir(tmp_path)) == ["old", "soft"]


def test_an_empty_selection_writes_nothing(tmp_path, part):
    (tmp_path / "old").write_bytes(part)
    assert command("extract", "--failed", "-w", tmp_path / "old", MISSING).returncode == 1
    assert (tmp_path / "old").read_bytes() == part


def test_a_write_that_fails_leaves_the_old_file(tmp_path, part, tshark):
    """The limit lets the trial through, which lacks the extract's heading."""
    (tmp_path / "old").write_bytes(part)
    plugin, = tshark.home.glob("plugins/*/epan/*")  # which need not be copied
    result = command(f"--fsize={len(part) - 8}", BUILD / "gmm-rau", "extract", "--procedure=0", "-w", "old", MISSING,
                     program="prlimit", cwd=tmp_path, env={**os.environ, "GMM_RAU_PLUGIN": str(plugin)})
    assert (result.returncode, result.stderr) == (2, "gmm-rau: old: File too large\n")
    assert os.listdir(tmp_path) == ["old"] and (tmp_path / "old").read_bytes() == part


def test_a_pipe_stays_one(tmp_path, part):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        assert extract(tmp_path, "-w", "pipe", MISSING).returncode == 0
        assert pipe.read() == part and (tmp_path / "pipe").is_fifo()


@pytest.mark.parametrize("name, due", [("/dev/full", "No space"), (".", "Is a directory"),
                                       ("absent/part", "Path not found" if WINDOWS_ZIP else "No such file")])
def test_a_place_that_cannot_be_written(tmp_path, name, due):
    result = extract(tmp_path, "-w", name, MISSING)
    assert result.returncode == 2 and result.stderr.startswith(f"gmm-rau: {name}: {due}")
