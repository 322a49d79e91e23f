"""The grade of one reading at a known temperature."""

from collections import namedtuple

from tcmath import conversion
from tcmath._limits import CLASSES, LEG_THIRDS, PRINTED
from tcmath.conversion import RangeError
from tcmath.fixed import divide, format_short

STANDARDS = ("GB", "IEC", "ASTM")

# limit_*: of the grade given, or of the loosest one when that is OUT.
# limits: ((grade, limit_nv), ...) for every grade that applies at the temperature, best first.
# advisory: the standard gives that limit for guidance, or only where the order asks for it.
Judgement = namedtuple(
    "Judgement",
    (
        "grade",
        "deviation_nv",
        "deviation_mc",
        "limit_nv",
        "limit_mc",
        "nominal_nv",
        "limits",
        "advisory",
    ),
)


def judge(kind: str, t_mc: int, emf_nv: int, standard: str = "GB") -> Judgement:
    """The best grade that `emf_nv`, with the junction at 0 °C, meets at `t_mc`.

    A reading on the limit meets it; one a nanovolt beyond does not.
    """
    nominal_nv, limits = tolerance(kind, t_mc, standard)
    deviation_nv = emf_nv - nominal_nv
    met = [limit for limit in limits if abs(deviation_nv) <= limit[1]]
    grade, limit_nv = met[0] if met else ("OUT", max([limit[1] for limit in limits]))
    # A leg's error counts for what it does to the pair; its own slope passes through zero.
    slope = conversion.seebeck_nv_per_c(kind[0], t_mc)
    cold_leg = kind in LEG_THIRDS and (grade == "III" or limits[0][0] == "III")
    return Judgement(
        grade,
        deviation_nv,
        divide(deviation_nv * 1000, slope),
        limit_nv,
        divide(limit_nv * 1000, slope),
        nominal_nv,
        limits,
        cold_leg or (standard == "ASTM" and t_mc < 0),
    )


def tolerance(
    kind: str, t_mc: int, standard: str = "GB"
) -> tuple[int, tuple[tuple[str, int], ...]]:
    """The nominal EMF, and each grade's limit in nV, best first. RangeError if none applies."""
    if standard not in CLASSES:
        raise RangeError("unknown standard %r: use GB, IEC or ASTM" % standard)
    nominal_nv = conversion.emf_nv(kind, t_mc)
    if standard == "GB" and kind in PRINTED and t_mc in PRINTED[kind]:
        row_uv = PRINTED[kind][t_mc]
        printed = zip(("I", "II", "III"), row_uv[1:])
        return row_uv[0] * 1000, tuple([(grade, uv * 1000) for grade, uv in printed if uv])
    if kind in conversion.LEGS and (standard != "GB" or kind not in LEG_THIRDS):
        raise RangeError("%s gives leg %s no EMF limit: grade the pair" % (standard, kind))
    classes = CLASSES[standard][kind[0]]
    slope_thirds = conversion.seebeck_nv_per_c(kind[0], t_mc) * LEG_THIRDS.get(kind, 3)
    limits: list[tuple[str, int]] = []
    for grade, from_c, to_c, least_mc, share, less_mc in classes:
        if from_c * 1000 <= t_mc <= to_c * 1000 and not (limits and limits[-1][0] == grade):
            scaled_mc = max(least_mc * 10_000, share * abs(t_mc) - less_mc * 10_000)
            limits.append((grade, scaled_mc * slope_thirds // 30_000_000))
    if not limits:
        span = min([row[1] for row in classes]), max([row[2] for row in classes])
        raise RangeError(
            "no grade applies at %s °C: %s grades type %s from %d to %d °C"
            % ((format_short(t_mc), standard, kind) + span)
        )
    return nominal_nv, tuple(limits)
