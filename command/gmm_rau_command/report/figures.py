"""All that the plugin counts, for all the captures together."""
import json
from typing import Any

from ..files.captures import Capture
from ..outcome import printable
from ..wireshark.reading import Reader

Figure = dict[str, Any]


class Figures:
    def __init__(self, reader: Reader) -> None:
        read = [(capture, line) for capture, lines in reader.each("tally", "alerts") for line in lines]
        self.captures = [capture for capture, _ in read]
        self.paths = [path for capture in self.captures for path in capture.paths]
        lines = reader.add_up("figures", [tally for _, tally in read]) if read else []
        self.values: Figure = json.loads(lines[0]) if lines else {}  # empty if nothing could be read

    def capture_of(self, group: Figure) -> Capture:
        return self.captures[int(group["capture"]) - 1]

    def locate(self, group: Figure) -> tuple[str, int]:
        """Its example's file and frame."""
        return self.capture_of(group).locate(group["frame"])

    def example(self, group: Figure) -> str:
        path, frame = self.locate(group)
        return f"frame {frame}" + f" of {printable(path)}" * (len(self.paths) > 1)
