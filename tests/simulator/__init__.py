"""A seeded simulation of handsets, SGSNs and the core network, written from TS 24.008 and TS 23.060, which knows the truth
behind its capture.

    user -> handset (registration, updating, authentication) <-> radio <-> gb_bearer, iu_bearer (ran) <-> links
                                                                                                            |
    core <-> links <-> legs <-> steps <-> transaction <-> sgsn (answers, troubles) <------------------------+

    faults, planter: violations on either side          links -> truth (origins) -> tap -> tshark -> score -> story

`rerouting` is what a RAN shared by two operators adds, `offload` what a pool adds, and `lte` a handset's time out of sight.
`outages` and `resets` are the failures that outlast an update, and `lapses` the ways in which a context ends between two.
`air` sends a run's Gb as RLC/MAC blocks.
`blackouts` plants long outages, and `incident_score` holds the reported incidents against them.

A refused update has the origin of its trouble. One that the MS gives up has the origin that `origins.Holdups` finds.

A new kind of network is rows in `topology`, a new behaviour a row in `user`, a new failure of a node a row in `troubles` or
`outages`, and a new violation a row in `faults`.
"""
import random
from typing import NamedTuple

from .score import REPORT_OPTIONS, Score, read_report
from .settings import SETTINGS
from .story import explain
from .tap import Tap
from .world import World

__all__ = ["REPORT_OPTIONS", "SETTINGS", "Run", "Score", "explain", "read_report", "simulate"]


class Run(NamedTuple):
    procedures: list
    planted: list
    tap: Tap
    blackouts: list


def simulate(setting, procedures, seed=1):
    """The tap draws its own numbers, so settings that differ only in the tap share their truth."""
    world = World(setting, seed, procedures)
    wire = world.run()
    tap = Tap(setting.tap, world.topology.links, world.core.links.values(), wire, random.Random(f"tap {seed}"))
    return Run(world.truth.procedures, world.faults.planted, tap, world.blackouts.planted)
