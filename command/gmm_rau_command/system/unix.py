"""Linux and macOS."""
import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Callable, Iterator, NoReturn

from .ending import until_the_end, unwind_on

assert sys.platform != "win32"

PLUGIN, PROGRAM_SUFFIX, END_OF_INPUT = "gmm_rau.so", "", "Ctrl-D"
IS_MACOS = sys.platform == "darwin"
NOBODY = 65534
# Besides Ctrl-C and SIGTERM: those that end a process, and that are no fault of its own.
ENDING_SIGNALS = ("SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGVTALRM", "SIGPROF", "SIGXCPU", "SIGPWR", "SIGIO")
# Leads the children's process group, and waits for the command to end, were it by SIGKILL.
GUARDIAN = ["/bin/sh", "-c", 'read -r _; command -p rm -rf -- "$0"; kill -s KILL 0']
OWN_INPUT = "/proc/self/fd/0"

# For writing to what may be a pipe. It raises BrokenPipeError when the reader has gone.
Outlet = io.FileIO
is_terminal = os.isatty


def unwind_on_signals() -> None:
    """So that no file is left behind."""
    unwind_on(ENDING_SIGNALS)
    signal.signal(signal.SIGTERM, signal.default_int_handler)


@contextmanager
def on_interrupt(is_handled: Callable[[], bool]) -> Iterator[None]:
    """In the block, Ctrl-C calls that, maybe on another thread. It raises KeyboardInterrupt only if the answer is no."""
    def handle(_signal: int, _frame: object) -> None:
        if not is_handled():
            raise KeyboardInterrupt

    before = {number: signal.signal(number, handle) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def die_of(number: int) -> NoReturn:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(128 + number)


def prepare_streams() -> bool:
    """Gives standard output and error their encoding. Returns whether Python's own standard output must stay."""
    return False


def expanded(argument: str) -> list[str]:
    """The files that its wildcards stand for. Here the shell has seen to that."""
    return [argument]


def is_hidden(path: str) -> bool:
    return os.path.basename(path).startswith(".")


def is_pipe_name(path: str) -> bool:
    """Whether it names a pipe that even a look at its status would use up."""
    return False


def names_open_file(path: str) -> bool:
    return os.path.abspath(path).startswith(("/dev/fd/", "/dev/std", "/proc/"))


def is_root() -> bool:
    return os.geteuid() == 0


def open_to_all(path: Path) -> bool:
    path = path.resolve()
    return bool(path.stat().st_mode & 0o004) and all(folder.stat().st_mode & 0o001 for folder in path.parents)


def name_for_child(path: str) -> str | None:
    """How tshark, which has this file as its standard input, may open it once more."""
    real = Path(path).resolve()
    if real.is_file() and (not is_root() or open_to_all(real)):
        return str(real)
    return OWN_INPUT if os.stat(path).st_mode & 0o004 and os.path.exists(OWN_INPUT) else None


def put_in_place(path: str, model: str) -> None:
    """It takes the model's name and rights, or where there is none those of a new file. Some file systems have none."""
    mask = os.umask(0o077)
    os.umask(mask)
    old = os.stat(model) if os.path.exists(model) else None
    with suppress(OSError):
        os.chmod(path, old.st_mode & 0o777 if old else 0o666 & ~mask)
        if old:
            os.chown(path, old.st_uid if is_root() else -1, old.st_gid)
    os.replace(path, model)


def link_or_copy(original: Path, name: Path) -> None:
    if open_to_all(original):  # a link loads even where the temporary folder is mounted noexec
        name.symlink_to(original.resolve())
    else:
        shutil.copyfile(original, name)


def hand_to_child(top: Path) -> dict[str, Any]:
    """Returns Popen's options for the tshark that is to use it. Wireshark loads no personal plugin for root."""
    if not is_root():
        return {}
    for path in [top, *top.rglob("*")]:
        os.chown(path, NOBODY, NOBODY, follow_symlinks=False)
    return {"user": NOBODY, "group": NOBODY, "extra_groups": []}


def without_data_files(tshark: str, data: Path, unwanted: set[str], spare: Path) -> tuple[str, dict[str, str]]:
    """A program and variables, by which tshark misses those files of its data folder. `spare` is a folder to make."""
    spare.mkdir()
    spare.chmod(0o755)
    for name in set(os.listdir(data)) - unwanted:
        (spare / name).symlink_to(data / name)
    return tshark, {"WIRESHARK_DATA_DIR": str(spare)}


def data_folder_beside(tshark: str) -> Path | None:
    """Where that tshark has its data, if this is plain without asking it, and if leaving some out is quick."""
    folder = Path(os.environ.get("WIRESHARK_DATA_DIR") or Path(tshark).resolve().parent.parent / "share/wireshark")
    return folder if (folder / "diameter").is_dir() else None


def quick_allocation() -> dict[str, str]:
    """Variables by which glibc takes memory in huge pages. Small ones cost tshark a fifth of its time."""
    return {"GLIBC_TUNABLES": ":".join(filter(None, ["glibc.malloc.hugetlb=1", os.environ.get("GLIBC_TUNABLES")])),
            "MALLOC_TOP_PAD_": str(16 << 20)}


def wireshark_folders() -> list[str]:
    """Where its programs may be, though they are not on the PATH."""
    return [os.path.expanduser(f"{top}/Applications/Wireshark.app/Contents/MacOS") for top in ("", "~") if IS_MACOS]


def personal_configuration() -> Path:
    """Wireshark's folder for it, unless WIRESHARK_CONFIG_DIR names another."""
    current = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "wireshark")
    return current if os.path.isdir(current) else Path.home() / ".wireshark"


def plugin_folders(plugins: Path, configuration: Path, series: str) -> list[Path]:
    """Where tshark looks, given WIRESHARK_PLUGIN_DIR and WIRESHARK_CONFIG_DIR. Wireshark.app has no dot in the name."""
    return [plugins / name / "epan" for name in [series, *[series.replace(".", "-")] * IS_MACOS]]


def in_group(leader: int) -> dict[str, Any]:
    """Popen's option for it. With 0, the child leads a new one."""
    if sys.version_info >= (3, 11):
        return {"process_group": leader}
    return {"preexec_fn": lambda: os.setpgid(0, leader)}


class Guardian:
    """Sees that neither the private folder nor a child outlasts the command."""

    def __init__(self) -> None:
        parent = "/tmp" if is_root() and not open_to_all(Path(tempfile.gettempdir())) else None
        self.folder = Path(until_the_end.enter_context(tempfile.TemporaryDirectory(prefix="gmm-rau-", dir=parent)))
        self.group = until_the_end.enter_context(subprocess.Popen(
            [*GUARDIAN, self.folder], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            **in_group(0))).pid

    def start(self, command: list[str], **options: Any) -> "subprocess.Popen[Any]":
        return subprocess.Popen(command, **in_group(self.group), **options)
