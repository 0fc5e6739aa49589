"""What watch tells beside the failures: incidents, totals and metrics."""
import re
import subprocess

import pytest
import samples
from builder import Capture
from harness import CAPTURES, ROOT, command, json_lines
from test_watch import fed, interrupted, next_line

OUTAGE = CAPTURES / "hlr-outage.pcap"


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    path = tmp_path_factory.mktemp("metrics") / "rau.prom"
    return command("watch", "--json", "--every", "0.1", "--metrics", path, "-", input=OUTAGE.read_bytes()), path


def test_an_incident_begins_and_ends_beside_the_records(watched):
    result, _ = watched
    assert len(json_lines(result.stdout)) == 180
    begins, ends = re.findall(r"^Incident (.*)", result.stderr, re.MULTILINE)
    assert re.match(r"begins: hlr, 2026-01-01 00:12:10 until now.*PC 313", begins)
    assert re.match(r"ends: hlr, 2026-01-01 00:12:10 to 00:17:50 .*18 updates", ends)


def test_an_incident_of_hours_is_told_once():
    told = command("watch", "-", input=samples.hlr_outage(3000, 15000, count=600, spacing=31).pcap()).stdout
    assert re.findall(r"^Incident (\w+)", told, re.MULTILINE) == ["begins", "ends"]
    assert re.search(r"^Incident ends.* 194 updates of", told, re.MULTILINE)


def test_the_metrics_count_and_name_nobody(watched):
    text = watched[1].read_text()
    subprocess.run(["promtool", "check", "metrics"], input=text, text=True, check=True)
    values = dict(line.removeprefix("gmm_rau_").split() for line in text.splitlines() if line[0] != "#")
    # 18 meet the outage, and 7 are roamers.
    assert {'updates_total{outcome="accepted"}': "155", 'failures_total{party="hlr"}': "25", 'incidents_total{party="hlr"}': "1",
            'open_incidents{party="hlr"}': "0", 'response_time_seconds_bucket{le="5.0"}': "162",
            "response_time_seconds_count": "180"}.items() <= values.items()
    assert "00101" not in "".join(values) and [path.name for path in watched[1].parent.iterdir()] == ["rau.prom"]


def test_the_totals_come_on_a_silent_link():
    with fed(Capture().pcap(), "watch", "--every", "0.2", "-") as process:
        assert all("totals: 0 updates in 0.2 s" in next_line(process) for _ in range(2))
        assert interrupted(process)[0] == 0


@pytest.mark.parametrize("name, cause", [("notes.txt", "would be replaced"), ("none/rau.prom", "No such file")])
def test_metrics_that_cannot_be_kept_stop_the_start(tmp_path, name, cause):
    (tmp_path / "notes.txt").write_text("mine")
    result = command("watch", "--metrics", tmp_path / name, "-", input=OUTAGE.read_bytes())
    assert (result.returncode, (tmp_path / "notes.txt").read_text()) == (2, "mine") and cause in result.stderr


def test_the_recipes_rule_fires_while_an_incident_is_open(tmp_path):
    (tmp_path / "rules.yml").write_text(re.search(r"```yaml\n(.*?)```", (ROOT / "docs/recipes.md").read_text(), re.DOTALL)[1])
    (tmp_path / "test.yml").write_text("""
rule_files: [rules.yml]
tests:
- interval: 1m
  input_series: [{series: 'gmm_rau_open_incidents{party="hlr"}', values: 0x5 1x5 0x5}]
  promql_expr_test:
  - {expr: count(ALERTS), eval_time: 3m, exp_samples: []}
  - {expr: 'count(ALERTS{alertstate="firing",party="hlr"})', eval_time: 9m, exp_samples: [{value: 1}]}
  - {expr: count(ALERTS), eval_time: 15m, exp_samples: []}
""")
    subprocess.run(["promtool", "test", "rules", "test.yml"], cwd=tmp_path, check=True)
