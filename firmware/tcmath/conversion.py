"""Temperature to EMF and back, by ITS-90. In range, neither direction allocates."""

import sys

from tcmath._tables import TABLES
from tcmath.fixed import divide, format_short

TYPE_CHECKING = False
if TYPE_CHECKING or sys.implementation.name != "micropython":
    from tcmath._kernel import OUTSIDE as OUTSIDE
    from tcmath._kernel import as_table
    from tcmath._kernel import evaluate as evaluate
else:
    try:
        from tcmath._kernel_viper import OUTSIDE, as_table, evaluate
    except (ImportError, SyntaxError):  # a port with no native code
        from tcmath._kernel import OUTSIDE, as_table, evaluate

PAIRS = ("B", "E", "J", "K", "N", "R", "S", "T")
LEGS = ("NP", "NN", "BP", "BN")

_TABLES = {kind: as_table(row[-1]) for kind, row in TABLES.items()}
PAIR_TABLES = {kind: _TABLES[kind] for kind in PAIRS}


class RangeError(ValueError):
    """The value is out of range, or no grade applies there."""


class OverRangeError(RangeError):
    """The value is above the type's range."""


class UnderRangeError(RangeError):
    """The value is below the type's range."""


def emf_nv(kind: str, t_mc: int) -> int:
    """The EMF of a pair, or of a leg against platinum, with the junction at 0 °C."""
    if kind in TABLES and TABLES[kind][1] <= t_mc <= TABLES[kind][2]:
        return evaluate(_TABLES[kind], t_mc, 1, 0)
    raise _refuse_temperature(kind, t_mc, False)


def junction_nv(kind: str, cj_mc: int) -> int:
    """What a cold junction at `cj_mc` takes from the EMF. Type B's may be down to -40 °C."""
    if kind in TABLES and TABLES[kind][0] <= cj_mc <= TABLES[kind][2]:
        return evaluate(_TABLES[kind], cj_mc, 1, 0)
    raise _refuse_temperature(kind, cj_mc, True)


def temperature_mc(kind: str, emf_nv: int, cj_mc: int = 0) -> int:
    """The temperature that gives `emf_nv` at terminals which are at `cj_mc`."""
    # Machine code would cut a longer integer short.
    if kind in PAIR_TABLES and abs(emf_nv) + abs(cj_mc) < OUTSIDE:
        t_mc = evaluate(PAIR_TABLES[kind], cj_mc, 2, emf_nv)
        if t_mc != OUTSIDE:
            return t_mc
    raise _refuse_emf(kind, emf_nv, cj_mc)


def seebeck_nv_per_c(kind: str, t_mc: int) -> int:
    """The slope of the reference function."""
    low_mc, high_mc = range_mc(kind)
    if low_mc + 500 <= t_mc <= high_mc - 500:
        return emf_nv(kind, t_mc + 500) - emf_nv(kind, t_mc - 500)
    here_nv = emf_nv(kind, t_mc)
    step_mc = 500 if t_mc < low_mc + 500 else -500
    near_nv = emf_nv(kind, t_mc + step_mc)
    far_nv = emf_nv(kind, t_mc + 2 * step_mc)
    return divide((4 * near_nv - 3 * here_nv - far_nv) * 500, step_mc)


def range_mc(kind: str) -> tuple[int, int]:
    """The lowest and highest temperature of the reference function."""
    if kind not in TABLES:
        raise _unknown(kind)
    return TABLES[kind][1:3]


# The refusals are worded apart, because MicroPython takes a frame of over 11 words from the heap.
def _refuse_temperature(kind: str, t_mc: int, of_junction: bool) -> RangeError:
    low_mc, high_mc = range_mc(kind)
    if of_junction:
        return _outside("a type %s cold junction" % kind, t_mc, TABLES[kind][0], high_mc, "°C")
    return _outside("type " + kind, t_mc, low_mc, high_mc, "°C")


def _refuse_emf(kind: str, emf_nv: int, cj_mc: int) -> RangeError:
    if kind not in PAIRS:
        return _unknown(kind)
    what, (low_nv, high_nv) = "type %s, with its junction at 0 °C," % kind, TABLES[kind][3]
    return _outside(what, emf_nv + junction_nv(kind, cj_mc), low_nv, high_nv, "µV")


def _unknown(kind: str) -> RangeError:
    if kind in LEGS:
        return RangeError("%s is a single leg: it is graded in µV and has no temperature" % kind)
    return RangeError("unknown type %r: use one of %s" % (kind, " ".join(PAIRS + LEGS)))


def _outside(what: str, value: int, low: int, high: int, unit: str) -> RangeError:
    span = "%s runs from %s to %s %s" % (what, format_short(low), format_short(high), unit)
    if value > high:
        return OverRangeError("over range: " + span)
    return UnderRangeError("under range: " + span)
