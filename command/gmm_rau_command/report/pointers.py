"""The command that explains an example, ready to be pasted."""
import os
import re
import shlex
from argparse import Namespace

from ..files.captures import STANDARD_INPUT
from ..outcome import printable
from .figures import Figure, Figures


def quoted(word: str) -> str:
    """Double quotes work in every shell, where they will do."""
    if re.fullmatch(r"[\w./:=+,@-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!]|\\$', word) else f'"{word}"'


def reading_options(arguments: Namespace) -> list[str]:
    """Those that the verdict rests on."""
    given = [("--keys", [arguments.keys]), ("--names", [arguments.names]), ("-C", [arguments.profile]),
             ("-o", arguments.preference), ("-d", arguments.decode_as),
             ("--offset", [f"{name}={seconds}" for name, seconds in arguments.offset])]
    return [*["--merge"] * arguments.merge, *(word for option, values in given for value in values if value
                                              for word in (option, value))]


def explain_command(figures: Figures, group: Figure, arguments: Namespace) -> str:
    path, frame = figures.locate(group)
    paths = figures.capture_of(group).paths
    files = paths if len(paths) == 1 else arguments.files
    if len(files) > 3 and len({os.path.dirname(file) for file in files}) == 1:
        files = [os.path.dirname(files[0]) or os.curdir]
    files = ["FILE" if file == STANDARD_INPUT else os.path.join(os.curdir, file) if file[0] == "-" else file for file in files]
    place = str(frame) if len(paths) == 1 else f"{path}:{frame}"
    return " ".join(map(quoted, map(printable, ["gmm-rau", "explain", *reading_options(arguments), "--frame", place, *files])))
