import os
import tempfile
from pathlib import Path

import pytest
from harness import Tshark


@pytest.fixture(scope="session")
def tshark():
    # Not pytest's own folder, which only its owner may enter.
    with tempfile.TemporaryDirectory() as home:
        runner = Tshark(Path(home))
        if "gmm_rau.so" not in runner.run(None, "-G", "plugins"):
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
