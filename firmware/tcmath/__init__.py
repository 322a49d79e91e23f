"""Thermocouple conversion, limits and verdicts, shared by the board and the host.

Integers only: EMF in nV and temperature in m°C, so that both get the same answer, bit for bit.
No I/O. The procedures' arithmetic is in submodules, which the board loads when it needs them.
"""

from tcmath.conversion import (
    LEGS,
    PAIRS,
    OverRangeError,
    RangeError,
    UnderRangeError,
    emf_nv,
    junction_nv,
    range_mc,
    seebeck_nv_per_c,
    temperature_mc,
)
from tcmath.grading import STANDARDS, Judgement, judge, tolerance

__version__ = "0.1.0"

__all__ = (
    "LEGS",
    "PAIRS",
    "STANDARDS",
    "Judgement",
    "OverRangeError",
    "RangeError",
    "UnderRangeError",
    "emf_nv",
    "judge",
    "junction_nv",
    "range_mc",
    "seebeck_nv_per_c",
    "temperature_mc",
    "tolerance",
)
