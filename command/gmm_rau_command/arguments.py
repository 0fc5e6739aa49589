"""The command line."""
import argparse
import re
from typing import Any

from . import CannotRun, built, system, times

# Each command's module is loaded only when it runs.
COMMANDS = {
    "report": ("report.reporting", "print the summary, one record for each procedure, or a page"),
    "check": ("report.checking", "print the findings, and exit 1 on an Error"),
    "incidents": ("report.incidents", "list the outages: which node, since when, and whether it is over"),
    "compare": ("compare.comparing", "say what has changed between two captures, and exit 1 if something is worse"),
    "explain": ("report.explaining", "tell the story of the selected procedures"),
    "extract": ("extract.extracting", "write the selected procedures as a small capture"),
    "watch": ("watch.watching", "print each failure on an interface or a pipe as it is settled"),
    "decode": ("decode.decoding", "decode and judge messages given in hex"),
}
# The options that each release has added to commands that were there, the latest first.
ADDED_OPTIONS = [{"--brief", "--every", "--metrics", "--names", "--frame", "--from", "--to", "--tz"},
                 {"--force", "--profile", "--offset"}, {"--html", "--merge", "--pseudonyms", "--fail-on-unjudged"}]


def imsi(text: str) -> str:
    if not (text.isascii() and text.isdigit() and 6 <= len(text) <= 15):
        raise argparse.ArgumentTypeError("an IMSI has 6 to 15 digits")
    return text


def offset(text: str) -> tuple[str, float]:
    found = re.fullmatch(r"(.+)=([-+]?(?:\d{1,10}\.?\d*|\.\d+))", text, re.ASCII | re.DOTALL)
    if not found:
        raise argparse.ArgumentTypeError("give a file and a number of seconds, as in core.pcap=-3600")
    return found[1], float(found[2])


def frame(text: str) -> tuple[str, int]:
    found = re.fullmatch(r"(?:(.+):)?0*([1-9]\d{0,9})", text, re.ASCII | re.DOTALL)
    if not found:
        raise argparse.ArgumentTypeError("give a frame's number, with its file if there are several, as in gb.pcap:120")
    return found[1] or "", int(found[2])


def seconds(text: str) -> float:
    found = re.fullmatch(r"(\d{1,7}(?:\.\d+)?) ?(s|m|min|h|)", text, re.ASCII)
    if not found or float(found[1]) < 0.1:
        raise argparse.ArgumentTypeError("give a time of 0.1 s or more, such as 30, 5m or 1h")
    return float(found[1]) * {"m": 60, "h": 3600}.get(found[2][:1], 1)


def zone(text: str) -> times.Zone:
    try:
        return times.zone_named(text)
    except CannotRun as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def add_own_options(commands: dict[str, "Command"]) -> None:
    form = commands["report"].add_mutually_exclusive_group()
    form.add_argument("--json", dest="form", action="store_const", const="json", default="summary", help="JSON Lines")
    form.add_argument("--brief", dest="form", action="store_const", const="brief", help="one screen")
    form.add_argument("--csv", dest="form", action="store_const", const="csv", help="CSV with a header")
    form.add_argument("--html", dest="form", action="store_const", const="html", help="one page that needs no network")
    check, watch = commands["check"], commands["watch"]
    check.add_argument("--notes", action="store_true", help="print Notes too")
    check.add_argument("--json", action="store_true", help="each finding as a line of JSON")
    check.add_argument("--fail-on-unjudged", action="store_true", help="exit 1 on a ciphered or open procedure, or on none")
    commands["incidents"].add_argument("--json", action="store_true", help="each incident as a line of JSON")
    commands["compare"].add_argument("--json", action="store_true", help="each difference as a line of JSON")
    commands["compare"].add_argument("before", metavar="BEFORE", help="a capture, or a folder of them")
    commands["compare"].add_argument("after", metavar="AFTER", help="another")
    commands["compare"].set_defaults(imsi=[], procedure=[], frame=[], failed=False, start=None, end=None, offset=[])
    commands["extract"].add_argument("-w", "--output", required=True, metavar="OUT", help="the pcapng file to write")
    commands["extract"].add_argument("--force", action="store_true", help="even if OUT is an input, a capture or the key file")
    watch.add_argument("--json", action="store_true", help="each record, and the summary on standard error")
    watch.add_argument("--every", type=seconds, metavar="SECONDS", help="print the totals at this interval")
    watch.add_argument("--metrics", metavar="FILE", help="keep counters there, for Prometheus's textfile collector")
    watch.add_argument("-i", "--interface", help="capture there, with dumpcap")
    watch.add_argument("-f", "--capture-filter", metavar="FILTER", help="for the interface, as dumpcap -f")
    watch.add_argument("source", nargs="?", choices=["-"], metavar="-", help="read a capture from standard input")
    commands["decode"].add_argument("messages", nargs="*", metavar="HEX|FILE",
                                    help="a message in hex, or a file of them; without any, standard input")


