"""How the command ends, on any system."""
import signal
from contextlib import ExitStack
from typing import Iterable

until_the_end = ExitStack()


class Ended(BaseException):
    """Its argument is the signal."""


def unwind_on(names: Iterable[str]) -> None:
    """Those signals raise Ended. One that nohup or the like has turned off stays off."""
    def unwind(number: int, _frame: object) -> None:
        for each in caught:
            signal.signal(each, signal.SIG_IGN)
        raise Ended(number)

    known = [getattr(signal, name) for name in names if hasattr(signal, name)]
    caught = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in caught:
        signal.signal(number, unwind)
