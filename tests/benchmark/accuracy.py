"""The plugin's verdicts against the truth of a simulation. It is no test: run scripts/accuracy."""
import argparse
import gc
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from harness import Tshark
from simulator import REPORT_OPTIONS, SETTINGS, Score, explain, read_report, simulate
from simulator.score import share


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--procedures", type=int, default=100_000, help="about this many for each setting")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--setting", choices=SETTINGS, help="only this one")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save each capture there")
    parser.add_argument("--explain", type=int, metavar="N", help="count the misses by kind, and tell the first N of each")
    return parser.parse_args()


def measure(name, arguments):
    """Prints a setting's table, and returns whether it meets its targets."""
    start = time.monotonic()
    run = simulate(SETTINGS[name], arguments.procedures, arguments.seed)
    capture = run.tap.pcap()
    seconds = time.monotonic() - start
    if arguments.keep:
        arguments.keep.mkdir(parents=True, exist_ok=True)
        (arguments.keep / f"{name}-{arguments.seed}.pcap").write_bytes(capture)
    with tempfile.TemporaryDirectory() as home:
        score = Score(run, read_report(Tshark(Path(home)).run(capture, *REPORT_OPTIONS)))

    print(f"{name} tap, seed {arguments.seed}: {len(score.procedures)} procedures in {len(run.tap.frames)} frames, "
          f"generated in {seconds:.0f} s")
    outcomes = Counter(procedure.outcome for procedure in score.procedures)
    print("  True outcomes:", ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()))
    parties = Counter(procedure.origin.party for procedure in score.procedures if procedure.origin)
    print("  Root causes that name the main party:", share(score.traced_to_main_party, len(score.failures)))
    print("  Root causes left unknown:", share(score.unknown, len(score.failures)))
    print("  True root causes:", ", ".join(f"{count} {party}" for party, count in parties.most_common()))
    print(f"  Reported as open: {score.open}; wrong outcome: {score.counts['outcome']}; "
          f"wrong subscriber: {score.counts['subscriber']}; faults planted: {len(run.planted)}")
    figures = score.figures(SETTINGS[name].targets)
    for title, value, target, met in figures:
        print(f"  {title:28} {value:>26}   target {target:12} {'met' if met else 'MISSED'}")
    if arguments.explain is not None:
        print(f"\n{explain(score, arguments.explain)}")
    print(flush=True)
    return all(met for *_, met in figures)


def main():
    arguments = parse_arguments()
    # A run keeps millions of events until its end, so collecting during it only costs time.
    gc.disable()
    met = []
    for name in [arguments.setting] if arguments.setting else SETTINGS:
        met.append(measure(name, arguments))
        gc.collect()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
