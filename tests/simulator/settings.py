"""The conditions of a run, and what the plugin must achieve under them."""
from typing import NamedTuple


class TapFlaws(NamedTuple):
    loss: float = 0
    doubles: float = 0
    cut_spells: int = 0  # on the RAN's links, and as many on the core's: each on one link, for a hundredth of the capture
    gap: float = 0  # seconds
    skew: float = 0  # the most seconds between the clocks of a link's two directions
    drift: float = 0  # the most that they run apart, in seconds a second
    step: float = 0  # the most seconds by which the whole capture's clock is set, once forward and once back


class Targets(NamedTuple):
    false_warnings: float  # for each procedure
    caught: float
    root_cause: float
    wrong_party: float  # for each failure. `unknown` is not wrong
    wrong_and_shown: float
    false_errors: int = 0
    right: float = 0.99


class Setting(NamedTuple):
    tap: TapFlaws
    targets: Targets
    radio_loss: float = 0.05
    fault_share: float = 0.03
    brief_outages: bool = True  # those of `outages` and `resets`, which try the root causes
    blackout_spacing: float = 0  # seconds between the starts of those of `blackouts`, which try the incidents


CLOCKS = {"skew": 10, "drift": 100e-6, "step": 7200}
SETTINGS = {
    "perfect": Setting(TapFlaws(), Targets(false_warnings=0, caught=1, root_cause=0.99, wrong_party=0.005,
                                           wrong_and_shown=0.002)),
    "clocks": Setting(TapFlaws(**CLOCKS), Targets(false_warnings=0.0001, caught=0.998, root_cause=0.988, right=0.988,
                                                  wrong_party=0.007, wrong_and_shown=0.004)),
    "flawed": Setting(TapFlaws(loss=0.01, doubles=0.01, cut_spells=4, gap=90, **CLOCKS),
                      Targets(false_warnings=0.001, caught=0.98, root_cause=0.9, wrong_party=0.015, wrong_and_shown=0.005)),
}
CALM = SETTINGS["perfect"]._replace(brief_outages=False)
# A planted fault needs its update to go as planned, and would be let through an outage.
STORMY = CALM._replace(blackout_spacing=400, fault_share=0)
