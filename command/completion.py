"""Writes a shell's completion from the command's argument parser. Usage: completion.py bash|zsh FILE"""
import argparse
import sys
from pathlib import Path
from typing import NamedTuple

from gmm_rau_command import arguments

FILE_VALUES = {"FILE", "OUT", "FILE=SECONDS", "[FILE:]N"}


class Option(NamedTuple):
    names: list[str]
    meaning: str
    value: str | None  # what it takes
    repeats: bool


def options_of(parser: argparse.ArgumentParser) -> list[Option]:
    return [Option(list(action.option_strings), action.help or "",
                   None if action.nargs == 0 else str(action.metavar or action.dest), isinstance(action, argparse._AppendAction))
            for action in parser._actions if action.option_strings]


def names(options: list[Option], separator: str) -> str:
    return separator.join(name for option in options for name in option.names)


def bash(top: list[Option], commands: dict[str, list[Option]]) -> str:
    """Where it offers nothing, bash offers files."""
    valued = sorted({name for options in [top, *commands.values()] for option in options
                     if option.value and option.value not in FILE_VALUES for name in option.names})
    cases = "".join(f"        {name}) words='{names(options, ' ')}' ;;\n" for name, options in commands.items())
    return f"""_gmm_rau() {{
    local word command='' words current=${{COMP_WORDS[COMP_CWORD]}}
    COMPREPLY=()
    for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
        case $word in {'|'.join(commands)}) command=${{command:-$word}} ;; esac
    done
    case ${{COMP_WORDS[COMP_CWORD-1]}} in
        {'|'.join(valued)}) compopt +o default 2>/dev/null; return 0 ;;
        {names([option for option in top if option.value], '|')}) return 0 ;;
    esac
    case $command in
{cases}        *) words='{' '.join(commands)} {names(top, ' ')}' ;;
    esac
    if [[ -z $command || $current == -* ]]; then
        while read -r word; do COMPREPLY+=("$word"); done < <(compgen -W "$words" -- "$current")
    fi
}}
complete -o default -F _gmm_rau gmm-rau
"""


def quoted(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def zsh_specifications(options: list[Option]) -> str:
    escapes = str.maketrans({sign: "\\" + sign for sign in "[]:"})
    return " ".join(quoted("*" * option.repeats + f"{name}[{option.meaning.translate(escapes)}]"
                           + (f":{option.value.translate(escapes)}:{'_files' if option.value in FILE_VALUES else ' '}"
                              if option.value else ""))
                    for option in options for name in option.names)


def zsh(top: list[Option], commands: dict[str, list[Option]]) -> str:
    described = " ".join(quoted(f"{name}:{text}") for name, (_, text) in arguments.COMMANDS.items())
    cases = "".join(f"        {name}) _arguments -S {zsh_specifications(options)} '*:file:_files' ;;\n"
                    for name, options in commands.items())
    return f"""#compdef gmm-rau
local curcontext=$curcontext state state_descr line
local -A opt_args
local -a choices=({described})
_arguments -C {zsh_specifications(top)} '1:command:->command' '*::argument:->argument' && return
if [[ $state == command ]]; then
    _describe command choices
else
    case $words[1] in
{cases}    esac
fi
"""


if __name__ == "__main__":
    parser, subparsers = arguments.parsers()
    script = {"bash": bash, "zsh": zsh}[sys.argv[1]](options_of(parser),
                                                     {name: options_of(each) for name, each in subparsers.items()})
    Path(sys.argv[2]).write_text(script)
