"""The plugin's incidents against a simulation's outages. It is no test: run scripts/accuracy outages."""
import argparse
import gc
import sys
import tempfile
from pathlib import Path

from harness import command, json_lines
from simulator import simulate
from simulator.incident_score import LEAST_COST, TARGET, IncidentScore, outages_of
from simulator.score import share
from simulator.settings import CALM, STORMY

CALM_UPDATES_FOR_AN_INCIDENT = 100_000


def score_of(setting, procedures, seed):
    run = simulate(setting, procedures, seed)
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "run.pcap").write_bytes(run.tap.pcap())
        score = IncidentScore(list(outages_of(run)), json_lines(command("incidents", "--json", folder, check=True).stdout))
    for outage in score.missed:
        print("Missed:", outage)
    for incident in score.unplanted:
        print("Not planted:", incident["start"], incident["text"])
    return score


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--procedures", type=int, default=100_000, help="about this many, with outages and again without")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    gc.disable()
    stormy = score_of(STORMY, arguments.procedures, arguments.seed)
    print(f"Found, of the outages that cost {LEAST_COST} updates: {share(stormy.found, len(stormy.costly))}; target {TARGET:.0%}")
    gc.collect()
    false = len(score_of(CALM, arguments.procedures, arguments.seed).unplanted)
    allowed = arguments.procedures // CALM_UPDATES_FOR_AN_INCIDENT
    print(f"Incidents with no outage: {false}; target at most {allowed}")
    return 0 if stormy.meets_target and false <= allowed else 1


if __name__ == "__main__":
    sys.exit(main())
