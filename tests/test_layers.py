"""scripts/check-layers passes on the plugin, and fails on each thing that it is there for."""
import shutil
import subprocess

import pytest
from harness import ROOT


def check(folder):
    return subprocess.run([ROOT / "scripts/check-layers", folder], capture_output=True, text=True)


def test_the_plugin_flows_one_way():
    result = check(ROOT / "plugin")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("name, line, complaint", [
    ("carrier/gb.c", '#include "track/tracker.h"', "which comes after carrier"),
    ("track/update/update.c", '#include "rules/verdict.h"', "which comes after track"),
    ("track/update/update.c", '#include "message/message.h"', "track must know nothing of finding"),
    ("rules/accept.c", '#include "track/identity/ms.h"', "rules must know nothing of track"),
    ("report/records/record.c", '#include "rules/rule.h"', "the inside of rules"),
    ("cipher/key_file.c", '#include "cipher/keys.h"', "a circle"),
    ("rules/accept.c", "facts->procedure->cell = 0;", "which is for facts/procedure.c"),
    ("track/update/update.c", "pdu->ms->generation++;", "which is for track/identity/ms.c"),
    ("loose.c", "", "is in no known part"),
])
def test_a_breach_fails(tmp_path, name, line, complaint):
    folder = shutil.copytree(ROOT / "plugin", tmp_path / "plugin")
    with open(folder / name, "a") as file:
        print(line, file=file)
    result = check(folder)
    assert result.returncode == 1 and complaint in result.stderr
