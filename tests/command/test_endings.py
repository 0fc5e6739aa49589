"""However the command ends, it leaves no process and no file, and says why in one line."""
import contextlib
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from harness import BUILD, CAPTURES, command

TROUBLED = CAPTURES / "troubled-network.pcap"
PATIENCE = 120  # seconds, on a machine that is busy with other tests


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def state_of(process):
    """Its name, whether it lives, and its parent."""
    with contextlib.suppress(OSError):
        head, _, rest = Path(f"/proc/{process}/stat").read_text().rpartition(") ")
        return head.partition("(")[2], rest[0] != "Z", int(rest.split()[1])
    return "", False, 0


def children_of(parent):
    states = {path.name: state_of(path.name) for path in Path("/proc").glob("[0-9]*")}
    return {process: state[0] for process, state in states.items() if state[2] == parent}


@contextlib.contextmanager
def watching(*source, wrapper=()):
    """The command once its tshark runs, its children, and its temporary folder."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        with subprocess.Popen([*wrapper, BUILD / "gmm-rau", "watch", "--keys", CAPTURES / "ciphered-gea3.keys", *source],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd="/",
                              env={**os.environ, "TMPDIR": folder}) as process:
            try:
                wait_until(lambda: list(Path(folder).glob("*/data")) and "tshark" in children_of(process.pid).values())
                yield process, children_of(process.pid), Path(folder)
            finally:
                process.kill()


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGQUIT, signal.SIGUSR1, signal.SIGKILL], ids=lambda each: each.name)
def test_a_signal_ends_the_children_and_leaves_no_keys(number):
    source = ["-i", "lo", "-f", "udp port 9 and host 127.78.0.9"] if os.geteuid() == 0 else ["-"]
    with watching(*source, wrapper=["env", "--default-signal", "prlimit", "--core=0"]) as (process, children, folder):
        assert [path.stat().st_mode & 0o077 for path in folder.iterdir()] == [0]
        process.send_signal(number)
        assert process.wait(PATIENCE) == -number
        assert number == signal.SIGKILL or not list(folder.iterdir())
        wait_until(lambda: not list(folder.iterdir()) and not any(state_of(child)[1] for child in children))
        assert b"Traceback" not in process.stderr.read()


def test_nohup_is_respected():
    with watching("-", wrapper=["nohup"]) as (process, _, _):
        process.send_signal(signal.SIGHUP)
        output = process.communicate((CAPTURES / "npdu-missing.pcap").read_bytes())[0]
    assert process.returncode == 0 and b"npdu_missing" in output


@pytest.mark.parametrize("arguments", [["watch", "-"], ["report", "--json", "-"]], ids=" ".join)
def test_a_reader_that_has_gone(arguments):
    read_end, write_end = os.pipe()
    os.close(read_end)
    with open(write_end, "wb") as pipe:
        result = subprocess.run([BUILD / "gmm-rau", *arguments], input=TROUBLED.read_bytes(), stdout=pipe, stderr=subprocess.PIPE)
    assert (result.returncode, result.stderr) == (2, b"")


@pytest.mark.parametrize("rest, due", [("$1 >/dev/full", "standard output: No space"), ("$1 >&-", "standard output: Bad file"),
                                       ("- <&-", "standard input: Bad file")])
def test_a_stream_that_fails(rest, due):
    result = command("-c", f'"$0" report --csv {rest}', BUILD / "gmm-rau", TROUBLED, program="sh")
    assert result.returncode == 2 and due in result.stderr and len(result.stderr.splitlines()) == 1


def test_a_name_that_the_locale_cannot_show(tmp_path):
    (tmp_path / "\u0436.pcap").write_bytes(TROUBLED.read_bytes())
    result = command("check", ".", cwd=tmp_path, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert result.returncode == 1 and "\\u0436.pcap:" in result.stdout
