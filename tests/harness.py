"""Runs the real tshark with the plugin that was just built."""
import itertools
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from builder import Capture

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("GMM_RAU_BUILD", ROOT / "build"))
CAPTURES = ROOT / "captures"
# Under scripts/test-in-wine, each program's name stands for its Windows build.
WINDOWS_ZIP = os.environ.get("GMM_RAU_WINE_ZIP")
PLUGIN = "gmm_rau.dll" if WINDOWS_ZIP else "gmm_rau.so"
# Wireshark loads no personal plugin for root.
UNPRIVILEGED = {"user": 65534, "group": 65534, "extra_groups": []} if not WINDOWS_ZIP and os.geteuid() == 0 else {}
SERIES = re.search(r"\d+\.\d+", subprocess.run(["tshark", "-v"], capture_output=True, text=True).stdout)[0]
USER_DLT = ["-o", 'uat:user_dlts:"User 0 (DLT=147)","gmm_rau","0","","0",""']
FRAME_RELAY_GB = ["-o", "fr.encap:GPRS Network Service"]
# Huge pages spare each tshark a third of its start.
QUICK_START = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1", "MALLOC_TOP_PAD_": str(16 << 20)}
SEVERITIES = {"4194304": "note", "6291456": "warning", "8388608": "error"}


def preferences(**values):
    return [part for name, value in values.items() for part in ("-o", f"gmm_rau.{name}:{value}")]


def plain_lines(output, is_csv=False):
    """With the line ends of Linux. Windows must end each line with one CR LF, which only CSV has on both."""
    if WINDOWS_ZIP:
        assert not re.search(b"\r\r\n|(?<!\r)\n", output)
    return output if is_csv or not WINDOWS_ZIP else output.replace(b"\r\n", b"\n")


def native(path):
    """As the command writes one that it has put together."""
    return path.replace("/", "\\") if WINDOWS_ZIP else path


def command(*arguments, program=BUILD / "gmm-rau", **options):
    """Runs the gmm-rau command. Its output comes back as text."""
    result = subprocess.run([program, *map(str, arguments)], capture_output=True, **options)
    result.stdout, result.stderr = plain_lines(result.stdout, "--csv" in arguments).decode(), plain_lines(result.stderr).decode()
    return result


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


class Tshark:
    """With `plugin` None, stock tshark."""

    def __init__(self, home, plugin=BUILD / PLUGIN):
        self.home = home
        self.names = itertools.count()
        folder = home / "plugins" / SERIES / "epan"
        folder.mkdir(parents=True)
        if plugin:
            shutil.copy(plugin, folder)
        for path in [home, *home.rglob("*")]:
            path.chmod(0o755)
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(home), "WIRESHARK_CONFIG_DIR": str(home),
                            "WIRESHARK_PLUGIN_DIR": str(home / "plugins"), "LC_ALL": "C.UTF-8"}

    def stage(self, content):
        """A Capture, a path or bytes, as a file that tshark may read."""
        path = self.home / f"file{next(self.names)}"
        if isinstance(content, Capture):
            content = content.pcap()
        path.write_bytes(content if isinstance(content, bytes) else content.read_bytes())
        path.chmod(0o644)
        return path

    def call(self, *arguments, wrapper=(), **environment):
        result = subprocess.run([*wrapper, "tshark", *map(str, arguments)], capture_output=True, cwd=self.home,
                                env={**self.environment, **QUICK_START, **environment}, **UNPRIVILEGED)
        result.stdout = plain_lines(result.stdout, any("gmm_rau,csv" in word for word in result.args))
        return result

    def run(self, capture, *arguments, **environment):
        result = self.call(*(["-nr", self.stage(capture)] if capture else []), *arguments, **environment)
        assert (result.returncode, result.stderr.decode()) == (0, "")
        return result.stdout.decode()

    def fields(self, capture, *names, options=()):
        """A row for each frame. A name with no dot, or that starts with one, is the plugin's."""
        names = [name if "." in name[1:] and name[0] != "." else "gmm_rau." + name.lstrip(".") for name in names]
        output = self.run(capture, "-T", "fields", *(part for name in names for part in ("-e", name)), *options)
        return [line.split("\t") for line in output.splitlines()]

    def column(self, capture, name, options=()):
        return [row[0] for row in self.fields(capture, name, options=options)]

    def frames(self, capture, display_filter, options=()):
        return [int(number) for number in self.column(capture, "frame.number", ["-Y", display_filter, *options])]

    def trees(self, capture, *options):
        """For each frame, the plugin's trees as PDML elements."""
        packets = ElementTree.fromstring(self.run(capture, "-T", "pdml", *options))
        return [packet.findall(".//proto[@name='gmm_rau']") for packet in packets]

    def report(self, capture, name, *options):
        return self.run(capture, "-q", "-z", f"gmm_rau,{name}", *options)

    def records(self, capture, *options):
        return json_lines(self.report(capture, "json", *options))

    def outcomes(self, capture, *options):
        return [record["outcome"] for record in self.records(capture, *options)]

    def findings(self, capture, *options):
        """(frame, name, severity, text) of one pass with no tree, checked against the tree of a second pass."""
        found = [re.fullmatch(r"(\d+): (\w+): (\w+): (.*)", line).groups()
                 for line in self.report(capture, "findings", *options).splitlines()]
        found = [(int(frame), name, severity, text) for frame, severity, name, text in found]
        shown = [(frame, *item) for frame, trees in enumerate(self.trees(capture, "-2", *options), 1)
                 for tree in trees for item in expert_items(tree)]
        assert sorted(shown) == sorted(found)
        return found

    def verdicts(self, capture, *options, above=None):
        """(frame, name, severity), or with above="note" only the Warnings and Errors."""
        return [finding[:3] for finding in self.findings(capture, *options) if finding[2] != above]

    def blame(self, capture, *options, notes=False):
        """The (name, side) of each Warning and Error in the records, or of each Note."""
        return {(finding["name"], finding["side"]) for record in self.records(capture, *options)
                for finding in record["findings"] if (finding["severity"] == "note") == notes}


def expert_items(tree):
    items = []
    for item in tree.iterfind(".//field[@name='_ws.expert']"):
        named = next(field for field in item if field.get("name") != "_ws.expert.message")
        if named.get("name").startswith("gmm_rau.expert."):
            items.append((named.get("name").split(".")[-1],
                          SEVERITIES[item.find("field[@name='_ws.expert.severity']").get("show")],
                          named.get("showname")))
    return [item for item in items if item[0] == "duplicate"] or items


def values(tree, name):
    """What a tree shows for one of the plugin's fields. Flags read 1 and 0 in every Wireshark."""
    shown = [field.get("show") for field in tree.iterfind(f".//field[@name='gmm_rau.{name}']")]
    return [{"True": "1", "False": "0"}.get(value, value) for value in shown]