def add_selection(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--imsi", action="append", default=[], type=imsi, metavar="DIGITS", help="select this subscriber's procedures")
    add("--procedure", action="append", default=[], type=int, metavar="N", help="select the procedure with this index")
    add("--frame", action="append", default=[], type=frame, metavar="[FILE:]N", help="select the procedure with this frame")
    add("--failed", action="store_true", help="select the failures")
    add("--from", dest="start", metavar="TIME", help="select procedures that start then or later, such as 14:05")
    add("--to", dest="end", metavar="TIME", help="select procedures that start then or earlier")


def add_shared_options(name: str, command: argparse.ArgumentParser) -> None:
    if name not in ("watch", "decode", "compare"):
        add_selection(command)
        command.add_argument("files", nargs="+", metavar="FILE", help="a capture, a folder of them, or - for standard input")
        command.add_argument("--offset", action="append", default=[], type=offset, metavar="FILE=SECONDS",
                             help="with --merge, add this to the times of that file")
    if name not in ("watch", "decode"):
        command.add_argument("-Y", "--filter", help="only procedures with a frame that passes this display filter")
        command.add_argument("--merge", action="store_true", help="read all files as one capture, in order of time")
    if name != "decode":
        command.add_argument("-d", "--decode-as", action="append", default=[], metavar="RULE", help="as tshark -d")
        command.add_argument("--names", metavar="FILE", help="a table of names for nodes, areas, cells and handset models")
        command.add_argument("--tz", type=zone, default=times.UTC, metavar="ZONE",
                             help="type and show times in this zone: Europe/Berlin, +02:00 or local")
    if name in ("check", "decode"):
        command.add_argument("-W", "--fail-on-warning", action="store_true", help="exit 1 on a Warning too")
    command.add_argument("--keys", metavar="FILE", default=argparse.SUPPRESS, help="ciphering keys for Gb")
    command.add_argument("-C", "--profile", help="read with this Wireshark profile, its keys and its tables")
    command.add_argument("--pseudonyms", action="store_true", help="replace IMSIs, IMEIs and MSISDNs in the output")
    command.add_argument("-o", "--preference", action="append", default=[], metavar="NAME:VALUE",
                         help="as tshark -o, for example gmm_rau.release:r15")


def spelt_out(word: str, command: argparse.ArgumentParser) -> str:
    """An abbreviation keeps the meaning that it had before another option began alike."""
    start, equals, value = word.partition("=")
    options = {name for action in command._actions for name in action.option_strings if name.startswith(start)}
    borrowed = {"--imsi", "--procedure", "--failed"} if command.prog.endswith(("report", "check")) else set()
    for added in (ADDED_OPTIONS[0] | borrowed, *ADDED_OPTIONS[1:]):
        if len(options) > 1:
            options -= added
    return options.pop() + equals + value if start.startswith("--") and len(options) == 1 else word


class Command(argparse.ArgumentParser):
    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        """Options may stand between the files. parse_intermixed_args() would drop a "--"."""
        end = args.index("--") if "--" in args else len(args)
        words = [spelt_out(word, self) for word in args[:end]]
        # A zone west of Greenwich would pass for an option.
        words = ["UTC" * (before == "--tz" and bool(re.match(r"-\d", word))) + word for before, word in zip(["", *words], words)]
        arguments, rest = super().parse_known_args([*words, *args[end:]], namespace)
        end = rest.index("--") if "--" in rest else len(rest)
        operands = getattr(arguments, "files", getattr(arguments, "messages", None))
        if operands is None or any(re.fullmatch(r"-\S+", word) for word in rest[:end]):
            return arguments, rest
        operands[:] = [name for word in operands + rest[:end] + rest[end + 1:] for name in system.expanded(word)]
        return arguments, []


def parsers() -> tuple[argparse.ArgumentParser, dict[str, Command]]:
    """The whole line's, and each command's."""
    top = argparse.ArgumentParser(
        prog="gmm-rau", description="Decodes and judges GPRS routing area updates (3GPP TS 24.008).",
        epilog="Exit status: 0 clean, 1 a finding or nothing selected, 2 could not run. See also: man gmm-rau")
    top.add_argument("--version", action="version",
                     version=f"gmm-rau {built.VERSION} (for Wireshark {built.WIRESHARK_SERIES})")
    top.add_argument("--keys", metavar="FILE", help="ciphering keys: an IMSI and a Kc or Kc128 on each line")
    top.set_defaults(names=None, tz=times.UTC)
    listed = top.add_subparsers(required=True, metavar="COMMAND", dest="command", parser_class=Command)
    commands = {name: listed.add_parser(name, help=text, description=text) for name, (_, text) in COMMANDS.items()}
    add_own_options(commands)
    for name, command in commands.items():
        add_shared_options(name, command)
    return top, commands


def parse(words: list[str]) -> argparse.Namespace:
    return parsers()[0].parse_args(words)
