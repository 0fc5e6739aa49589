"""The incidents command, and the incidents in the summary and on its first screen."""
import os
import re
import shlex

import pytest
import samples
from builder import RA2, RA3, Capture, Core, Gb, gmm
from builder.core import sccp
from harness import CAPTURES, command, json_lines
from simulator import simulate
from simulator.incident_score import IncidentScore, outages_of
from simulator.settings import CALM, STORMY
from stories import give_up

OUTAGE = CAPTURES / "hlr-outage.pcap"


@pytest.fixture
def incidents(tmp_path):
    def of(capture, *options):
        (tmp_path / "capture.pcap").write_bytes(capture.pcap())
        result = command("incidents", "--json", *options, tmp_path / "capture.pcap")
        assert result.returncode == 0
        return json_lines(result.stdout)
    return of


def gist(incident):
    return incident["party"], incident["node"], incident["start"][11:19], incident["end"] and incident["end"][11:19]


def test_one_of_two_hlrs_is_silent(incidents):
    [incident] = incidents(samples.hlr_outage())
    assert gist(incident) == ("hlr", "203.0.113.20 PC 313", "00:12:10", "00:17:50")
    assert (incident["failures"], incident["subscribers"]) == (18, 18)
    assert "gets no answer from the HLR" in command("explain", "--procedure", incident["procedure"], OUTAGE).stdout


def test_an_outage_that_outlasts_the_capture_has_no_end(incidents):
    assert list(map(gist, incidents(samples.hlr_outage(1500, 9999)))) == [("hlr", "203.0.113.20 PC 313", "00:25:10", None)]


def test_two_outages_of_one_node_are_two(incidents):
    def answer(ms, time):
        ms.reject(22) if time // 200 in (2, 6) else ms.accept()

    assert list(map(gist, incidents(samples.steady_arrivals(answer)))) == [
        ("sgsn", "192.0.2.2", "00:06:40", "00:09:50"), ("sgsn", "192.0.2.2", "00:20:00", "00:23:10")]


def test_stray_failures_do_not_join_two_outages(incidents):
    def answer(ms, time):
        is_stray = ms.number % (6 if 2400 <= time < 3000 else 30) == 0
        ms.reject(22) if time // 200 in (11, 15) or is_stray else ms.accept()

    assert [gist(each)[2:] for each in incidents(samples.steady_arrivals(answer, 600))] == [
        ("00:36:40", "00:40:00"), ("00:50:00", "00:53:10")]


