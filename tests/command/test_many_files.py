"""Rings, folders, and the files of several probes."""
import gzip
import json
import re
import subprocess

import pytest
import samples
from builder import RA2, RA3, Capture, Gb, blocks
from harness import CAPTURES, command, json_lines, native

MISSING = CAPTURES / "npdu-missing.pcap"
TROUBLED = CAPTURES / "troubled-network.pcap"


def ring(folder, names):
    capture = samples.npdu_missing()
    for name, frames in zip(names, (capture.frames[:4], capture.frames[4:5], capture.frames[5:])):
        (folder / name).write_bytes(capture.with_frames(frames).pcap())
    return names[::-1]


@pytest.mark.parametrize("names", [[f"gb_0000{n}_2026010100000{n}.pcap" for n in (1, 2, 3)],
                                   ["gb.pcap", "gb.pcap1", "gb.pcap2"], ["gb.pcap9", "gb.pcap0", "gb.pcap1"]])
def test_a_ring_buffer_is_one_capture(tmp_path, names):
    result = command("check", *ring(tmp_path, names), cwd=tmp_path)
    assert (result.returncode, len(result.stderr.splitlines())) == (1, 1)
    assert result.stdout.startswith(f"{names[2]}:1: error: npdu_missing: ")


def test_a_cut_in_one_file_of_a_ring_loses_nothing_of_the_next(tmp_path):
    names = ring(tmp_path, ["gb1.pcap", "gb2.pcap", "gb3.pcap"])
    with open(tmp_path / "gb1.pcap", "ab") as first:
        first.write(MISSING.read_bytes()[24:50])
    result = command("check", *names, cwd=tmp_path)
    assert result.returncode == 2 and "gb3.pcap:1: error" in result.stdout and "gb1.pcap: the file is cut" in result.stderr


@pytest.mark.parametrize("flaw, due", [(lambda data: data[:-9], "is cut short"),
                                       (lambda data: data[:-4] + bytes(4), "is damaged")], ids=["cut", "damaged"])
def test_nor_does_a_flaw_in_pcapng(tmp_path, flaw, due):
    capture = samples.npdu_missing()
    (tmp_path / "gb.pcap").write_bytes(flaw(blocks.section(capture.with_frames(capture.frames[:5] + capture.frames[4:5]))))
    (tmp_path / "gb.pcap1").write_bytes(blocks.section(capture.with_frames(capture.frames[5:])))
    result = command("check", "gb.pcap", "gb.pcap1", cwd=tmp_path)
    assert result.returncode == 2 and "gb.pcap1:1: error" in result.stdout and f"gb.pcap: the file {due}" in result.stderr


def test_files_that_overlap_in_time_stay_apart(tmp_path):
    for name in ("probe1.pcap", "probe2.pcap"):
        (tmp_path / name).write_bytes(MISSING.read_bytes())
    result = command("check", "probe1.pcap", "probe2.pcap", cwd=tmp_path)
    assert [line.split(": ")[0] for line in result.stdout.splitlines()] == ["probe1.pcap:6", "probe2.pcap:6"]
    assert re.search("probe1.pcap and probe2.pcap overlap in time.*--merge", result.stderr)


def test_a_ring_may_be_compressed_in_part(tmp_path):
    ring(tmp_path, ["gb1.pcap.gz", "gb2.pcap", "gb3.pcap"])
    (tmp_path / "gb1.pcap.gz").write_bytes(gzip.compress((tmp_path / "gb1.pcap.gz").read_bytes()))
    record, = json_lines(command("report", "--json", ".", cwd=tmp_path).stdout)
    assert record["sources"] == [{"file": native("./gb1.pcap.gz"), "frames": [4]}, {"file": native("./gb2.pcap"), "frames": [1]},
                                 {"file": native("./gb3.pcap"), "frames": [1]}]


def test_check_numbers_each_frame_as_in_its_file(tmp_path):
    output = command("check", *ring(tmp_path, ["gb1.pcap", "gb2.pcap", "gb3.pcap"]), cwd=tmp_path).stdout
    assert re.match(r"gb3.pcap:1: .*The Complete in frame 1 has .* the Accept in frame 1 of gb2.pcap has", output)


