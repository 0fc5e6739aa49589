"""For each rule, one scenario. With `wrong` set it breaks the rule; without, it just keeps it.

A scenario returns its MS, and marks the frame on which the finding is due.
"""
from . import answer, complete, history, legs, repeats, request
from .common import CASES

__all__ = ["CASES", "answer", "complete", "history", "legs", "repeats", "request"]
