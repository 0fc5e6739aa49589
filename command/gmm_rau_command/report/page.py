"""The report as one HTML page. All its counts are the plugin's."""
import pkgutil
import sys

from .. import CannotRun, built
from ..files.captures import name_of
from ..outcome import counted, printable
from ..times import Zone
from ..wireshark.reading import Reader
from .figures import Figures
from .ladder import Ladder

try:
    import jinja2

    from . import charts
except ImportError as error:
    raise CannotRun("--html needs the Python packages Jinja2 and pygal, on Debian python3-jinja2 and python3-pygal "
                    f"({error})") from error

PARTIES = {"ms": "Handset", "radio": "Radio", "ran": "BSS or RNC", "sgsn": "SGSN", "old_sgsn": "Old SGSN or MME",
           "hlr": "HLR or HSS", "vlr": "MSC/VLR", "gateway": "Gateway", "dns": "DNS", "scf": "gsmSCF", "unknown": "Unknown"}
MOST_FILES = 200
MOST_INCIDENTS = 50


def resource(name: str) -> str:
    return (pkgutil.get_data(__package__, name) or b"").decode()


def render(counts: Figures, zone: Zone) -> str:
    figures, captures, paths = counts.values, counts.captures, counts.paths
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True,
                                     loader=jinja2.FunctionLoader(resource))
    environment.filters.update(example=counts.example, party=PARTIES.get, number="{:,}".format,
                               counted=lambda number, noun: counted(number, noun, ","),
                               ladder=lambda group: Ladder(group["story"], counts.capture_of(group), zone))
    times = figures["response_times"]
    worst = sorted(figures["incidents"], key=lambda incident: (incident["end"] is not None, -incident["failures"]))
    incidents = [{**incident, "number": number} for number, incident in enumerate(worst[:MOST_INCIDENTS], 1)]
    return environment.get_template("page.html").render(
        figures, worst_incidents=incidents, version=built.VERSION, series=built.WIRESHARK_SERIES, file_count=len(paths),
        files=[printable(name_of(path)) for path in paths[:MOST_FILES]],
        missing=[printable(name) for capture in captures for name in capture.missing][:MOST_FILES],
        clocks=[line for capture in captures for line in capture.corrections][:MOST_FILES],
        time_chart=figures["intervals"] and charts.over_time(figures["intervals"], incidents),
        response_chart=times and charts.response_times(times["bands"]))


def print_page(reader: Reader, zone: Zone) -> None:
    figures = Figures(reader)
    if figures.values:
        sys.stdout.write(render(figures, zone).encode("ascii", "xmlcharrefreplace").decode() + "\n")  # whatever the locale
