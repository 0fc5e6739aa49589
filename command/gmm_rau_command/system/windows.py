"""Windows."""
import ctypes
import errno
import glob
import io
import msvcrt
import os
import shutil
import signal
import stat
import subprocess
import sys
import tempfile
import winreg
from contextlib import contextmanager, suppress
from ctypes import wintypes
from pathlib import Path
from typing import Any, Callable, Iterator, NoReturn

from .ending import until_the_end, unwind_on

assert sys.platform == "win32"

PLUGIN, PROGRAM_SUFFIX, END_OF_INPUT = "gmm_rau.dll", ".exe", "Ctrl-Z and Enter"
# Where Wireshark's installer notes its folder. It does not add that to the PATH.
REGISTRY = {r"Software\Microsoft\Windows\CurrentVersion\App Paths\Wireshark.exe": "Path",
            r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Wireshark": "InstallLocation"}
# Waits for the command to end. A DLL cannot be removed until the tshark that had it is quite gone.
GUARDIAN = """
import os, shutil, sys, time
os.read(0, 1)
for _ in range(100):
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    if not os.path.exists(sys.argv[1]):
        break
    time.sleep(0.1)
"""
# Of wincon.h and winnt.h.
ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x4
PROCESS_TERMINATE, PROCESS_SET_QUOTA = 0x1, 0x100
EXTENDED_LIMIT_INFORMATION, KILL_ON_JOB_CLOSE = 9, 0x2000

kernel = ctypes.WinDLL("kernel32")
kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = wintypes.HANDLE


class JobLimits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION"""

    _fields_ = [("times", ctypes.c_int64 * 2), ("flags", wintypes.DWORD), ("working_set", ctypes.c_size_t * 2),
                ("processes", wintypes.DWORD), ("affinity", ctypes.c_size_t), ("classes", wintypes.DWORD * 2),
                ("transfers", ctypes.c_uint64 * 6), ("memory", ctypes.c_size_t * 4)]


def new_job() -> wintypes.HANDLE:
    """Windows ends the processes in it when the command ends."""
    handle = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
    kernel.SetInformationJobObject(handle, EXTENDED_LIMIT_INFORMATION, ctypes.byref(JobLimits(flags=KILL_ON_JOB_CLOSE)),
                                   ctypes.sizeof(JobLimits))
    return handle


def add_to(job: wintypes.HANDLE, process: int) -> None:
    handle = wintypes.HANDLE(kernel.OpenProcess(PROCESS_TERMINATE | PROCESS_SET_QUOTA, False, process))
    kernel.AssignProcessToJobObject(job, handle)
    kernel.CloseHandle(handle)


children = new_job()
interrupt_handlers: list[Callable[[], bool]] = []


class Outlet(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:  # as the C library has it
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise


def console_mode(descriptor: int) -> tuple[wintypes.HANDLE, int] | None:
    handle, mode = wintypes.HANDLE(msvcrt.get_osfhandle(descriptor)), wintypes.DWORD()
    return (handle, mode.value) if kernel.GetConsoleMode(handle, ctypes.byref(mode)) else None


def is_terminal(descriptor: int) -> bool:
    """isatty() takes NUL for one."""
    return os.isatty(descriptor) and bool(console_mode(descriptor))


def handle_console_event(event: int) -> bool:
    """On a thread of its own. Python's handlers run on the main thread, which no signal wakes while it waits for a child."""
    number = {signal.CTRL_C_EVENT.value: signal.SIGINT, signal.CTRL_BREAK_EVENT.value: signal.SIGBREAK}.get(event)
    if number and not (number == signal.SIGINT and any(is_handled() for is_handled in interrupt_handlers)):
        signal.raise_signal(number)
        kernel.TerminateJobObject(children, 1)
    return bool(number)


console_handler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)(handle_console_event)


def unwind_on_signals() -> None:
    unwind_on(["SIGBREAK"])
    kernel.SetConsoleCtrlHandler(console_handler, True)


@contextmanager
def on_interrupt(is_handled: Callable[[], bool]) -> Iterator[None]:
    interrupt_handlers.append(is_handled)
    try:
        yield
    finally:
        interrupt_handlers.pop()


def die_of(number: int) -> NoReturn:
    os._exit(128 + number)


