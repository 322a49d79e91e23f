"""The geometry of a report's plot: deviations inside the bands of their limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 700, 8, 196


@dataclass(frozen=True)
class Band:
    label: str
    limits: Sequence[tuple[float, float]]  # x, and the limit either side of zero


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    u: float = 0
    failed: bool = False


@dataclass(frozen=True)
class Series:
    label: str
    points: Sequence[Point]


@dataclass(frozen=True)
class Plot:
    """Bands come tightest first. The template draws by `x` and `y`, in a box 720 wide."""

    caption: str
    x_title: str
    y_title: str
    bands: Sequence[Band]
    series: Sequence[Series]
    x_ticks: Sequence[float]
    x_span: tuple[float, float]
    y_most: float

    left, right, top, bottom = _LEFT, _RIGHT, _TOP, _BOTTOM

    @property
    def y_ticks(self) -> list[float]:
        return ticks(-self.y_most, self.y_most)

    def x(self, value: float) -> float:
        low, high = self.x_span
        return round(_LEFT + (value - low) / (high - low) * (_RIGHT - _LEFT), 1)

    def y(self, value: float) -> float:
        return round(_TOP + (1 - value / self.y_most) / 2 * (_BOTTOM - _TOP), 1)

    def outline(self, band: Band) -> str:
        corners = [*band.limits, *((x, -limit) for x, limit in reversed(band.limits))]
        return " ".join(f"{self.x(x)},{self.y(y)}" for x, y in corners)


def make_plot(
    titles: tuple[str, str, str],
    bands: Sequence[Band],
    series: Sequence[Series],
    x_ticks: Sequence[float] = (),
) -> Plot:
    """A plot scaled to hold everything. `titles` are its caption and those of its axes."""
    points = [point for each in series for point in each.points]
    xs = [point.x for point in points] + [x for band in bands for x, _ in band.limits]
    ys = [abs(point.y) + point.u for point in points] + [
        y for band in bands for _, y in band.limits
    ]
    span = (min(xs), max(xs)) if min(xs) < max(xs) else (xs[0] - 1, xs[0] + 1)
    return Plot(*titles, bands, series, x_ticks or ticks(*span), span, max(ys) * 1.1 or 1)


def ticks(low: float, high: float) -> list[float]:
    """Up to eight round numbers between the two."""
    decade = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(each * decade for each in (1, 2, 5, 10) if (high - low) / (each * decade) <= 7.001)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
