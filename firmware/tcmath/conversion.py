"""Temperature to EMF and back, by ITS-90. In range, neither direction allocates."""

import sys

from tcmath._tables import FORWARD, INVERSE
from tcmath.fixed import divide, format_short

TYPE_CHECKING = False
if TYPE_CHECKING or sys.implementation.name != "micropython":
    from tcmath._kernel import as_table, evaluate
else:
    try:
        from tcmath._kernel_viper import as_table, evaluate
    except (ImportError, SyntaxError):  # a port with no native code
        from tcmath._kernel import as_table, evaluate

PAIRS = ("B", "E", "J", "K", "N", "R", "S", "T")
LEGS = ("NP", "NN", "BP", "BN")

_FORWARD = {kind: (row[0], row[1], row[2], as_table(row[3])) for kind, row in FORWARD.items()}
_INVERSE = {kind: (row[0], row[1], as_table(row[2])) for kind, row in INVERSE.items()}


class RangeError(ValueError):
    """The value is out of range, or no grade applies there."""


class OverRangeError(RangeError):
    """The value is above the type's range."""


class UnderRangeError(RangeError):
    """The value is below the type's range."""


def emf_nv(kind: str, t_mc: int) -> int:
    """The EMF of a pair, or of a leg against platinum, with the junction at 0 °C."""
    if kind not in _FORWARD:
        raise _unknown(kind)
    _, low_mc, high_mc, table = _FORWARD[kind]
    if not low_mc <= t_mc <= high_mc:
        raise _outside("type " + kind, t_mc, low_mc, high_mc, "°C")
    return evaluate(table, t_mc)


def junction_nv(kind: str, cj_mc: int) -> int:
    """What a cold junction at `cj_mc` takes from the EMF. Type B's may be down to -40 °C."""
    if kind not in _FORWARD:
        raise _unknown(kind)
    low_mc, _, high_mc, table = _FORWARD[kind]
    if not low_mc <= cj_mc <= high_mc:
        raise _outside("a type %s cold junction" % kind, cj_mc, low_mc, high_mc, "°C")
    return evaluate(table, cj_mc)


def temperature_mc(kind: str, emf_nv: int, cj_mc: int = 0) -> int:
    """The temperature that gives `emf_nv` at terminals which are at `cj_mc`."""
    if kind not in _INVERSE:
        raise _unknown(kind)
    if cj_mc:
        emf_nv += junction_nv(kind, cj_mc)
    low_nv, high_nv, table = _INVERSE[kind]
    if not low_nv <= emf_nv <= high_nv:
        raise _outside("type %s, with its junction at 0 °C," % kind, emf_nv, low_nv, high_nv, "µV")
    return evaluate(table, emf_nv)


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
    if kind not in _FORWARD:
        raise _unknown(kind)
    return _FORWARD[kind][1:3]


def _unknown(kind: str) -> RangeError:
    if kind in LEGS:
        return RangeError("%s is a single leg: it is graded in µV and has no temperature" % kind)
    return RangeError("unknown type %r: use one of %s" % (kind, " ".join(PAIRS + LEGS)))


def _outside(what: str, value: int, low: int, high: int, unit: str) -> RangeError:
    span = "%s runs from %s to %s %s" % (what, format_short(low), format_short(high), unit)
    if value > high:
        return OverRangeError("over range: " + span)
    return UnderRangeError("under range: " + span)