def ring_with_a_hole(folder, names):
    """The first MS's answer is in the frames that are left out. The second really gets none."""
    capture = Capture()
    first, second = Gb(capture, 1).attach(), Gb(capture, 2).attach()
    cut = first.move(RA2).request()
    first.accept()
    resumed = capture.idle(20) - 1
    second.move(RA2, after=200).request()
    Gb(capture, 3).move(RA2, after=20).update()
    for name, frames in zip(names, (capture.frames[:cut], capture.frames[resumed:])):
        (folder / name).write_bytes(capture.with_frames(frames).pcap())
    result = command("report", "--json", *names, cwd=folder)
    return [record["outcome"] for record in json_lines(result.stdout)], result.stderr


@pytest.mark.parametrize("names, missing", [
    (["gb1.pcap", "gb3.pcap"], "gb2.pcap is missing"),
    (["gb_00007_20260101000000.pcap", "gb_00010_20260101000050.pcap"], "gb_00008_*.pcap to gb_00009_*.pcap are missing")])
def test_a_missing_file_is_named_and_excuses_what_it_hid(tmp_path, names, missing):
    outcomes, errors = ring_with_a_hole(tmp_path, names)
    assert outcomes == ["open", "no_response", "accepted"] and missing in errors


def test_a_whole_ring_excuses_nothing(tmp_path):
    assert ring_with_a_hole(tmp_path, ["gb1.pcap", "gb2.pcap"]) == (["no_response", "no_response", "accepted"], "")


@pytest.mark.parametrize("form", [[], ["--html"]])
def test_a_report_tells_of_a_missing_file(tmp_path, form):
    ring_with_a_hole(tmp_path, ["gb1.pcap", "gb3.pcap"])
    output = command("report", *form, ".", cwd=tmp_path).stdout
    assert re.search(r"Missing\W.*gb2.pcap", output)
    assert re.search(r"A file is missing for 20\S* s from 2026-01-01 00:00:30", output)


def test_an_empty_file_is_missing_too(tmp_path):
    (tmp_path / "gb2.pcap").touch()
    ring_with_a_hole(tmp_path, ["gb1.pcap", "gb3.pcap"])
    result = command("check", ".", cwd=tmp_path)
    assert "gb2.pcap is missing" in result.stderr and "gb1.pcap" not in result.stdout


def write_ticking(folder, names, starts, length):
    """Each file has a frame a second, on a link of its own."""
    for name, start in zip(names, starts):
        capture = Capture()
        for second in range(start, start + length):
            capture.at(second)
            capture.udp(("192.0.2.200", 9), ("192.0.2.201", 9), b"idle")
        (folder / name).write_bytes(capture.pcap())


@pytest.mark.parametrize("names, starts, missing", [
    (["gb0", "gb2", "gb3"], [0, 240, 360], ["gb1"]), (["gb-0958", "gb-0959", "gb-1000"], [0, 120, 240], []),
    (["gb-20260101-0000", "gb-20260101-0002", "gb-20260101-0003"], [0, 240, 360], ["gb-20260101-0001"]),
    (["gb-1250", "gb-1255", "gb-1300", "gb-1310"], [0, 120, 240, 480], ["gb-1305"]),
    (["gb-20260101-2359", "gb-20260102-0000"], [0, 120], [])])
def test_what_the_numbers_in_names_skip(tmp_path, names, starts, missing):
    write_ticking(tmp_path, names, starts, 120)
    result = command("report", *names, cwd=tmp_path)
    assert "==>" not in result.stdout and re.findall(r"(\S+) (?:is|are) missing", result.stderr) == missing


def test_a_missing_file_excuses_nothing_on_another_probe(tmp_path):
    ms = samples.attached()
    ms.request()
    for number in range(2, 8):
        Gb(ms.capture, number).move(RA2, after=5).update()
    (tmp_path / "gb.pcap").write_bytes(ms.capture.pcap())
    write_ticking(tmp_path, ["gn1.pcap", "gn3.pcap"], [0, 58], 29)
    result = command("check", "--merge", ".", cwd=tmp_path)
    assert "gn2.pcap is missing" in result.stderr and "warning: no_response" in result.stdout


def test_a_file_that_is_there_compressed_too_counts_once(tmp_path):
    (tmp_path / "gb.pcap").write_bytes(MISSING.read_bytes())
    (tmp_path / "gb.pcap.gz").write_bytes(gzip.compress(MISSING.read_bytes()))
    assert len(verdicts(tmp_path)) == 1


