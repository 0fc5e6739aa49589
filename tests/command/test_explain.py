"""The explain command."""
import os
import re

import pytest
import samples
from builder import RA2, gmm
from harness import CAPTURES, command

TROUBLED = CAPTURES / "troubled-network.pcap"


def test_the_ladder():
    lines = command("explain", "--procedure", 5, TROUBLED, env={**os.environ, "COLUMNS": "120"}).stdout.splitlines()
    heading = next(line for line in lines if "time  frame" in line)
    nodes = {found.start(): found[0] for found in re.finditer("old SGSN|MS|SGSN|HLR", heading)}

    def ends(arrow):
        return (nodes[arrow.start() - 1], nodes[arrow.end()])[::-1 if "<" in arrow[0] else 1]

    assert [(*line.split()[:2], *ends(arrow)) for line in lines if (arrow := re.search("<-+|-+>", line))] == [
        ("0.000", "60", "MS", "SGSN"), ("0.050", "61", "SGSN", "old SGSN"), ("0.100", "62", "old SGSN", "SGSN"),
        ("0.150", "63", "SGSN", "old SGSN"), ("0.200", "64", "SGSN", "HLR"), ("0.250", "65", "HLR", "SGSN"),
        ("0.300", "66", "SGSN", "MS")]
    assert re.search(r"RAU Reject \(#11.*\n +! warning: rejected(.|\n)*Root cause: hlr: .* \[shown, 203.0.113.13 PC 303\]"
                     r".*\n.*\n +Next: .*forbid the PLMN",
                     "\n".join(lines))


def test_the_next_request_shows_a_lost_accept():
    ms = samples.attached()
    ms.request()
    ms.accept(heard=False, ptmsi=0xC0000102, signature=2)
    frame = ms.move(RA2, after=200).request(gmm.RA)
    output = command("explain", "--procedure", 0, "-", input=ms.capture.pcap()).stdout
    assert re.search(rf" {frame}  \|\.+>\|  Next Request(.|\n)*Next: +The MS has not had the answer", output)


@pytest.mark.parametrize("selection, due", [
    (["--failed"], [5, 6, 7, 9, 14]), (["--imsi", "001010000000001"], [0, 15]), (["--procedure", 2, "--procedure", 8], [2, 8]),
    (["-Y", "gmm_rau.expert.npdu_missing"], [8]), (["--failed", "-Y", "gtp"], [5, 6, 7]), (["--failed", "--procedure", 0], [])])
def test_selections(selection, due):
    result = command("explain", *selection, TROUBLED)
    assert list(map(int, re.findall(r"^Procedure (\d+)", result.stdout, re.MULTILINE))) == due
    assert result.returncode == (0 if due else 1)


def test_a_selection_is_needed():
    result = command("explain", TROUBLED)
    assert result.returncode == 2 and "--failed" in result.stderr
