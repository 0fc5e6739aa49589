"""A procedure's story in terms of the user's files, for the terminal and for the page."""
from typing import Any, NamedTuple

from ..files.captures import Capture
from ..outcome import printable
from ..records import Record, cause_text, with_name
from ..times import Zone

TYPES = {"ra": "normal", "combined_imsi_attach": "combined (IMSI attach)", "reserved": "reserved type of"}
ACCESSES = {"gb": " on Gb", "iu": " on Iu"}
NODES = {"ran_node": "RAN node", "sgsn": "SGSN"}


class Rung(NamedTuple):
    time: str
    frame: str
    sender: int
    receiver: int
    label: str
    is_sign: bool
    findings: list[dict[str, Any]]


class Ladder:
    def __init__(self, story: Record, capture: Capture, zone: Zone) -> None:
        self.story, self.capture, self.zone = story, capture, zone
        steps = story["steps"]
        self.nodes = list(dict.fromkeys(["MS", "SGSN", *(step[end] for step in steps for end in ("from", "to"))]))
        self.sources = capture.sources(sorted({*story["frames"], *(step["frame"] for step in steps)}))
        self.files = list(self.sources)
        self.here = self.files[0] if len(self.files) == 1 else None
        findings = [{**finding, "text": capture.renumber(finding["text"], self.here)} for finding in story["findings"]]
        last_in_frame = {step["frame"]: step for step in steps}
        self.rungs = [Rung("" if step["time"] is None else f"{step['time']:.3f}", self.frame_label(step["frame"]),
                           self.nodes.index(step["from"]), self.nodes.index(step["to"]),
                           step["name"] + f" ({step['gist']})" * bool(step["gist"]), step["sign"],
                           [each for each in findings if last_in_frame.get(each["frame"]) is step]) for step in steps]

    def frame_label(self, frame: int) -> str:
        """Where there are several files, each has a letter."""
        path, number = self.capture.locate(frame)
        return str(number) if self.here else f"{self.letter(path)}:{number}"

    def letter(self, path: str) -> str:
        return chr(ord("A") + self.files.index(path) % 26)

    def file_names(self) -> str:
        return printable(self.here) if self.here else ", ".join(f"{self.letter(path)} = {printable(path)}" for path in self.files)

    def title(self) -> str:
        story = self.story
        cause = f" #{story['cause']}" * (story["cause"] is not None)
        return f"Procedure {story['procedure']}: {story['outcome']}{cause}"

    def who(self) -> str:
        story = self.story
        return ", ".join([f"Subscriber {story['subscriber']}",
                          *(f"{key.upper()} {story[key]}" for key in ("imsi", "imei") if story[key])])

    def what(self) -> str:
        story = self.story
        kind = TYPES.get(story["update_type"], story["update_type"])
        area = with_name(story["cell_rai"], story["area_name"])
        parts = [f"A {kind} update" if kind else "An update", ACCESSES.get(story["access"], ""),
                 " from LTE" if story["from_lte"] else f" from {story['old_rai']}" * bool(story["old_rai"]),
                 f" in {area}, cell {with_name(str(story['cell_id']), story['cell_name'])}" * bool(story["cell_rai"]),
                 f", at {self.zone.shown(story['start'])} {self.zone.label()}"]
        return "".join(parts)

    def where(self) -> str:
        return ", ".join(f"{name} {with_name(self.story[key], self.story[key + '_name'])}"
                         for key, name in NODES.items() if self.story[key])

    def root_cause(self) -> str:
        cause = self.story["root_cause"]
        if not cause:
            return ""
        frames = ", ".join(map(self.frame_label, cause["frames"]))
        return f"{cause_text(cause)} (frame{'s' * (len(cause['frames']) > 1)} {frames})"

    def filters(self) -> list[tuple[str, str]]:
        """For each file, the display filter that shows these frames, with or without the plugin."""
        return [(printable(path), f"frame.number in {{{', '.join(map(str, frames))}}}") for path, frames in self.sources.items()]
