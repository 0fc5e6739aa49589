"""Any capture file as pcapng, frame for frame."""
import os
import re
from contextlib import contextmanager, suppress
from functools import cache
from typing import IO, Any, Iterator

from .. import system
from ..wireshark.messages import explain
from . import formats, pcapng
from .pcapng import Packet

EDITCAP = ["editcap", "-F", "pcapng"]


def only_link_type(path: str) -> list[str]:
    """editcap's option for it, where the file's format does not name one that pcapng has."""
    about = system.output_of("capinfos", "-E", path)[0]
    used = re.findall(r"(?m)^ +(.*) \(\d+\)\s*$", about) or re.findall(r"encapsulation: +(.*\S)", about)
    names = {text: name for name, text in re.findall(r"(?m)^ +(\S+) - (.*\S)", "".join(system.output_of("editcap", "-T")))}
    name = names.get(used[0].removesuffix(" with nettl headers")) if len(used) == 1 else None
    return ["-T", name] if name else []


@cache
def editcap_options(path: str) -> list[str] | None:
    """None if pcapng cannot hold its frames."""
    def is_refused(options: list[str]) -> bool:
        return bool(re.search("can't be (written|saved)", system.output_of(*EDITCAP, *options, "-r", path, "-", "1")[1]))

    path = os.path.realpath(path)
    if formats.magic_of(path) in formats.MAGIC or not is_refused([]):
        return []
    options = only_link_type(path)
    return None if is_refused(options) else options


@contextmanager
def as_pcapng(path: str, name: str, faults: list[str], **options: Any) -> Iterator[IO[bytes] | None]:
    """A fault in the file ends the block. `options` are for editcap's process. With an output of its own, this gives None."""
    if formats.magic_of(path) == pcapng.MAGIC:  # editcap would drop some frames, and mix up the interfaces of sections
        try:
            with formats.unpacked(path) as stream:
                yield stream
        except (EOFError, pcapng.Damaged) as error:
            faults.append(explain(name, "cut short" if isinstance(error, EOFError) else f"the file is damaged: {error}"))
        return
    with system.file_for_errors() as errors:
        with system.child([*EDITCAP, *(editcap_options(path) or []), os.path.realpath(path), "-"], stderr=errors,
                          bufsize=1 << 18, **options) as editcap, suppress(EOFError):
            yield editcap.stdout
        errors.seek(0)
        if (message := errors.read()) or editcap.returncode:
            faults.append(explain(name, message or f"editcap ended with status {editcap.returncode}"))


def packets_in(path: str, name: str, faults: list[str]) -> Iterator[Packet]:
    with as_pcapng(path, name, faults) as stream:
        assert stream
        yield from pcapng.packets_in(stream)


def append(path: str, pipe: IO[bytes], faults: list[str]) -> None:
    """As sections of their own and in whole blocks, so that a cut in one file loses nothing of the next."""
    pipe.flush()
    with as_pcapng(path, path, faults, stdout=pipe) as stream:
        pipe.writelines(block for _, _, block in (pcapng.blocks_in(stream) if stream else ()))
