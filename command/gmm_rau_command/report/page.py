"""The report as one HTML page. All its counts are the plugin's."""
import json
import pkgutil
import sys
from typing import Any

from .. import CannotRun, built
from ..files.captures import Capture, name_of
from ..outcome import counted, printable
from ..times import Zone
from ..wireshark.reading import Reader
from .ladder import Ladder

try:
    import jinja2

    from . import charts
except ImportError as error:
    raise CannotRun(f"--html needs the packages python3-jinja2 and python3-pygal ({error})") from error

PARTIES = {"ms": "Handset", "radio": "Radio", "ran": "BSS or RNC", "sgsn": "SGSN", "old_sgsn": "Old SGSN or MME",
           "hlr": "HLR or HSS", "vlr": "MSC/VLR", "gateway": "Gateway", "dns": "DNS", "scf": "gsmSCF", "unknown": "Unknown"}
MOST_FILES = 200


def resource(name: str) -> str:
    return (pkgutil.get_data(__package__, name) or b"").decode()


def render(figures: dict[str, Any], captures: list[Capture], zone: Zone) -> str:
    def capture_of(group: dict[str, Any]) -> Capture:
        return captures[int(group["capture"]) - 1]

    def example(group: dict[str, Any]) -> str:
        path, frame = capture_of(group).locate(group["frame"])
        return f"frame {frame}" + f" of {printable(path)}" * (len(paths) > 1)

    paths = [path for capture in captures for path in capture.paths]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True,
                                     loader=jinja2.FunctionLoader(resource))
    environment.filters.update(example=example, party=PARTIES.get, counted=lambda number, noun: counted(number, noun, ","),
                               ladder=lambda group: Ladder(group["story"], capture_of(group), zone),
                               number="{:,}".format)
    times = figures["response_times"]
    return environment.get_template("page.html").render(
        figures, version=built.VERSION, series=built.WIRESHARK_SERIES, file_count=len(paths),
        files=[printable(name_of(path)) for path in paths[:MOST_FILES]],
        missing=[printable(name) for capture in captures for name in capture.missing][:MOST_FILES],
        clocks=[line for capture in captures for line in capture.corrections][:MOST_FILES],
        time_chart=figures["intervals"] and charts.over_time(figures["intervals"]),
        response_chart=times and charts.response_times(times["bands"]))


def print_page(reader: Reader, zone: Zone) -> None:
    read = [(capture, line) for capture, lines in reader.each("tally", "alerts") for line in lines]
    for line in reader.add_up("figures", [tally for _, tally in read]) if read else []:
        page = render(json.loads(line), [capture for capture, _ in read], zone)
        sys.stdout.write(page.encode("ascii", "xmlcharrefreplace").decode() + "\n")  # whatever the locale
