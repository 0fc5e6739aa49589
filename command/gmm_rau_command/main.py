"""The command line."""
import argparse
import importlib
import io
import os
import sys
from typing import Any

from . import built, pseudonyms, system
from .outcome import COULD_NOT_RUN, INTERRUPTED, complain, naming, reason_for

# Each command's module is loaded only when it runs.
COMMANDS = {
    "report": ("reporting", "print the summary, one record for each procedure, or a page"),
    "check": ("checking", "print the findings, and exit 1 on an Error"),
    "explain": ("explaining", "tell the story of the selected procedures"),
    "extract": ("extracting", "write the selected procedures as a small capture"),
    "watch": ("watching", "print each failure on an interface or a pipe as it is settled"),
    "decode": ("decoding", "decode and judge messages given in hex"),
}


def imsi(text: str) -> str:
    if not (text.isascii() and text.isdigit() and 6 <= len(text) <= 15):
        raise argparse.ArgumentTypeError("an IMSI has 6 to 15 digits")
    return text


def add_own_options(commands: dict[str, argparse.ArgumentParser]) -> None:
    form = commands["report"].add_mutually_exclusive_group()
    form.add_argument("--json", dest="form", action="store_const", const="json", default="summary", help="JSON Lines")
    form.add_argument("--csv", dest="form", action="store_const", const="csv", help="CSV with a header")
    form.add_argument("--html", dest="form", action="store_const", const="html", help="one page that needs no network")
    check, watch = commands["check"], commands["watch"]
    check.add_argument("--notes", action="store_true", help="print Notes too")
    check.add_argument("--json", action="store_true", help="each finding as a line of JSON")
    check.add_argument("--fail-on-unjudged", action="store_true", help="exit 1 on a ciphered or open procedure, or on none")
    commands["extract"].add_argument("-w", "--output", required=True, metavar="OUT", help="the pcapng file to write")
    watch.add_argument("--json", action="store_true", help="each record, and the summary on standard error")
    watch.add_argument("-i", "--interface", help="capture there, with dumpcap")
    watch.add_argument("-f", "--capture-filter", metavar="FILTER", help="for the interface, as dumpcap -f")
    watch.add_argument("source", nargs="?", choices=["-"], metavar="-", help="read a capture from standard input")
    commands["decode"].add_argument("messages", nargs="*", metavar="HEX|FILE",
                                    help="a message in hex, or a file of them; without any, standard input")


def add_shared_options(name: str, command: argparse.ArgumentParser) -> None:
    if name in ("explain", "extract"):
        command.add_argument("--imsi", action="append", type=imsi, metavar="DIGITS", help="select this subscriber's procedures")
        command.add_argument("--procedure", action="append", type=int, metavar="N", help="select the procedure with this index")
        command.add_argument("--failed", action="store_true", help="select the failures")
    if name not in ("watch", "decode"):
        command.add_argument("files", nargs="+", metavar="FILE", help="a capture, a folder of them, or - for standard input")
        command.add_argument("-Y", "--filter", help="only procedures with a frame that passes this display filter")
        command.add_argument("--merge", action="store_true", help="read all files as one capture, in order of time")
    if name != "decode":
        command.add_argument("-d", "--decode-as", action="append", default=[], metavar="RULE", help="as tshark -d")
    if name in ("check", "decode"):
        # Scripts may have cut it short, as far as that was unambiguous.
        command.add_argument("-W", "--fail-on-warning", action="store_true", help="exit 1 on a Warning too")
        command.add_argument(*("--fail-on-warning"[:end] for end in range(4, 11)), dest="fail_on_warning", action="store_true",
                             help=argparse.SUPPRESS)
    command.add_argument("--keys", metavar="FILE", default=argparse.SUPPRESS, help="ciphering keys for Gb")
    command.add_argument("--pseudonyms", action="store_true", help="replace IMSIs, IMEIs and MSISDNs in the output")
    command.add_argument("-o", "--preference", action="append", default=[], metavar="NAME:VALUE",
                         help="as tshark -o, for example gmm_rau.release:r15")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="gmm-rau", description="Decodes and judges GPRS routing area updates (3GPP TS 24.008).",
        epilog="Exit status: 0 clean, 1 a finding or nothing selected, 2 could not run. See also: man gmm-rau")
    top.add_argument("--version", action="version",
                     version=f"gmm-rau {built.VERSION} (for Wireshark {built.WIRESHARK_SERIES})")
    top.add_argument("--keys", metavar="FILE", help="ciphering keys: an IMSI and a Kc or Kc128 on each line")
    listed = top.add_subparsers(required=True, metavar="COMMAND", dest="command")
    commands = {name: listed.add_parser(name, help=text, description=text) for name, (_, text) in COMMANDS.items()}
    add_own_options(commands)
    for name, command in commands.items():
        add_shared_options(name, command)
    return top


class StandardOutput(io.FileIO):
    def write(self, data: Any) -> int:
        with naming("standard output"):
            return super().write(data)


def prepare_streams() -> None:
    """A closed one would be taken by the next file that is opened."""
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.open(os.devnull, os.O_RDONLY if name == "stdout" else os.O_WRONLY)  # so that its use is an error
            setattr(sys, name, open(number, "w" if number else "r", closefd=False))
    sys.stdout = io.TextIOWrapper(io.BufferedWriter(StandardOutput(1, "w", closefd=False)), sys.stdout.encoding,
                                  "backslashreplace", line_buffering=sys.stdout.isatty())


def run(arguments: argparse.Namespace) -> int:
    if arguments.pseudonyms:
        pseudonyms.switch_on()
    with system.until_the_end:
        module = importlib.import_module("." + COMMANDS[arguments.command][0], __package__)
        status: int = getattr(module, arguments.command)(arguments)
        sys.stdout.flush()
    return status


def main() -> None:
    arguments = parser().parse_args()
    status = COULD_NOT_RUN
    try:
        system.unwind_on_signals()
        prepare_streams()
        status = run(arguments)
    except BrokenPipeError:
        pass
    except KeyboardInterrupt:
        status = INTERRUPTED
        sys.stdout.flush()
    except system.Ended as ending:
        system.die_of(ending.args[0])
    except Exception as error:
        complain(reason_for(error))
    finally:
        os._exit(status)  # Python's own ending would wait for threads, and write to the stream that has failed
