"""A report's plot: deviations inside the bands of their limits. plot.svg draws the frame."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

_MOST_MARKED = 40  # a longer series is drawn as a line


class Band(NamedTuple):
    label: str
    limits: tuple[tuple[float, float], ...]  # x, and the limit either side of zero


class Point(NamedTuple):
    x: float
    y: float
    u: float = 0
    failed: bool = False


@dataclass(frozen=True)
class Frame:
    """All of a plot but its points. Most coils of a delivery share one, so it is drawn once."""

    x_title: str
    y_title: str
    bands: tuple[Band, ...]  # tightest first
    series_labels: tuple[str, ...]
    x_ticks: tuple[float, ...]
    x_span: tuple[float, float]
    y_most: float

    left, right, top, bottom = 58, 700, 8, 196  # in the template's box of 720 by 236

    @property
    def y_ticks(self) -> list[float]:
        return ticks(-self.y_most, self.y_most)

    def x(self, value: float) -> float:
        low, high = self.x_span
        return round(self.left + (value - low) / (high - low) * (self.right - self.left), 1)

    def y(self, value: float) -> float:
        return round(self.top + (1 - value / self.y_most) / 2 * (self.bottom - self.top), 1)

    def outline(self, band: Band) -> str:
        corners = [*band.limits, *((x, -limit) for x, limit in reversed(band.limits))]
        return " ".join(f"{self.x(x)},{self.y(y)}" for x, y in corners)


@dataclass(frozen=True)
class Plot:
    caption: str
    frame: Frame
    series: Sequence[Sequence[Point]]

    def marks(self) -> Markup:
        """The points as SVG. They are only numbers, so nothing needs escaping."""
        x, y, shapes = self.frame.x, self.frame.y, []
        for index, points in enumerate(self.series):
            if len(points) > _MOST_MARKED:
                corners = " ".join(f"{x(point.x)},{y(point.y)}" for point in points)
                shapes.append(f'<polyline class="trace" points="{corners}"/>')
                continue
            for point in points:
                if point.u:
                    low, high = y(point.y - point.u), y(point.y + point.u)
                    bar = f"M{x(point.x)} {low}m-3 0h6m-3 0V{high}m-3 0h6"
                    shapes.append(f'<path class="trace" d="{bar}"/>')
                shapes.append(marker(index, x(point.x), y(point.y), point.failed))
        return Markup("\n".join(shapes))


def marker(series_index: int, x: float, y: float, failed: bool = False) -> str:
    style = "mark failed" if failed else "mark"
    if series_index % 2:
        return f'<rect class="{style} open" x="{x - 4:.1f}" y="{y - 4:.1f}" width="8" height="8"/>'
    return f'<circle class="{style}" cx="{x}" cy="{y}" r="3.5"/>'


def make_plot(
    titles: tuple[str, str, str],
    bands: Sequence[Band],
    series: dict[str, list[Point]],
    x_ticks: Sequence[float] = (),
) -> Plot:
    """A plot scaled to hold everything. `titles` are its caption and those of its axes."""
    extent = [(point.x, abs(point.y) + point.u) for points in series.values() for point in points]
    xs, ys = zip(*extent, *(corner for band in bands for corner in band.limits), strict=True)
    span = (min(xs), max(xs)) if min(xs) < max(xs) else (xs[0] - 1, xs[0] + 1)
    x_ticks = tuple(x_ticks or ticks(*span))
    frame = Frame(*titles[1:], tuple(bands), tuple(series), x_ticks, span, max(ys) * 1.1 or 1)
    return Plot(titles[0], frame, list(series.values()))


def ticks(low: float, high: float) -> list[float]:
    """Up to eight round numbers between the two."""
    decade = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(each * decade for each in (1, 2, 5, 10) if (high - low) / (each * decade) <= 7.001)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
