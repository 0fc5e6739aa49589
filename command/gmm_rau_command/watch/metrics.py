"""A stream's totals, as Prometheus's textfile collector reads them. No label has more values than the plugin has words."""
import itertools
import time
from typing import Iterable

from ..report.figures import Figure

Samples = Iterable[tuple[str, float]]


def family(name: str, kind: str, meaning: str, samples: Samples) -> str:
    return (f"# HELP gmm_rau_{name} {meaning}\n# TYPE gmm_rau_{name} {kind}\n"
            + "".join(f"gmm_rau_{name}{labels} {value}\n" for labels, value in samples))


def by_party(totals: Figure, key: str) -> Samples:
    return ((f'{{party="{party}"}}', counts[key]) for party, counts in totals["parties"].items())


def histogram(totals: Figure) -> Samples:
    within = itertools.accumulate(band["count"] for band in totals["bands"])
    return [*((f'_bucket{{le="{band["up_to"] or "+Inf"}"}}', count) for band, count in zip(totals["bands"], within)),
            ("_sum", totals["sum"]), ("_count", totals["answers"])]


def text_of(totals: Figure) -> str:
    return "".join([
        family("updates_total", "counter", "Routing area updates that are settled, by their outcome.",
               ((f'{{outcome="{outcome}"}}', count) for outcome, count in totals["outcomes"].items())),
        family("failures_total", "counter", "Failed updates, by the party of their root cause.", by_party(totals, "failures")),
        family("findings_total", "counter", "Findings, by their name and severity.",
               ((f'{{name="{name}",severity="{severity}"}}', count)
                for severity, counts in totals["findings"].items() for name, count in sorted(counts.items()))),
        family("incidents_total", "counter", "Incidents that have begun, by their party.", by_party(totals, "incidents")),
        family("open_incidents", "gauge", "Incidents that are going on, by their party.", by_party(totals, "open_incidents")),
        family("response_time_seconds", "histogram", "From the first Request to its answer.", histogram(totals)),
        family("last_write_timestamp_seconds", "gauge", "When this file was written.", [("", int(time.time()))]),
    ])
