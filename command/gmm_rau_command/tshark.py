"""Runs tshark with the plugin. Wireshark loads no personal plugin for root, so root's tshark runs as nobody."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Iterator

from . import CannotRun, built
from .captures import Capture
from .feed import Feed, explain, progress

PLUGIN = "gmm_rau.so"
NOBODY = 65534
# The parts of a Wireshark configuration that decide how a capture is read.
CONFIGURATION = ["preferences", "gmm_rau_keys", "decode_as_entries", "user_dlts", "heuristic_protos", "disabled_protos",
                 "enabled_protos", "esp_sa"]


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


def configuration_dir() -> Path:
    current = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "wireshark")
    older = Path.home() / ".wireshark"
    return Path(os.environ.get("WIRESHARK_CONFIG_DIR") or (current if os.path.isdir(current) else older))


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def open_to_all(path: Path) -> bool:
    path = path.resolve()
    return bool(path.stat().st_mode & 0o004) and all(folder.stat().st_mode & 0o001 for folder in path.parents)


class Tshark(ExitStack):
    """A private home that holds the plugin, the keys and a copy of the user's configuration."""

    def __init__(self, preferences: list[str], keys: str | None) -> None:
        super().__init__()
        program = shutil.which("tshark")
        if not program:
            raise CannotRun("tshark is not installed, or not on the PATH")
        self.plugin = find_plugin()
        out_of_reach = is_root() and not open_to_all(Path(tempfile.gettempdir()))
        self.home = Path(self.enter_context(
            tempfile.TemporaryDirectory(prefix="gmm-rau-", dir="/tmp" if out_of_reach else None)))
        self.command = [program, "-n", "-r", "-"]
        self.names: dict[str, str] = {}
        self.furnish_home()
        for preference in preferences:
            name, _, value = preference.partition(":")
            if name == "gmm_rau.key_file":
                keys = keys or value
            else:
                self.command += ["-o", preference]
        keys = keys or self.configured_key_file()
        if keys:
            self.command += ["-o", f"gmm_rau.key_file:{self.copy_keys(keys)}"]
        self.identity = self.give_up_root()

    def furnish_home(self) -> None:
        plugins = self.home / "plugins" / built.WIRESHARK_SERIES / "epan"
        plugins.mkdir(parents=True)
        if open_to_all(self.plugin):  # a link loads even where the temporary folder is mounted noexec
            (plugins / PLUGIN).symlink_to(self.plugin.resolve())
        else:
            shutil.copyfile(self.plugin, plugins / PLUGIN)
        for name in CONFIGURATION:
            if os.path.isfile(configuration_dir() / name):
                shutil.copyfile(configuration_dir() / name, self.home / name)

    def configured_key_file(self) -> str | None:
        preferences = self.home / "preferences"
        text = preferences.read_text(errors="replace") if preferences.exists() else ""
        found = re.search(r"^gmm_rau\.key_file: *(\S.*)", text, re.MULTILINE)
        return found[1] if found else None

    def copy_keys(self, path: str) -> Path:
        copy = self.home / "keys"
        try:
            copy.write_bytes(Path(path).read_bytes())
        except OSError as error:
            raise CannotRun(f"key file {path}: {error.strerror}") from error
        self.names[str(copy)] = path
        return copy

    def give_up_root(self) -> dict[str, Any]:
        if not is_root():
            return {}
        for path in [self.home, *self.home.rglob("*")]:
            os.chown(path, NOBODY, NOBODY, follow_symlinks=False)
        return {"user": NOBODY, "group": NOBODY, "extra_groups": []}

    def why_not_loaded(self, errors: str) -> str:
        version = subprocess.run([self.command[0], "--version"], capture_output=True, text=True, check=False).stdout
        series = re.search(r"\d+\.\d+", version)
        if series and series[0] != built.WIRESHARK_SERIES:
            return (f"the plugin was built for Wireshark {built.WIRESHARK_SERIES}, and tshark is {series[0]}; "
                    "build it again")
        reason = re.search(r"^.*(plugin|gmm_rau\.so).*", errors, re.MULTILINE | re.IGNORECASE)
        return (f"tshark did not load the plugin {self.plugin}; if it was built for another Wireshark, build it again"
                + (f" ({reason[0].strip()})" if reason else ""))

    def judge_errors(self, capture: Capture, status: int, errors: str, faults: list[str]) -> None:
        if re.search(r'Invalid -z argument "gmm_rau|-o flag "gmm_rau\.(key_file|judge_timers).* unknown', errors):
            raise CannotRun(self.why_not_loaded(errors))
        for copy, original in self.names.items():
            errors = errors.replace(copy, original)
        of_keys = re.findall(r"gmm_rau: (.*)", errors)
        faults += of_keys
        if status != 0:
            faults.append(explain(capture.name, errors or f"tshark ended with status {status}"))
        elif errors and not of_keys:
            sys.stderr.write(errors)

    def run(self, capture: Capture, options: list[str], faults: list[str]) -> Iterator[str]:
        """Yields tshark's output. Whatever keeps the capture from being read whole is added to `faults`."""
        try:
            feed = Feed(capture, faults)
        except OSError as error:
            faults.append(f"{error.filename}: {error.strerror}")
            return
        home = str(self.home)
        environment = {**os.environ, "HOME": home, "XDG_CONFIG_HOME": home, "WIRESHARK_CONFIG_DIR": home,
                       "WIRESHARK_PLUGIN_DIR": str(self.home / "plugins"), "TMPDIR": home}
        with feed, tempfile.TemporaryFile("w+", errors="replace") as errors:
            with subprocess.Popen(self.command + options, stdin=feed.stream, stdout=subprocess.PIPE, stderr=errors,
                                  cwd=home, env=environment, encoding="utf-8", errors="replace",
                                  **self.identity) as process:
                assert process.stdout
                try:
                    with progress(capture.name, feed.fraction_read):
                        first_line = process.stdout.readline()
                    yield from filter(None, [first_line])
                    yield from process.stdout
                except BaseException:
                    process.kill()
                    raise
            errors.seek(0)
            self.judge_errors(capture, process.returncode, errors.read(), faults)
