"""Which files are one ring, by the names that dumpcap and tcpdump give them. All families share one run."""
import re
import time

import pytest
from builder import Capture, blocks
from builder.capture import START
from harness import command


def by_time(pattern, starts, length=59, zone=0):
    return [(time.strftime(pattern, time.gmtime(START + zone + start)), start, start + length) for start in starts]


def dumpcap(*files):
    return [(f"gb_{number:05}_{name}.pcap", first, last)
            for number, start in files for name, first, last in by_time("%Y%m%d%H%M%S", [start])]


# The files with their first and last times, the number of files in each capture, and those that are missing.
CASES = {
    "two runs of dumpcap": (dumpcap((1, 0), (2, 60), (1, 130), (2, 190)), [2, 2], []),
    "a run whose first files are gone": (dumpcap((7, 0), (8, 60), (3, 7200)), [2, 1], []),
    "dumpcap's numbers wrap": (dumpcap((99998, 0), (0, 120), (1, 180)), [3], ["gb_99999_*.pcap"]),
    "dumpcap on a quiet link": (dumpcap((1, 0), (2, 7200)), [2], []),
    "by size, out of order": ([("gb.pcap", 0, 30), ("gb.pcap1", 29.999997, 60)], [2], []),
    "by size, on a quiet link": ([("gb.pcap", 0, 30), ("gb.pcap1", 900, 930)], [2], []),
    "by size, without the second": ([("gb.pcap", 0, 30), ("gb.pcap2", 900, 930)], [2], ["gb.pcap1"]),
    "by size, wrapped": ([("gb.pcap10", 0, 30), ("gb.pcap11", 31, 60), ("gb.pcap01", 90, 120)], [3], ["gb.pcap00"]),
    "by size, over an older run": ([("gb.pcap2", 0, 30), ("gb.pcap", 40, 60), ("gb.pcap1", 61, 90)], [1, 2], []),
    "two short probes": ([("gb1.pcap", 0, 0.5), ("gb2.pcap", 0.1, 0.6)], [1, 1], []),
    "by time": (by_time("gb-%H%M%S.pcap", [0, 62, 128, 190], 31), [4], []),
    "by time, out of order": (by_time("gb-%H%M%S.pcap", [0, 60, 120], 60.000003), [3], []),
    "by time, on a quiet link": (by_time("gb-%H%M%S.pcap", [0, 61, 198, 260], 50), [4], []),
    "by time, every two seconds": (by_time("gb-%H%M%S.pcap", [0, 2, 4, 7], 0), [4], []),
    "by time, over midnight": (by_time("gb-%F_%H-%M-%S.pcap", [-120, -60, 0, 120], zone=3600 * 24), [4],
                               ["gb-2026-01-02_00-01-00.pcap"]),
    "by time, in another zone": (by_time("%H%M%S_%d%m.pcap", [0, 300, 900], 299, zone=19800), [3], ["054000_0101.pcap"]),
    "by time, since 1970": ([(f"gb-{START + start}.pcap", start, start + 40) for start in (0, 61, 127)], [3], []),
    "by time, two runs": (by_time("gb-%H%M%S.pcap", [0, 60, 7200, 7260]), [2, 2], []),
    "by time and size": ([("gb-000000.pcap", 0, 30), ("gb-000000.pcap1", 31, 59), ("gb-000101.pcap", 61, 80),
                          ("gb-000101.pcap2", 100, 119), ("gb-000203.pcap", 123, 150)], [5], ["gb-000101.pcap1"]),
    "every other hour": (by_time("gb-%H.pcap", [0, 7200, 14400], 7199), [3], []),
    "a number as long as a time": ([("gb000001.pcap", 0, 30), ("gb000003.pcap", 60, 90)], [2], ["gb000002.pcap"]),
    "two probes by time": (by_time("gb1-%H%M%S.pcap", [0, 60, 120]) + by_time("gb2-%H%M%S.pcap", [1, 61, 121]), [3, 3], []),
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    top = tmp_path_factory.mktemp("rings")
    for case, (files, _, _) in CASES.items():
        (top / case).mkdir()
        for name, *times in files:
            capture = Capture()
            for second in times:
                capture.at(second)
                capture.udp(("192.0.2.200", 9), ("192.0.2.201", 9), b"idle")
            # A frame with no time must not hide the others'.
            (top / case / name).write_bytes(blocks.section(capture, before_each=blocks.NO_PACKETS["not to be copied"])
                                            if case == "by time" else capture.pcap())
    return command("report", *CASES, cwd=top)


def test_each_family(report):
    assert report.returncode == 0
    found = {case: ([1 + int(more or 0) for more in re.findall(rf"==> {case}[/\\]\S+(?: and (\d+) more)? <==", report.stdout)],
                    re.findall(rf"gmm-rau: {case}[/\\](\S+).* missing from the ring", report.stderr)) for case in CASES}
    assert {case: (sorted(sizes), missing) for case, (sizes, missing) in found.items()} == {
        case: (sorted(sizes), missing) for case, (_, sizes, missing) in CASES.items()}
