"""What the command does only on Windows, or there in another way. These run under scripts/test-in-wine."""
import contextlib
import csv
import io
import json
import os
import subprocess
from pathlib import Path

import pytest
import samples
from harness import CAPTURES, ROOT, command, json_lines
from test_endings import PATIENCE, wait_until
from test_watch import fed, interrupted, next_line

MISSING = CAPTURES / "npdu-missing.pcap"
CIPHERED = CAPTURES / "ciphered-gea3.pcap"
FOREIGN = "\u0437\u0430\u0445\u0432\u0430\u0442 \u6355\u83b7 & \u00e9"
# Wine takes some variables from its registry, so a program of Windows must set them.
WITH_VARIABLES = """import json, os, shutil, subprocess, sys
program = shutil.which("gmm-rau")
sys.exit(subprocess.call([program, *sys.argv[2:]], env={**os.environ, **json.loads(sys.argv[1])}))"""


def on_windows(path):
    return "Z:" + str(path).replace("/", "\\")


def python(script, *arguments, **options):
    return command("-c", script, *arguments, program="python.exe", **options)


def command_with(variables, *arguments, **options):
    return python(WITH_VARIABLES, json.dumps(variables), *arguments, **options)


def files_of(result):
    return [record["file"] for record in json_lines(result.stdout)]


