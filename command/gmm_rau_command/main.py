"""Runs one command, and ends with its status."""
import argparse
import importlib
import io
import os
import sys
from typing import Any

from . import pseudonyms, system
from .arguments import COMMANDS, parse
from .outcome import COULD_NOT_RUN, INTERRUPTED, complain, naming, reason_for


class StandardOutput(system.Outlet):
    def write(self, data: Any) -> int:
        with naming("standard output"):
            return super().write(data)


def prepare_streams() -> None:
    """A closed one would be taken by the next file that is opened."""
    for number, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.open(os.devnull, os.O_RDONLY if name == "stdout" else os.O_WRONLY)  # so that its use is an error
            setattr(sys, name, open(number, "w" if number else "r", closefd=False))
    if not system.prepare_streams():
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(StandardOutput(1, "w", closefd=False)), sys.stdout.encoding,
                                      "backslashreplace", line_buffering=sys.stdout.isatty())


def run(arguments: argparse.Namespace) -> int:
    is_json = getattr(arguments, "json", False) or getattr(arguments, "form", "") == "json"
    if is_json and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)  # whatever the locale (RFC 8259 8.1)
    if arguments.pseudonyms:
        pseudonyms.switch_on()
    with system.until_the_end:
        module = importlib.import_module("." + COMMANDS[arguments.command][0], __package__)
        status: int = getattr(module, arguments.command)(arguments)
        sys.stdout.flush()
    return status


def main() -> None:
    arguments = parse(sys.argv[1:])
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
