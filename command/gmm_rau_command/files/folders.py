"""The files that the arguments name, with the captures in the folders among them."""
import errno
import os
from collections import deque
from typing import Iterator

from ..outcome import complain, counted, reason_for
from ..system import is_hidden
from . import formats
from .formats import plain_name
from .spans import Span, spans_of

Spans = dict[str, Span | None]


class Walk:
    """Each file and folder is met once, and by its own name rather than by a link's."""

    def __init__(self, faults: list[str]) -> None:
        self.faults = faults
        self.met: set[object] = set()

    def is_new(self, path: str) -> bool:
        status = os.stat(path)
        identity = (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
        is_new = identity not in self.met
        self.met.add(identity)
        return is_new

    def entries(self, folder: str) -> Iterator[str]:
        """A hidden folder is an entry, and is not entered."""
        waiting, links = deque([folder]), deque[str]()
        while waiting or links:
            path = (waiting or links).popleft()
            try:
                if path != folder and is_hidden(path):
                    yield path
                elif self.is_new(path):
                    for entry in sorted(os.scandir(path), key=lambda each: each.name) if os.path.isdir(path) else ():
                        (links if entry.is_symlink() else waiting).append(entry.path)
                    yield from [path] * (not os.path.isdir(path))
            except OSError as error:
                self.faults.append(reason_for(error))


def in_order(path: str) -> tuple[list[str], str]:
    folder, name = os.path.split(path)
    return folder.split(os.sep), name


def why_unread(path: str, is_named: bool) -> str | None:
    """Of a file that is no capture to Wireshark. None if nobody would have taken it for one."""
    try:
        with open(path, "rb") as file:
            is_empty = not file.read(1)
    except OSError as error:
        is_no_name = error.errno == errno.EINVAL  # no file can have it, as with a wildcard that fits none
        return f"{path}: {os.strerror(errno.ENOENT) if is_no_name else error.strerror}"
    if formats.is_packed_capture(path):
        return f"{path}: Wireshark cannot read this compression; unpack it, or use gzip"
    if not is_empty and (is_named or formats.CAPTURE_NAME.search(plain_name(path))):
        return f"{path}: not a capture file that Wireshark can read"
    return None


def without_twins(paths: list[str], spans: Spans) -> list[str]:
    """While a file is being compressed, it is there twice. A ring that has wrapped has an older one of that name."""
    def is_twin(path: str) -> bool:
        packed, plain = spans.get(path), spans.get(plain_name(path))
        return path != plain_name(path) and plain is not None and (not packed or packed.first == plain.first
                                                                   and packed.frames <= plain.frames)

    return [path for path in paths if not is_twin(path)]


def captures_in(folder: str, entries: list[str], spans: Spans, faults: list[str]) -> list[str]:
    entries = without_twins(entries, spans)
    captures = [path for path in entries if path in spans]
    reasons = {path: why_unread(path, False) if os.path.isfile(path) and not is_hidden(path) else None
               for path in entries if path not in spans}
    faults += filter(None, reasons.values())
    others = [path for path, reason in reasons.items() if not reason]
    if others:
        complain(f"{folder}: passed over {counted(len(others), 'file')} that {'is' if len(others) == 1 else 'are'} hidden or "
                 f"no capture{', such as' if len(others) > 1 else ':'} {os.path.relpath(others[0], folder)}")
    return captures


def named_files(arguments: list[str], faults: list[str]) -> tuple[list[str], Spans]:
    arguments = list(dict.fromkeys(arguments))
    folders = [path for path in arguments if formats.is_folder(path)]
    files = [path for path in arguments if path not in folders and not formats.is_stream(path)]
    if arguments == files[:1] and formats.magic_of(files[0]) in formats.MAGIC:
        return files, {}
    walk = Walk(faults)
    for path in filter(os.path.exists, files):
        walk.is_new(path)
    members = {folder: sorted(walk.entries(folder), key=in_order) for folder in folders}
    spans = spans_of(files + [path for entries in members.values() for path in entries if not is_hidden(path)])
    paths: list[str] = []
    for path in arguments:
        if path in members:
            paths += captures_in(path, members[path], spans, faults)
            inside = os.path.join(os.path.realpath(path), "")
            if not set(members[path]) & set(spans) and not any(os.path.realpath(each).startswith(inside) for each in spans):
                faults.append(f"{path}: the folder holds no capture")
        elif path not in spans and not formats.is_stream(path) and (reason := why_unread(path, True)):
            faults.append(reason)
        else:
            paths.append(path)
    return paths, spans