def test_wildcards(tmp_path):
    for name in ("a.pcap", "B.PCAP", "c.cap", "[x]/d.pcap"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(MISSING.read_bytes())
    result = command("report", "*.pcap", "--json", "[x]\\?.pcap", "*.none", cwd=tmp_path)
    assert files_of(result) == ["B.PCAP", "a.pcap", "[x]\\d.pcap"]
    assert result.returncode == 2 and "*.none: No such file" in result.stderr
    (tmp_path / "reject.txt").write_text("080b0b00")
    result = command("decode", "*.txt", "logs\\absent.txt", cwd=tmp_path)
    assert "reject.txt" in result.stdout and "logs\\absent.txt: No such file" in result.stderr


def test_names_that_are_not_ascii(tmp_path):
    """Of a folder, a ring, the keys, the extract and the temporary folder."""
    folder, temporary = tmp_path / FOREIGN, tmp_path / f"{FOREIGN} temp"
    folder.mkdir()
    temporary.mkdir()
    subprocess.run(["editcap", "-c", "4", CIPHERED, "part.pcap"], cwd=folder, check=True)
    for path in list(folder.iterdir()):
        path.rename(folder / path.name.replace("part", FOREIGN))
    (tmp_path / f"{FOREIGN}.keys").write_bytes(CIPHERED.with_suffix(".keys").read_bytes())

    def run(*arguments):
        return command_with({"TEMP": on_windows(temporary)}, *arguments, "--keys", f"{FOREIGN}.keys", cwd=tmp_path)

    assert run("check", FOREIGN).stdout.startswith(f"{FOREIGN}\\{FOREIGN}_00001_")
    row, = csv.DictReader(io.StringIO(run("report", "--csv", "-Y", "gmm_rau", FOREIGN).stdout, newline=""))
    assert row["outcome"] == "accepted" and row["file"].startswith(f"{FOREIGN}\\{FOREIGN}_00000_")
    assert FOREIGN in run("extract", "--procedure", 0, "-w", f"{FOREIGN}.pcapng", FOREIGN).stderr
    assert FOREIGN.encode("ascii", "xmlcharrefreplace").decode().replace("& ", "&amp; ") in run(
        "report", "--html", "-Y", "gmm_rau", f"{FOREIGN}.pcapng").stdout
    assert list(temporary.iterdir()) == []


def test_the_configuration_is_in_appdata(tmp_path):
    (tmp_path / "Wireshark").mkdir()
    (tmp_path / "Wireshark/preferences").write_text(f"gmm_rau.key_file: {on_windows(CIPHERED.with_suffix('.keys'))}\r\n")
    assert command_with({"APPDATA": on_windows(tmp_path)}, "check", CIPHERED).returncode == 1
    assert command("check", "-C", "GMM-RAU", CIPHERED).returncode == 0


def test_a_hidden_file_is_passed_over(tmp_path):
    for name in ("a.pcap", "hidden.pcap"):
        (tmp_path / name).write_bytes(MISSING.read_bytes())
    command("/c", "attrib", "+h", "hidden.pcap", program="cmd.exe", cwd=tmp_path)
    assert files_of(command("report", "--json", ".", cwd=tmp_path)) == [".\\a.pcap"]


def test_no_program_is_taken_from_the_present_folder(tmp_path):
    for name in ("tshark.exe", "capinfos.exe", "python.exe", "py.exe"):
        (tmp_path / name).write_text("no program")
    assert command("check", MISSING, CIPHERED, cwd=tmp_path).returncode == 1


def test_the_forms_of_decode():
    """Only those are skipped that need hexdump, xxd or od."""
    script = f"""if True:
        import os, sys
        sys.path += [os.path.expandvars("%LOCALAPPDATA%/Programs/gmm-rau/command"), {str(Path(pytest.__file__).parent.parent)!r}]
        os.environ["PATH"] += ";C:/Tools/Wireshark"
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        import pytest
        sys.exit(pytest.main(["--noconftest", "--assert=plain", "-rs", "tests/command/test_decode_forms.py"]))"""
    result = python(script, cwd=ROOT)
    print(result.stdout, result.stderr)
    assert result.returncode == 0 and all("is not installed" in line for line in result.stdout.split("SKIPPED")[1:])


def test_without_python():
    result = command_with({"PATH": "C:\\windows"}, "--version")
    assert result.returncode == 2 and "Python is not installed" in result.stderr


def in_cmd(folder, *lines):
    """With the pipes and redirections of Windows."""
    (folder / "run.cmd").write_text("\r\n".join(["@echo off", *lines, "exit /b %errorlevel%"]))
    return command("/c", "run.cmd", program="cmd.exe", cwd=folder)


def test_the_redirections_of_cmd(tmp_path):
    (tmp_path / "in.pcap").write_bytes(MISSING.read_bytes())
    result = in_cmd(tmp_path, 'gmm-rau extract -Y "gmm_rau && !(frame.number > 9)" -w - - <in.pcap >part.pcapng',
                    "gmm-rau extract --procedure 0 -w - in.pcap >NUL", "gmm-rau check - <part.pcapng")
    assert result.returncode == 1 and "npdu_missing" in result.stdout and result.stderr.count("of 1 procedure") == 2
    result = in_cmd(tmp_path, "gmm-rau extract --procedure 0 -w part.pcapng - <part.pcapng")
    assert result.returncode == 2 and "one of the captures to read" in result.stderr


def test_the_pipes_of_windows():
    result = python(r"""if True:
        import _winapi, os, shutil, subprocess, sys
        capture, program, name = open(sys.argv[1], "rb").read(), shutil.which("gmm-rau"), rf"\\.\pipe\gmm-rau-{os.getpid()}"
        subprocess.run([program, "check", "-Y", "gmm_rau", "-"], input=capture)

        pipe = _winapi.CreateNamedPipe(name, _winapi.PIPE_ACCESS_DUPLEX, 0, 1, 1 << 16, 1 << 16, 0, 0)
        with subprocess.Popen([program, "check", name]):
            _winapi.ConnectNamedPipe(pipe)
            _winapi.WriteFile(pipe, capture)
            _winapi.CloseHandle(pipe)

        read_end, write_end = os.pipe()
        os.close(read_end)
        sys.exit(subprocess.call([program, "report", "--json", sys.argv[1]], stdout=write_end))""", MISSING, timeout=PATIENCE)
    assert result.stdout.count(":6: error: npdu_missing") == 2
    assert result.returncode == 2 and len(result.stderr.splitlines()) == 2


def command_lines():
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with contextlib.suppress(OSError):
            yield path.read_text(errors="replace")


def programs_in(folder):
    """The command lines that name it."""
    return "".join(line for line in command_lines() if folder.name in line)


@contextlib.contextmanager
def running(tmp_path, *arguments):
    """The command once its tshark runs. After the block, neither a child nor its private folder may be left."""
    def private_folder():
        for path in Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/AppData/Local/Temp/gmm-rau-*/keys"):
            with contextlib.suppress(OSError):
                if path.read_text() == keys:
                    return path.parent

    keys = f"# {tmp_path}\n0123456789abcdef"
    (tmp_path / "keys").write_text(keys)
    with fed(b"", *arguments, "--keys", tmp_path / "keys") as process:
        wait_until(private_folder)
        folder = private_folder()
        wait_until(lambda: "-zgmm_rau" in programs_in(folder))
        yield process, folder
        wait_until(lambda: not folder.exists() and not programs_in(folder) and not programs_in(tmp_path))


@pytest.fixture
def dumpcap(tmp_path, monkeypatch):
    subprocess.run(["x86_64-w64-mingw32ucrt-gcc", ROOT / "windows/wine/fake-dumpcap.c", "-o", tmp_path / "dumpcap.exe"],
                   check=True)
    monkeypatch.setenv("WINEPATH", on_windows(tmp_path))
    capture = samples.npdu_missing()
    capture.idle(20)
    (tmp_path / "link").write_bytes(capture.pcap())
    return ["watch", "-i", tmp_path / "link"]


def test_watch_on_an_interface(tmp_path, dumpcap):
    with running(tmp_path, *dumpcap) as (process, _):
        line = next_line(process)
        status, summary, errors = interrupted(process)
    assert (status, errors.splitlines()[1:]) == (0, []) and "npdu_missing" in line and "Errors: 1," in summary
    result = command("watch", "-i", "absent")
    assert (result.returncode, result.stderr) == (2, "gmm-rau: absent: There is no such adapter.\n")


def test_a_killed_command_ends_the_children_and_leaves_no_keys(tmp_path, dumpcap):
    with running(tmp_path, *dumpcap) as (process, _):
        next_line(process)
        assert "dumpcap.exe" in programs_in(tmp_path)
        process.kill()


def test_ctrl_c_does_not_wait_for_tshark(tmp_path):
    """The pipe that it reads stays open, so tshark would never end."""
    holder = """if True:
        import _winapi, sys
        pipe = _winapi.CreateNamedPipe(sys.argv[1], _winapi.PIPE_ACCESS_DUPLEX, 0, 1, 512, 512, 0, 0)
        print(flush=True)
        sys.stdin.read()"""
    name = rf"\\.\pipe\silent-{os.getpid()}"
    with subprocess.Popen(["python.exe", "-c", holder, name], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as pipe:
        pipe.stdout.readline()
        with running(tmp_path, "report", name) as (process, _):
            assert interrupted(process) == (130, "", "")


def test_watch_runs_a_tshark_without_the_tables_of_names(tmp_path):
    """Wireshark 4.0 would read them again for each session."""
    with running(tmp_path, "watch", "-") as (process, folder):
        assert [(folder / "data" / name).exists() for name in ("tshark.exe", "diameter", "wka")] == [True, True, False]
        assert f"{folder.name}\\data\\tshark.exe" in programs_in(folder)
        process.stdin.close()