def verdicts(*arguments, **options):
    return [{key: value for key, value in record.items() if key not in ("file", "sources")}
            for record in json_lines(command("report", "--json", *arguments, **options).stdout)]


def write_probes(folder):
    """The access side as a ring, and the core network apart. Returns each file's frames."""
    whole = samples.troubled_network()
    core = [frame for frame in whole.frames if frame[1][26] == 203]
    access = [frame for frame in whole.frames if frame not in core]
    files = {"gb/gb1.pcap": access[:60], "gb/gb2.pcap": access[60:], "core/gn.pcap": core}
    for name, frames in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(whole.with_frames(frames).pcap(nanoseconds=frames is core))
    return {native(name): frames for name, frames in files.items()}


def test_merged_probes_give_the_verdicts_of_the_whole(tmp_path):
    write_probes(tmp_path)
    assert verdicts("--merge", "core", "gb", cwd=tmp_path) == verdicts(TROUBLED) != verdicts("core", "gb", cwd=tmp_path)


def test_sources_lead_to_the_frames(tmp_path, tshark):
    files, whole = write_probes(tmp_path), samples.troubled_network()
    records = json_lines(command("report", "--json", "--merge", "gb", "core", cwd=tmp_path).stdout)
    assert [sorted(files[source["file"]][frame - 1] for source in record["sources"] for frame in source["frames"])
            for record in records] == [[whole.frames[frame - 1] for frame in record["frames"]]
                                       for record in tshark.records(whole)]


def test_merging_goes_on_past_a_cut_file(tmp_path):
    write_probes(tmp_path)
    with open(tmp_path / "core/gn.pcap", "ab") as core:
        core.write(MISSING.read_bytes()[24:50])
    result = command("report", "--merge", "gb", "core", cwd=tmp_path)
    assert result.returncode == 2 and "gn.pcap: the file is cut" in result.stderr and "Procedures: 16, failed: 5" in result.stdout


def test_a_folder_ends_with_the_total(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/a.pcap").write_bytes(TROUBLED.read_bytes())
    ms = Gb(Capture()).move(RA3, after=9000)
    ms.request()
    ms.reject(13)
    (tmp_path / "b").write_bytes(ms.capture.pcap())
    result = command("report", ".", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert re.findall("==> (.*) <==", result.stdout) == [native("./b"), native("./deep/a.pcap"), "Total of 2 captures"]
    total = result.stdout.partition("Total of")[2]
    assert "Procedures: 17, failed: 6, success: 64.7%, subscribers: 13" in total
    assert re.search(r"5  001-01-2-3 +of 5 attempts", total) and re.search(r"#13 .*\(frame 2 of \.[/\\]b\)", total)


def test_many_captures_keep_their_order(tmp_path):
    names = [f"{letter}.pcap" for letter in "zayb"]
    for name in names:
        (tmp_path / name).write_bytes((TROUBLED if name < "c" else MISSING).read_bytes())
    output = command("report", "--json", *names, cwd=tmp_path).stdout
    assert [json.loads(line)["file"][0] for line in output.splitlines()] == [*"z", *"a" * 16, *"y", *"b" * 16]


@pytest.mark.parametrize("form", ["pcap", "pcapng"])
def test_small_captures_that_share_a_tshark_share_no_state(tmp_path, form):
    """A copy would be all repeats to Wireshark and to the tracker. A filter keeps each capture in a run of its own."""
    paths = [tmp_path / f"{name}-{copy}" for name in ("troubled-network", "npdu-missing", "hlr-outage") for copy in "ab"]
    for path in paths:
        subprocess.run(["editcap", "-F", form, CAPTURES / f"{path.name[:-2]}.pcap", path], check=True)
    for arguments in ["report", "--json"], ["report"]:
        shared, apart = (command(*arguments, *option, *paths) for option in ([], ["-Y", "frame"]))
        assert (shared.returncode, shared.stdout, shared.stderr) == (0, apart.stdout, apart.stderr)
    assert shared.stdout.count("==>") == len(paths) + 1


def test_a_small_capture_with_something_to_tell_is_named(tmp_path):
    (tmp_path / "wrong.keys").write_text("fedcba9876543210\n")
    result = command("check", "--keys", tmp_path / "wrong.keys", MISSING, CAPTURES / "ciphered-gea3.pcap")
    assert re.findall(r"([\w-]+).pcap: No key opened", result.stderr) == ["ciphered-gea3"]
