"""What depends on the operating system: child processes, signals, and names for open files."""
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, Iterator, NoReturn

NOBODY = 65534
# Besides Ctrl-C and SIGTERM: those that end a process, and that are no fault of its own.
ENDING_SIGNALS = ("SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGPROF", "SIGXCPU", "SIGPWR", "SIGIO")
# Leads the children's process group, and waits for the command to end, were it by SIGKILL.
GUARDIAN = ["/bin/sh", "-c", 'read -r _; command -p rm -rf -- "$0"; kill -s KILL 0']
OWN_INPUT = "/proc/self/fd/0"

until_the_end = ExitStack()


class Ended(BaseException):
    """Its argument is the signal."""


def unwind_on_signals() -> None:
    """So that no file is left behind. A signal that nohup or the like has turned off stays off."""
    def unwind(number: int, _frame: object) -> None:
        for each in caught:
            signal.signal(each, signal.SIG_IGN)
        raise Ended(number)

    known = [getattr(signal, name) for name in ENDING_SIGNALS if hasattr(signal, name)]
    caught = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, unwind)
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def die_of(number: int) -> NoReturn:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def open_to_all(path: Path) -> bool:
    path = path.resolve()
    return bool(path.stat().st_mode & 0o004) and all(folder.stat().st_mode & 0o001 for folder in path.parents)


def name_for_child(path: str) -> str | None:
    """How tshark, which has this file as its standard input, may open it once more."""
    real = Path(path).resolve()
    if real.is_file() and (not is_root() or open_to_all(real)):
        return str(real)
    return OWN_INPUT if os.stat(path).st_mode & 0o004 and os.path.exists(OWN_INPUT) else None


def names_open_file(path: str) -> bool:
    return os.path.abspath(path).startswith(("/dev/fd/", "/dev/std", "/proc/"))


def give_rights_of(model: str, path: str) -> None:
    """Where there is no model, those of a new file. Some file systems have none."""
    mask = os.umask(0o077)
    os.umask(mask)
    old = os.stat(model) if os.path.exists(model) else None
    with suppress(OSError):
        os.chmod(path, old.st_mode & 0o777 if old else 0o666 & ~mask)
        if old:
            os.chown(path, old.st_uid if is_root() else -1, old.st_gid)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_group(leader: int) -> dict[str, Any]:
    """Popen's option for it. With 0, the child leads a new one."""
    if sys.version_info >= (3, 11):
        return {"process_group": leader}
    return {"preexec_fn": lambda: os.setpgid(0, leader)}


@cache
def guardian() -> tuple[Path, int]:
    out_of_reach = is_root() and not open_to_all(Path(tempfile.gettempdir()))
    folder = until_the_end.enter_context(tempfile.TemporaryDirectory(prefix="gmm-rau-", dir="/tmp" if out_of_reach else None))
    process = until_the_end.enter_context(subprocess.Popen([*GUARDIAN, folder], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                                                           stderr=subprocess.DEVNULL, **in_group(0)))
    return Path(folder), process.pid


def workspace() -> Path:
    """A private folder. Like each child, it goes when `until_the_end` is closed, or when the command dies."""
    return guardian()[0]


@contextmanager
def child(command: list[str], **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    """It does not get the terminal's Ctrl-C, and is ended if the block fails."""
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
    with subprocess.Popen(command, **in_group(guardian()[1]), **options) as process:
        try:
            yield process
        except BaseException:
            process.kill()
            raise


def output_of(*command: str) -> tuple[str, str]:
    """What it prints, and its errors. File names in them are as Python has them."""
    with child(list(command), stderr=subprocess.PIPE, env={**os.environ, "LC_ALL": "C"}) as process:
        output, errors = process.communicate()
    return os.fsdecode(output), os.fsdecode(errors)
