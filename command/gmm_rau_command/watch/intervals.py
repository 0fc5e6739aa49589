"""What `watch` does by the machine's clock, and so also while the link is silent."""
import json
import math
import os
import threading
import time
from argparse import Namespace
from datetime import datetime
from typing import Callable

from .. import CannotRun
from ..files import replacing
from ..outcome import complain, counted, naming, reason_for
from ..report.figures import Figure
from . import metrics

BETWEEN_WRITES = 5  # seconds, unless --every is shorter
NO_TOTALS: Figure = {"attempts": 0, "failed": 0, "success": "-", "outcomes": {}, "parties": {}, "findings": {},
                     "bands": [{"up_to": None, "count": 0}], "sum": 0, "answers": 0}


class Intervals:
    """`say` prints a line, from any thread."""

    def __init__(self, arguments: Namespace, say: Callable[[str], None]) -> None:
        self.every, self.path, self.zone, self.say = arguments.every, arguments.metrics, arguments.tz, say
        self.line = json.dumps(NO_TOTALS)  # the plugin's latest totals
        self.last_told = NO_TOTALS
        self.fault = ""
        self.stop = threading.Event()
        self.thread = threading.Thread(target=self.run, daemon=True)

    def __enter__(self) -> "Intervals":
        if self.path and os.path.exists(self.path) and not self.is_own_file():
            raise CannotRun(f"--metrics {self.path}: it is no file of metrics from gmm-rau, and would be replaced")
        self.write()
        self.thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop.set()
        self.thread.join()
        self.keep_writing()

    def is_own_file(self) -> bool:
        if not os.path.isfile(self.path):
            return False
        with open(self.path, "rb") as file:
            return b"# HELP gmm_rau_".startswith(file.read(15))

    def write(self) -> None:
        if self.path:
            with naming(self.path), replacing.beside(os.path.realpath(self.path)) as file:
                file.write(metrics.text_of(json.loads(self.line)).encode())

    def keep_writing(self) -> None:
        """A disk that is full for a while does not end the watch."""
        try:
            self.write()
        except OSError as error:
            if self.fault != reason_for(error):
                complain(reason_for(error))
            self.fault = reason_for(error)

    def tell(self) -> None:
        totals, last = json.loads(self.line), self.last_told
        self.last_told = totals
        going_on = sum(counts["open_incidents"] for counts in totals["parties"].values())
        self.say(f"{datetime.now(self.zone.rules):%Y-%m-%d %H:%M:%S}  totals: "
                 f"{counted(totals['attempts'] - last['attempts'], 'update')} in {self.every:g} s, "
                 f"{totals['failed'] - last['failed']} failed; {totals['attempts']} in all, {totals['failed']} failed, "
                 f"success {totals['success']}" + f"; {counted(going_on, 'incident')} going on" * bool(going_on))

    def run(self) -> None:
        between_writes = min(self.every or BETWEEN_WRITES, BETWEEN_WRITES) if self.path else math.inf
        periods = {self.tell: self.every or math.inf, self.keep_writing: between_writes}
        due = {job: time.monotonic() + period for job, period in periods.items()}
        while not self.stop.wait(min(min(due.values()) - time.monotonic(), threading.TIMEOUT_MAX)):
            for job in (job for job in periods if due[job] <= time.monotonic()):
                due[job] = max(due[job] + periods[job], time.monotonic())
                job()
