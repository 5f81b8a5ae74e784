"""Loads, rating life and lubrication of a linear guide. The method is in docs/calculation.md.

>>> from sizing import calculate
>>> result = calculate({
...     "designation": "LLTHC 25 A T0 P5",
...     "duty": {"load_n": 1880, "load_factor": 1, "motion": {"stroke_mm": 500}},
... })
>>> round(result.life_km), result.lubrication.interval_km  # 100 km × (18,800 N / 1,880 N)³
(100000, 10000)
"""

from sizing.calculation import calculate
from sizing.errors import InvalidInput
from sizing.options import what_if
from sizing.request import Cage, Duty, Force, Layout, Lubrication, Mass, Motion, OtherGuide, Phase, Request
from sizing.result import Result
from sizing.selection import Requirement, select
from sizing.sheet import fitting_sheet

__all__ = [
    "Cage",
    "Duty",
    "Force",
    "InvalidInput",
    "Layout",
    "Lubrication",
    "Mass",
    "Motion",
    "OtherGuide",
    "Phase",
    "Request",
    "Requirement",
    "Result",
    "calculate",
    "fitting_sheet",
    "select",
    "what_if",
]
