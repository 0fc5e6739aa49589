"""All that depends on the operating system. No other module asks which one it is.

unix.py and windows.py give the same names, and their docstrings stand in unix.py.
"""
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import IO, Any, Iterator

from .. import CannotRun
from .ending import Ended, until_the_end

if sys.platform == "win32":
    from . import windows as native
else:
    from . import unix as native

__all__ = ["Ended", "until_the_end"]

Outlet = native.Outlet
PLUGIN, END_OF_INPUT = native.PLUGIN, native.END_OF_INPUT
unwind_on_signals, on_interrupt, die_of = native.unwind_on_signals, native.on_interrupt, native.die_of
prepare_streams, is_terminal, expanded = native.prepare_streams, native.is_terminal, native.expanded
is_hidden, is_pipe_name, names_open_file = native.is_hidden, native.is_pipe_name, native.names_open_file
name_for_child, put_in_place, link_or_copy = native.name_for_child, native.put_in_place, native.link_or_copy
hand_to_child, without_data_files = native.hand_to_child, native.without_data_files
data_folder_beside, quick_allocation = native.data_folder_beside, native.quick_allocation
personal_configuration, plugin_folders = native.personal_configuration, native.plugin_folders


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def find_program(name: str) -> str | None:
    """On the PATH, or where Wireshark's installer puts it. Unlike shutil.which(), never in the present folder unasked."""
    paths = (os.path.join(folder, name + native.PROGRAM_SUFFIX) for folder in [*os.get_exec_path(), *native.wireshark_folders()]
             if folder)
    return next((os.path.abspath(path) for path in paths if os.path.isfile(path) and os.access(path, os.X_OK)), None)


def program(name: str) -> str:
    if path := find_program(name):
        return path
    raise CannotRun(f"{name} is not installed, or not on the PATH")


@cache
def guardian() -> native.Guardian:
    return native.Guardian()


def workspace() -> Path:
    """A private folder. Like each child, it goes when `until_the_end` is closed, or when the command dies."""
    return guardian().folder


def file_for_errors() -> IO[str]:
    """For a child's standard error."""
    return tempfile.TemporaryFile("w+", encoding=sys.getfilesystemencoding(), errors="replace")


@contextmanager
def child(command: list[str], **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    """It does not get the terminal's Ctrl-C, and is ended if the block fails."""
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
    path = command[0] if os.path.isabs(command[0]) else program(command[0])
    with guardian().start([path, *command[1:]], **options) as process:
        try:
            yield process
        except BaseException:
            process.kill()
            raise


def output_of(*command: str) -> tuple[str, str]:
    """What it prints, and its errors. File names in them are as Python has them, and lines end in a newline."""
    with child(list(command), stderr=subprocess.PIPE, env={**os.environ, "LC_ALL": "C"}) as process:
        output, errors = (data.decode(sys.getfilesystemencoding(), "surrogateescape").replace(os.linesep, "\n")
                          for data in process.communicate())
    return output, errors
