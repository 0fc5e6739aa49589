"""Runs tshark with the plugin."""
import itertools
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Callable, Iterator

from .. import CannotRun, built, interrupts, system
from ..files import formats
from ..files.captures import Capture
from ..files.spans import frames_in
from ..outcome import complain, counted, reason_for
from ..progress import meter
from ..system import PLUGIN
from . import configuration, preferences
from .feed import Feed
from .messages import explain, wrong_option

PROGRESS = "gmm_rau progress: "
USERS_FILES = {"gmm_rau.key_file": "key file", "gmm_rau.names_file": "table of names"}
SHARE_OF_COPYING = 0.1
NAME_TABLES = {"manuf", "wka", "services", "enterprises.tsv"}
# The plugin's lines for the command, and Wireshark's about frames that the plugin reports.
CHATTER = re.compile(r"gmm_rau (alert|read): |resetting session|Dissector bug.*(max_tree_depth|RECURSION_DEPTH)")


def find_plugin() -> Path:
    here = Path(sys.argv[0]).resolve().parent
    places = [here / PLUGIN, here.parent / "lib/wireshark/plugins" / built.WIRESHARK_SERIES / "epan" / PLUGIN,
              Path(built.SYSTEM_PLUGIN_DIR, PLUGIN)]
    if os.environ.get("GMM_RAU_PLUGIN"):
        places = [Path(os.environ["GMM_RAU_PLUGIN"])]
    for place in places:
        if place.is_file():
            return place
    raise CannotRun("the plugin is not at " + " or ".join(map(str, places)))


def shortfalls(capture: Capture, errors: str, is_whole: bool) -> list[str]:
    """Whether the plugin has seen the frames that the files have. `is_whole`: nothing has said otherwise."""
    found = re.search(r"gmm_rau read: (\d+) (\d+) (\S+)", errors)
    if not found:
        return [f"{capture.name}: tshark ended before the plugin had reported"] * is_whole
    capture.frames_read, unseen = int(found[1]), int(found[2])
    if formats.NO_CAPTURE.fullmatch(found[3]) and formats.is_stream(capture.paths[0]):  # a file has been looked at before
        return [explain(capture.name, "isn't a capture file")]
    if unseen:
        return [f"{capture.name}: Wireshark has kept {unseen} of {counted(capture.frames_read, 'frame')} from the plugin"]
    if is_whole and capture.frames_read < sum(capture.frame_counts):
        return [f"{capture.name}: only {capture.frames_read} of {sum(capture.frame_counts)} frames could be read"]
    return []