def prepare_streams() -> bool:
    """A file or a pipe gets UTF-8, as from tshark, and not the code page. A console takes only Python's own stream."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if "PYTHONIOENCODING" in os.environ else "utf-8", errors="backslashreplace")
    if console := console_mode(2):
        kernel.SetConsoleMode(console[0], console[1] | ENABLE_VIRTUAL_TERMINAL_PROCESSING)  # to erase the progress
    return is_terminal(1)


def expanded(argument: str) -> list[str]:
    """Brackets are no wildcards here."""
    is_pattern = bool(set("*?") & set(os.path.splitdrive(argument)[1]))
    return is_pattern and sorted(glob.glob(argument.replace("[", "[[]"))) or [argument]


def is_hidden(path: str) -> bool:
    with suppress(OSError):
        if os.lstat(path).st_file_attributes & stat.FILE_ATTRIBUTE_HIDDEN:
            return True
    return os.path.basename(path).startswith(".")


def is_pipe_name(path: str) -> bool:
    return path.replace("/", "\\").lower().startswith("\\\\.\\pipe\\")


def names_open_file(path: str) -> bool:
    return False


def name_for_child(path: str) -> str | None:
    return os.path.abspath(path)


def put_in_place(path: str, model: str) -> None:
    if not (os.path.exists(model) and kernel.ReplaceFileW(model, path, None, 0, None, None)):
        os.replace(path, model)


def link_or_copy(original: Path, name: Path) -> None:
    """A link takes a privilege."""
    shutil.copyfile(original, name)


def hand_to_child(top: Path) -> dict[str, Any]:
    return {}


def without_data_files(tshark: str, data: Path, unwanted: set[str], spare: Path) -> tuple[str, dict[str, str]]:
    """Its data folder is the one that tshark.exe is in, so a copy runs. A policy may forbid that, and then all stays."""
    def left_out(folder: str, names: list[str]) -> list[str]:
        return [name for name in names if Path(folder) == data and (
            name in unwanted or name in ("plugins", "extcap", "translations") or name.endswith((".dll", ".exe", ".html")))]

    variables = {"PATH": os.path.dirname(tshark) + os.pathsep + os.environ.get("PATH", "")}  # for its DLLs
    try:
        shutil.copytree(data, spare, ignore=left_out, copy_function=shutil.copyfile)
        copy = str(shutil.copyfile(tshark, spare / "tshark.exe"))
        subprocess.run([copy, "--version"], env={**os.environ, **variables}, stdin=subprocess.DEVNULL, capture_output=True,
                       check=True)
    except (OSError, subprocess.CalledProcessError):
        return tshark, {}
    return copy, variables


def data_folder_beside(tshark: str) -> Path | None:
    return None


def quick_allocation() -> dict[str, str]:
    return {}


def wireshark_folders() -> list[str]:
    folders = []
    for view in (winreg.KEY_WOW64_64KEY, winreg.KEY_WOW64_32KEY):
        for path, name in REGISTRY.items():
            with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, path, access=winreg.KEY_READ | view) as key:
                folders.append(str(winreg.QueryValueEx(key, name)[0]))
    return folders + [os.path.join(os.environ[name], "Wireshark") for name in ("ProgramW6432", "ProgramFiles")
                      if name in os.environ]


def personal_configuration() -> Path:
    return Path(os.environ.get("WIRESHARK_APPDATA")
                or Path(os.environ.get("APPDATA") or Path.home() / "Application Data", "Wireshark"))


def plugin_folders(plugins: Path, configuration: Path, series: str) -> list[Path]:
    """Wireshark 4.0 heeds no WIRESHARK_PLUGIN_DIR here, but the personal plugins are with the configuration."""
    return [configuration / "plugins" / series / "epan"]


class Guardian:
    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="gmm-rau-"))
        until_the_end.callback(self.tidy_up)
        # With no console, it outlives the closing of the window.
        self.process = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", GUARDIAN, self.folder], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL, creationflags=subprocess.DETACHED_PROCESS)
        add_to(new_job(), os.getpid())  # for a child that is just being started when the command ends

    def tidy_up(self) -> None:
        """What is still in use is left to the guardian."""
        kernel.TerminateJobObject(children, 1)
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self, command: list[str], **options: Any) -> "subprocess.Popen[Any]":
        process = subprocess.Popen(command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP, **options)
        add_to(children, process.pid)
        return process