def test_an_update_that_is_served_at_a_retransmission_does_not_hide_the_silence_before(incidents):
    def answer(ms, time):
        if 600 <= time < 660 and ms.number % 5 == 0:
            give_up(ms)
            return
        for _ in range(-(-(665 - time) // 15) * (605 <= time < 660)):
            ms.repeat()
        ms.reject(22) if ms.number % 12 == 1 and not 600 <= time < 660 else ms.accept()

    [incident] = incidents(samples.steady_arrivals(answer, 1200, spacing=1))
    assert "00:10:00" <= gist(incident)[2] <= "00:10:10" and incident["failures"] >= 10


@pytest.mark.parametrize("every", [1, 3, 23])
def test_steady_refusals_are_no_incident(incidents, every):
    def answer(ms, _):
        is_refused = ms.number % every == 0
        Core(ms).update_location(error=8 * is_refused)
        ms.reject(11) if is_refused else ms.accept()

    assert incidents(samples.steady_arrivals(answer)) == []


@pytest.mark.parametrize("cause, found", [(22, [("sgsn", "192.0.2.2", "00:10:20", "00:18:00")]), (11, [])])
def test_a_new_cause_stands_out_where_more_of_a_steady_one_would_not(incidents, cause, found):
    def answer(ms, time):
        if ms.number % 5 < 2:
            ms.reject(11)
        else:
            ms.reject(cause) if 600 <= time < 1100 and ms.number % 5 < 4 else ms.accept()

    assert list(map(gist, incidents(samples.steady_arrivals(answer, 360)))) == found


def test_one_looping_handset_is_no_incident(incidents):
    def answer(ms, time):
        ms.accept()
        for _ in range(12 * (time == 900)):
            ms.move(RA3 if ms.cell == RA2 else RA2, after=0.5).request()
            ms.reject(22)

    assert incidents(samples.steady_arrivals(answer)) == []


def test_a_node_that_is_reported_down_needs_no_failures(incidents):
    def answer(ms, time):
        core = Core(ms)
        core.update_location()
        ms.accept()
        if time == 300:
            core.destination_state(sccp.DUNA)
            ms.capture.wait(7)
            core.destination_state(sccp.DAVA)

    [incident] = incidents(samples.steady_arrivals(answer, count=60))
    assert (incident["party"], incident["start"][11:19], incident["end"][11:19], incident["failures"]) == (
        "hlr", "00:05:00", "00:05:07", 0)
    assert "PC 303" in incident["node"]


@pytest.mark.parametrize("silent, start", [(0, "00:05:00"), (10, "00:03:20")])
def test_the_wave_after_a_restart_belongs_to_it_and_so_does_the_silence_before(incidents, silent, start):
    capture = Capture()
    mobiles = [Gb(capture, number).attach() for number in range(1, 61)]
    for ms in mobiles:
        ms.move(RA2, after=2).update()
    for number, ms in enumerate(mobiles[40:40 + silent]):
        ms.move(RA3)
        capture.at(200 + number)
        ms.request()
        give_up(ms)
    capture.frames.sort(key=lambda frame: frame[0])
    capture.at(300)
    mobiles[0].reset_bvc(bvci=0, down=True)
    for ms in mobiles[:30]:
        ms.move(RA3, after=20).request()
        ms.reject(10)
        ms.attach()
    capture.idle(3600)
    [incident] = incidents(capture)
    assert (incident["party"], incident["start"][11:19], incident["failures"]) == ("sgsn", start, 30 + silent)


def test_an_outage_spans_the_files_of_several_captures(tmp_path):
    whole = samples.hlr_outage()
    for name, is_first in ("north.pcap", True), ("south.pcap", False):
        (tmp_path / name).write_bytes(whole.with_frames(each for each in whole.frames if (each[0] < 899.9) == is_first).pcap())
    [incident] = json_lines(command("incidents", "--json", tmp_path).stdout)
    assert (gist(incident)[2:], incident["failures"]) == (("00:12:10", "00:17:50"), 18)


def test_the_summary_starts_with_the_incident_and_counts_by_party_and_node(tshark):
    summary = command("report", OUTAGE).stdout
    assert summary.index("Incidents") < summary.index("00:12:10 to 00:17:50") < summary.index("by root cause")
    assert re.search(r"by party\n +\d+ +hlr", summary)
    # Four of the seven roamers have that HLR too.
    assert re.search(r"by node behind the SGSN\n +22 +.*PC 313", summary)
    assert "00:12:10 to 00:17:50" in tshark.report(OUTAGE, "incidents")


@pytest.fixture(scope="module")
def stormy(tmp_path_factory):
    run, path = simulate(STORMY._replace(blackout_spacing=300), 20_000), tmp_path_factory.mktemp("stormy") / "stormy.pcap"
    path.write_bytes(run.tap.pcap())
    return list(outages_of(run)), path, json_lines(command("incidents", "--json", path).stdout)


def test_planted_outages_are_found(stormy):
    outages, _, found = stormy
    score = IncidentScore(outages, found)
    # Too few for a share in per cent, which `scripts/accuracy outages` measures.
    assert len(score.costly) >= 14 and len(score.missed) <= 1, list(map(str, score.missed))


@pytest.mark.parametrize("spoil", [{"node": "192.0.2.99", "place": ""}, {"party": "ms"}, {"start": "2026-01-01T00:00:00Z"}])
def test_the_scorer_of_incidents_can_fail(stormy, spoil):
    outages, _, found = stormy
    assert IncidentScore(outages, [{**incident, **spoil} for incident in found]).found == 0


def test_a_calm_network_has_no_incident(incidents):
    assert incidents(simulate(CALM, 8000).tap) == []


def test_the_first_screen_fits_and_its_commands_explain(stormy):
    lines = command("report", "--brief", stormy[1].name, cwd=stormy[1].parent, env={**os.environ, "COLUMNS": "80"}).stdout
    lines = lines.splitlines()
    assert sum(-(-len(line) // 80) for line in lines) <= 24
    assert [line.split(" (")[0] for line in lines if re.match("Incidents|Top causes", line)] == ["Incidents", "Top causes"]


def test_each_command_of_the_first_screen_explains_its_line(tmp_path):
    (tmp_path / "a b.pcap").write_bytes((CAPTURES / "troubled-network.pcap").read_bytes())
    brief = command("report", "--brief", "a b.pcap", cwd=tmp_path).stdout
    told = re.findall(r"^ +\d+  (\w+): .*\n +gmm-rau (.*)", brief, re.MULTILINE)
    assert {name for name, _ in told} == {"hlr", "vlr", "sgsn", "npdu_missing"}
    for name, words in told:
        assert f" {name}: " in command(*shlex.split(words), cwd=tmp_path).stdout


def test_a_capture_without_updates_has_no_incident():
    result = command("incidents", "-", input=Capture().pcap())
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize("last_seen, end", [(10, "00:20:00"), (400, "00:05:00")], ids=["before the restart", "since"])
def test_an_ms_that_was_away_during_a_restart_is_its_victim_however_late(incidents, last_seen, end):
    capture = Capture()
    ms = Gb(capture).attach()
    first = Gb(capture, 2).move(RA2, after=1)
    first.request()
    Core(first).transfer()
    first.accept()
    Core(ms).echo(1)
    capture.at(300)
    Core(ms).echo(2)
    ms.move(RA3)
    capture.at(last_seen)
    ms.update()
    ms.rai, ms.ptmsi = gmm.RA1, ms.ptmsi + 0x1000  # from the old SGSN, where the tap does not see it
    ms.move(RA2)
    capture.at(1200)
    ms.request()
    ms.identify()
    core = Core(ms)
    core.context_request()
    core.context_response(cause=194)
    ms.reject(9)
    capture.frames.sort(key=lambda frame: frame[0])
    assert [(each["party"], each["end"][11:19]) for each in incidents(capture)] == [("old_sgsn", end)]
