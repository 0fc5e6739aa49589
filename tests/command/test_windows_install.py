"""The zip's install.cmd, for a user whose folders have awkward names. These run under scripts/test-in-wine."""
import json
import zipfile

import pytest
from harness import ROOT, SERIES, WINDOWS_ZIP
from test_install import files_in
from test_windows import MISSING, on_windows, python

RUN = """import json, os, subprocess, sys
os.environ.update(json.loads(sys.argv[1]))
result = subprocess.run(sys.argv[2], shell=True, stdin=subprocess.DEVNULL, capture_output=True, encoding="ascii", errors="ignore")
sys.stdout.write(result.stdout)
sys.stderr.write(result.stderr)
sys.exit(result.returncode)"""
PLUGIN = f"Roaming/Wireshark/plugins/{SERIES}/epan/gmm_rau.dll"
PROFILE = "Roaming/Wireshark/profiles/GMM-RAU"


class User:
    def __init__(self, folder):
        self.home = folder / "J\u00fcrgen (\u0416)"
        for name in ("Roaming", "Local"):
            (self.home / name).mkdir(parents=True)
        with zipfile.ZipFile(WINDOWS_ZIP) as archive:
            archive.extractall(folder / "my downloads")
        self.unpacked, = (folder / "my downloads").iterdir()
        self.installed = self.home / "Local/Programs/gmm-rau"

    def run(self, program, arguments=""):
        variables = {"APPDATA": on_windows(self.home / "Roaming"), "LOCALAPPDATA": on_windows(self.home / "Local")}
        return python(RUN, json.dumps(variables), f'"{program if isinstance(program, str) else on_windows(program)}" {arguments}')


@pytest.fixture
def user(tmp_path):
    return User(tmp_path)


def test_the_unpacked_zip_runs_as_it_is(user):
    assert user.run(user.unpacked / "gmm-rau.exe", f"check {MISSING}").returncode == 1
    libraries = {path.name for path in (user.unpacked / "command").iterdir()} - {"__main__.py", "__pycache__", "gmm_rau_command"}
    assert libraries and libraries | {"gmm-rau", "mingw-w64"} == {path.stem for path in user.unpacked.glob("licences/*.txt")}


def test_install_and_uninstall(user):
    assert user.run(user.unpacked / "install.cmd").returncode == 0
    assert files_in(user.home / PROFILE) == files_in(ROOT / "profile")
    listed = user.run("C:\\Tools\\Wireshark\\tshark.exe",
                      f"-C GMM-RAU -r {MISSING} --color -T fields -e frame.coloring_rule.name")
    assert (listed.stdout.splitlines()[3:], listed.stderr) == (["RAU Request", "RAU accepted", "RAU Error"], "")
    assert user.run(user.home / "Local/Microsoft/WindowsApps/gmm-rau.exe", f"check {MISSING}").returncode == 1
    removal = user.run(user.installed / "install.cmd", "/uninstall")
    assert (removal.returncode, removal.stderr, files_in(user.home)) == (0, "", []) and not user.installed.exists()


def test_what_is_the_users_stays(user):
    user.run(user.unpacked / "install.cmd")
    own = [f"Roaming/Wireshark/plugins/{SERIES}/epan/another.dll", f"{PROFILE}/colorfilters"]
    for name in own:
        (user.home / name).write_text("mine\n")
    for name in ("profile/io_graphs", "profile/colorfilters", "gmm_rau.dll"):
        (user.unpacked / name).write_text("newer\n")
    assert user.run(user.unpacked / "install.cmd").returncode == 0
    texts = [(user.home / name).read_text() for name in (PLUGIN, f"{PROFILE}/io_graphs", own[1])]
    assert texts == ["newer\n", "newer\n", "mine\n"]
    assert "Kept" in user.run(user.unpacked / "install.cmd", "/uninstall").stdout and files_in(user.home) == own


def test_the_script_alone_installs_nothing(user):
    """As when it is started from inside the zip."""
    (user.unpacked / "gmm_rau.dll").unlink()
    result = user.run(user.unpacked / "install.cmd")
    assert result.returncode == 1 and "Unpack" in result.stderr and files_in(user.home) == []
