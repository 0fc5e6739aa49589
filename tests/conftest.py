import os
import tempfile
from pathlib import Path

import pytest
from harness import PLUGIN, WINDOWS_ZIP, Tshark
from not_under_wine import reason_to_skip

# test_decode_forms.py calls the command's modules, so test_windows.py has it run by Windows' Python.
collect_ignore_glob = ["command/test_decode_forms.py" if WINDOWS_ZIP else "command/test_windows*.py"]


def pytest_collection_modifyitems(items):
    for item in items if WINDOWS_ZIP else ():
        if reason := reason_to_skip(item.nodeid):
            item.add_marker(pytest.mark.skipif(True, reason=f"{item.name}: {reason}"), append=False)  # before its own


@pytest.fixture(scope="session")
def tshark():
    # Not pytest's own folder, which only its owner may enter.
    with tempfile.TemporaryDirectory() as home:
        runner = Tshark(Path(home))
        if PLUGIN not in runner.run(None, "-G", "plugins"):
            pytest.exit("tshark did not load the plugin", returncode=1)
        yield runner


@pytest.fixture(scope="session")
def stock():
    with tempfile.TemporaryDirectory() as home:
        yield Tshark(Path(home), plugin=None)


@pytest.fixture(scope="session")
def outside():
    """Real captures, which their licences keep out of this repository."""
    if not os.environ.get("GMM_RAU_OUTSIDE"):
        pytest.skip("GMM_RAU_OUTSIDE is not set")
    return Path(os.environ["GMM_RAU_OUTSIDE"])
