"""From readings near a test point to the EMF at that point. Junctions are at 0 °C throughout."""

from tcmath import conversion
from tcmath.fixed import divide, square_root

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    # The EMF; its expanded uncertainty; and the part of that which a second reading does not share.
    Mean = tuple[int, int | None, int | None]


def corrected_nv(
    kind: str, t_mc: int, emf_nv: int, reference_kind: str, reference_nv: int, certificate_nv: int
) -> int:
    """JJG 143, clause 19: the EMF at `t_mc`, from a comparison made near it."""
    slope = conversion.seebeck_nv_per_c(kind, t_mc)
    reference_slope = conversion.seebeck_nv_per_c(reference_kind, t_mc)
    return emf_nv + divide((certificate_nv - reference_nv) * slope, reference_slope)


def furnace_offset_mc(
    t_mc: int, reference_kind: str, reference_nv: int, certificate_nv: int
) -> int:
    """How far above `t_mc` the reference says that the furnace is."""
    slope = conversion.seebeck_nv_per_c(reference_kind, t_mc)
    return divide((reference_nv - certificate_nv) * 1000, slope)


def means(
    kind: str, points: "list[dict[str, Any]]", by: str, targets_mc: "tuple[int, ...]", near_mc: int
) -> "dict[tuple[str, int], Mean]":
    """Average repeats, keyed by (point[by], t_mc).

    A reading within `near_mc` of a target is first moved to it along the reference function.
    A point's `u_change_nv`, if it has one, is the part of `u_nv` that counts in a difference.
    """
    groups: dict[tuple[str, int], list[Mean]] = {}
    for point in points:
        t_mc, emf_nv, u_nv = point["t_mc"], point["emf_nv"], point.get("u_nv")
        if targets_mc and t_mc not in targets_mc:
            away_mc, target_mc = min([(abs(each - t_mc), each) for each in targets_mc])
            if away_mc <= near_mc:
                emf_nv += conversion.emf_nv(kind, target_mc) - conversion.emf_nv(kind, t_mc)
                t_mc = target_mc
        reading = (emf_nv, u_nv, point.get("u_change_nv", u_nv))
        groups.setdefault((point[by], t_mc), []).append(reading)
    return {key: average(group) for key, group in groups.items()}


def average(group: "list[Mean]") -> "Mean":
    """Repeats share most of their errors, so averaging is given no credit in the uncertainty."""
    emfs_nv, us_nv, changes_nv = zip(*group)
    return (
        divide(sum(emfs_nv), len(group)),
        None if None in us_nv else max(us_nv),
        None if None in changes_nv else max(changes_nv),
    )


def change(before: "Mean", after: "Mean") -> "tuple[int, int | None]":
    """The second EMF less the first, and the uncertainty of that."""
    first_nv, second_nv = before[2], after[2]
    if first_nv is None or second_nv is None:
        return after[0] - before[0], None
    return after[0] - before[0], square_root(first_nv * first_nv + second_nv * second_nv)