class Tshark:
    """A private home that holds the plugin, and copies of the user's keys, names and configuration."""

    def __init__(self, settings: list[str], profile: str | None = None, runs_long: bool = False) -> None:
        """`runs_long`: its memory matters more than its speed."""
        program = system.program("tshark")
        self.plugin = find_plugin()
        self.home = system.workspace()
        self.command = [program, "-n"]
        self.environment = {**os.environ, **({} if runs_long else system.quick_allocation()),
                            "WIRESHARK_PLUGIN_DIR": str(self.home / "plugins"),
                            "WIRESHARK_CONFIG_DIR": str(self.home / "configuration"),
                            **dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "TMPDIR", "TEMP", "TMP"), str(self.home))}
        self.names: dict[str, str] = {}
        self.mention: Callable[[str], None] = complain
        tables = configuration.tables_in(configuration.folder_of(profile, program))
        configuration.copy_tables(tables, self.home / "configuration")
        self.place_plugin()
        named: dict[str, list[str]] = {name: [] for name in USERS_FILES}
        for preference in settings:
            preferences.check(preference)
            name, _, value = preference.partition(":")
            if name.strip() in named:
                named[name.strip()].append(value.strip())
            else:
                self.command += ["-o", preference]
        self.settings_files = list(map(str, tables))
        for name, kind in USERS_FILES.items():
            paths = [path for path in named[name] + configuration.values_in(self.home / "configuration", name) if path]
            self.settings_files += paths
            self.command += ["-o", f"{name}:{self.copy_in(paths[0], kind)}"] if paths else []
        self.identity = system.hand_to_child(self.home)
        if built.WIRESHARK_SERIES == "4.0":
            self.leave_out_names(runs_long)

    def place_plugin(self) -> None:
        for folder in system.plugin_folders(self.home / "plugins", self.home / "configuration", built.WIRESHARK_SERIES):
            folder.mkdir(parents=True)
            system.link_or_copy(self.plugin, folder / PLUGIN)

    def leave_out_names(self, at_any_cost: bool) -> None:
        """Wireshark 4.0 reads its tables of names for each session, and never frees the last."""
        if folder := system.data_folder_beside(self.command[0]) or (
                configuration.global_folder(self.command[0]) if at_any_cost else None):
            self.command[0], variables = system.without_data_files(self.command[0], folder, NAME_TABLES, self.home / "data")
            self.environment.update(variables)

    def copy_in(self, path: str, kind: str) -> Path:
        copy = self.home / kind.replace(" ", "-")
        try:
            content = Path(path).read_bytes()
        except OSError as error:
            raise CannotRun(f"{kind} {path}: {error.strerror}") from error
        copy.write_bytes(content)
        self.names[str(copy)] = path
        return copy

    def why_not_loaded(self, errors: str) -> str:
        version = system.output_of(self.command[0], "--version")[0]
        series = re.search(r"\d+\.\d+", version)
        if series and series[0] != built.WIRESHARK_SERIES:
            return (f"the plugin was built for Wireshark {built.WIRESHARK_SERIES}, and tshark is {series[0]}; "
                    "build it again")
        reason = re.search(r"^.*(plugin|gmm_rau\.(so|dll)).*", errors, re.MULTILINE | re.IGNORECASE)
        return (f"tshark did not load the plugin {self.plugin}; if it was built for another Wireshark, build it again"
                + (f" ({reason[0].strip()})" if reason else ""))

    def judge_errors(self, capture: Capture, status: int, errors: str, faults: list[str]) -> None:
        if re.search(r'Invalid -z argument "gmm_rau|'
                     r'-o flag "gmm_rau\.(key_file|names_file|judge_timers|skip_user_data).* unknown', errors):
            raise CannotRun(self.why_not_loaded(errors))
        if status != 0 and (option := wrong_option(errors)):
            raise CannotRun(option)
        for copy, original in self.names.items():
            errors = errors.replace(copy, original)
        of_settings = re.findall(r"gmm_rau: (.*)", errors)
        faults += of_settings
        mention = faults.append if capture.padded_to else self.mention
        for alert in re.findall(r"gmm_rau alert: (.*)", errors):
            mention(f"{capture.name}: {capture.renumber(alert)}")
        others = [line for line in errors.splitlines() if line and not CHATTER.search(line)]
        faults += shortfalls(capture, errors, is_whole=status == 0 and not faults)
        if interrupts.happened and re.search("cut short|isn't a capture file", errors):
            return
        if status != 0:
            faults.append(explain(capture.name, "\n".join(others) or f"tshark ended with status {status}"))
        elif not of_settings:
            for line in others:
                mention(line)

    def reopenable(self, feed: Feed) -> str:
        """For a second pass: a name by which tshark may open the capture again."""
        if feed.path and (name := system.name_for_child(feed.path)):
            return name
        handle, name = tempfile.mkstemp(dir=self.home)
        feed.callback(os.remove, name)
        with open(handle, "wb") as copy:
            shutil.copyfileobj(feed.stream, copy)
        system.hand_to_child(Path(name))
        return name

    def run(self, capture: Capture, options: list[str], faults: list[str], share: float = 0,
            make_feed: Callable[[Capture, list[str]], Feed] = Feed) -> Iterator[str]:
        """Yields tshark's output. Whatever keeps the capture from being read whole is added to `faults`.

        `share` is this run's part in the command's progress.
        """
        try:
            feed = make_feed(capture, faults)
        except OSError as error:
            faults.append(reason_for(error))
            return
        with feed, system.file_for_errors() as errors:
            source, frames = "-", 0
            if "-2" in options:
                with meter.step(share * SHARE_OF_COPYING, feed.fraction_read):
                    source = self.reopenable(feed)
                    frames = (sum(capture.frame_counts) or frames_in(feed.path or source)) if meter.name and share else 0
                share *= 1 - SHARE_OF_COPYING
            command = [*self.command, "-r", source, "-zgmm_rau,reading" + ",progress" * bool(frames), *options]
            with system.child(command, stdin=feed.stream, stderr=errors, cwd=self.home, env=self.environment,
                              encoding="utf-8", errors="replace", **self.identity) as process:
                assert process.stdout
                dissected, line = 0, ""
                with meter.step(share * bool(feed.size), (lambda: dissected / frames / 2) if frames else feed.fraction_read):
                    while (line := process.stdout.readline()).startswith(PROGRESS):
                        dissected = int(line.removeprefix(PROGRESS))
                yield from (each for each in itertools.chain([line], process.stdout) if each and not each.startswith(PROGRESS))
            errors.seek(0)
            self.judge_errors(capture, process.returncode, errors.read(), faults)
