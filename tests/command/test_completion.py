"""Completion, in the real shells."""
import subprocess

import pytest
from harness import BUILD

# zsh completes only at a terminal. Its own pseudo-terminal types the line, a tab, and then has the result printed.
ZSH = """zmodload zsh/zpty; zpty shell zsh -fi
zpty -w shell "fpath=($1 \\$fpath); autoload compinit; compinit -uD; gmm-rau() { print -r GOT\\$#: \\$*; exit }"
zpty -w shell "$2"$'\t'
zpty -r shell seen '*GOT[0-9]:*\n'; print -r -- "${seen##*GOT[0-9]: }"
"""
LINES = {"inc": "incidents", "report --bri": "report --brief", "watch --met": "watch --metrics",
         "--keys k compare --js": "--keys k compare --json"}


@pytest.mark.parametrize("line, due", [*LINES.items(), ("check --bri", "check"), ("report cap", "report")])
def test_bash(line, due):
    script = f"""source {BUILD}/completion.bash; COMP_WORDS=(gmm-rau {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        _gmm_rau; echo "${{COMP_WORDS[@]:1:COMP_CWORD-1}}" "${{COMPREPLY[@]}}" """
    assert subprocess.check_output(["bash", "-c", script], text=True).strip() == due


@pytest.mark.parametrize("line, due", [*LINES.items(), ("report --names nam", "report --names names.csv")])
def test_zsh(tmp_path, line, due):
    (tmp_path / "_gmm-rau").write_bytes((BUILD / "completion.zsh").read_bytes())
    (tmp_path / "names.csv").touch()
    typed = subprocess.check_output(["zsh", "-fc", ZSH, "zsh", tmp_path, f"gmm-rau {line}"], cwd=tmp_path, text=True, timeout=120)
    assert typed.strip() == due
