"""tshark takes an unknown value of a choice or a switch for the default, without a word. The command does not."""
from argparse import Namespace

from .. import CannotRun
from ..times import UTC

SWITCH = ("TRUE", "FALSE")
# These do what they say, since all but TRUE is FALSE.
ALSO_FALSE = ("0", "no", "off")
CHOICES: dict[str, tuple[str, ...]] = {
    "gmm_rau.release": ("lenient", "r99", "r15", "Most lenient release", "Release 1999, strictly", "Release 15, strictly"),
    **{f"gmm_rau.{name}": SWITCH for name in ("judge_timers", "stream", "skip_user_data", "skip_gb", "skip_lower_layers")},
}


def chosen_in(arguments: Namespace) -> list[str]:
    """Those that options stand for, and those given as such."""
    options = {"key_file": arguments.keys, "names_file": arguments.names,
               "time_zone": arguments.tz is not UTC and arguments.tz.name}
    return [*(f"gmm_rau.{name}:{value}" for name, value in options.items() if value), *arguments.preference]


def check(preference: str) -> None:
    name, _, value = preference.partition(":")
    choices = CHOICES.get(name.strip())
    if choices is SWITCH and value.strip().lower() in ALSO_FALSE:
        return
    if choices and value.strip().lower() not in map(str.lower, choices):
        raise CannotRun(f"-o {name}: {value.strip()!r} is not one of {', '.join(each for each in choices if ' ' not in each)}")
