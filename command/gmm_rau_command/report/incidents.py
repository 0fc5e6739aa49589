"""The incidents command."""
import json
from argparse import Namespace

from ..outcome import CLEAN, complain, counted, file_as_value
from ..wireshark.reading import Reader
from .figures import Figure, Figures
from .pointers import explain_command

KEYS = "party", "node", "node_name", "place", "text", "start", "end", "failures", "subscribers", "procedure"


def as_record(incident: Figure, figures: Figures) -> Figure:
    path, frame = figures.locate(incident)
    return {**{key: incident[key] for key in KEYS}, "file": file_as_value(path), "frame": frame}


def as_text(incident: Figure, figures: Figures, arguments: Namespace) -> str:
    look = explain_command(figures, incident, arguments) if incident["failures"] else f"See {figures.example(incident)}"
    return "\n  ".join(filter(None, (f"{incident['times']}: {incident['party']}", incident["gist"], incident["cause"], look)))


def incidents(arguments: Namespace) -> int:
    with Reader(arguments) as reader:
        figures = Figures(reader)
    found = figures.values.get("incidents", [])
    for number, incident in enumerate(found):
        print(json.dumps(as_record(incident, figures), separators=(",", ":")) if arguments.json
              else "\n" * (number > 0) + as_text(incident, figures, arguments))
    if figures.values and not (found and arguments.json):
        complain(f"{counted(len(found), 'incident')} in {counted(figures.values['all']['attempts'], 'update')}"
                 + f". Times are in {figures.values['zone']}" * bool(found))
    return reader.status(CLEAN)
