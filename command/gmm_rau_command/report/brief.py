"""The first screen of the summary."""
import shutil
import textwrap
from argparse import Namespace
from typing import Callable, NamedTuple

from ..outcome import counted
from ..wireshark.reading import Reader
from .figures import Figure, Figures
from .pointers import explain_command

LINES = 23  # the prompt takes the 24th
INDENT = " " * 8


class Section(NamedTuple):
    title: str
    groups: list[Figure]
    total: int
    tell: Callable[[Figure], list[str]]  # the lines of one, but for its command


def sections_of(values: Figure) -> list[Section]:
    incidents = sorted(values["incidents"], key=lambda incident: (incident["end"] is not None, -incident["failures"]))
    return [
        Section("Incidents", incidents, len(incidents),
                lambda group: [f"{group['failures']:6}  {group['party']}, {group['times']}", INDENT + group["gist"]]),
        Section("Top causes", values["root_causes"]["groups"], values["root_causes"]["count"],
                lambda group: [f"{group['times']:6}  {group['party']}: {group['name']}"]),
        Section("Errors", values["errors"]["groups"], values["errors"]["count"],
                lambda group: [f"{group['times']:6}  {group['name']}: {group['summary']}"]),
    ]


def head_of(values: Figure) -> list[str]:
    total = values["all"]
    if not total["attempts"]:
        return ["No routing area update (RAU) was found.", *values["hints"]]
    unjudged = total["outcomes"]["open"] + total["outcomes"]["ciphered"]
    parties = ", ".join(f"{group['name']} {group['times']}" for group in values["parties"]["groups"])
    return [f"{counted(total['attempts'], 'update')}, {total['failed']} failed, success {total['success']}, "
            f"{unjudged} not judged, {counted(values['error_count'], 'Error')}",
            f"{values['from']} to {values['to']} {values['zone']}", *values["hints"][:1],
            *[f"Failures by party: {parties}"] * bool(parties)]


def fitted(sections: list[Section], room: int, lines_of: Callable[[Section, Figure], list[str]], width: int) -> list[list[str]]:
    """The sections take turns, until the screen is full. A command is never cut, and so may take several lines."""
    shown: list[list[str]] = [[] for _ in sections]
    counts = [0] * len(sections)
    room -= len(sections)
    for turn in range(LINES):
        for index, section in enumerate(sections):
            lines = lines_of(section, section.groups[turn]) if counts[index] == turn < len(section.groups) else []
            height = sum(-(-len(line) // width) for line in lines)
            if lines and height <= room:
                shown[index] += lines
                counts[index] += 1
                room -= height
    return [[section.title + f" ({count} of {section.total})" * (count < section.total), *lines]
            for section, count, lines in zip(sections, counts, shown)]


def print_brief(reader: Reader, arguments: Namespace) -> None:
    def cut(line: str) -> str:
        return line if len(line) <= width else line[:width - 3] + "..."

    def lines_of(section: Section, group: Figure) -> list[str]:
        has_story = group.get("failures", True) and group.get("story", True)
        look = explain_command(figures, group, arguments) if has_story else f"See {figures.example(group)}"
        return [*map(cut, section.tell(group)), INDENT + look]

    figures = Figures(reader)
    width = max(shutil.get_terminal_size((120, 0)).columns, 60)
    if figures.values:
        head = [line for text in head_of(figures.values) for line in textwrap.wrap(text, width, max_lines=2, placeholder=" ...")]
        sections = [section for section in sections_of(figures.values) if section.groups]
        body = fitted(sections, LINES - len(head), lines_of, width)
        print(*head[:LINES], *(line for lines in body for line in lines), sep="\n")
