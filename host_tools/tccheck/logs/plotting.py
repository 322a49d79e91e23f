"""Drawing a log, with its gaps and faults in plain sight."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import Any

from tccheck.errors import InputError
from tccheck.sheets import cells
from tccheck.sheets.table import Dialect, NoHeaderError, read_tables

_SECONDS = cells.Quantity({"s": 3}, "s", 10**12)
_COLOURS = ("#0b5cad", "#c26a00")
_FAULT_COLOUR = "#d11a2a"


@dataclass(frozen=True, slots=True)
class Row:
    time: datetime | None
    elapsed_s: float
    series: str
    t_c: float  # nan without a temperature
    status: str


def read_log(path: Path, how: Dialect) -> list[Row]:
    """A CSV or JSON Lines log, even after a spreadsheet has saved it again."""
    rows = []
    for number, fields in _json_rows(path) if _is_json(path) else _table_rows(path, how):
        try:
            if not (status := cells.key(fields["status"])):
                raise ValueError("it has no status, so it is no reading")
            t_c = (
                _number(fields["temperaturec"], cells.TEMPERATURE, how)
                if status == "ok"
                else math.nan
            )
            series = (
                f"Channel {fields.get('channel') or 1} {fields.get('type', '').upper()}".strip()
            )
            rows.append(
                Row(_time(fields), _number(fields["elapseds"], _SECONDS, how), series, t_c, status)
            )
        except KeyError:
            raise InputError(
                f"{path}, row {number}: a log has temperature_c, status and elapsed_s"
            ) from None
        except ValueError as error:
            raise InputError(f"{path}, row {number}: {error}") from None
    if not rows:
        raise InputError(f"{path} has no readings")
    return rows


def _number(text: str, quantity: cells.Quantity, how: Dialect) -> float:
    # A log never groups thousands, so a comma in a number is its decimal mark.
    decimal = how.decimal or ("," if "," in text and "." not in text else ".")
    return cells.number(text, quantity, quantity.usual or "", decimal) / 1000


def _time(fields: dict[str, str]) -> datetime | None:
    try:
        return datetime.fromisoformat(fields.get("time", ""))
    except ValueError:
        return None  # the axis is then elapsed time


def _is_json(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(8).lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{")


def _json_rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        for number, line in enumerate(file, 1):
            try:
                row = dict(json.loads(line)) if line.strip() else {}
            except (ValueError, TypeError):
                raise InputError(f"{path}, row {number}: not a JSON object") from None
            if row:
                yield number, {cells.key(k): "" if v is None else str(v) for k, v in row.items()}


def _table_rows(path: Path, how: Dialect) -> Iterator[tuple[int, dict[str, str]]]:
    def score(row: list[str]) -> int:
        return len(row) if "status" in map(cells.key, row) else 0

    try:
        for table in read_tables(path, score, how, bounded=False):
            names = [cells.key(name) for name in table.header[1]]
            for number, row in table.rows:
                if any(row := [cells.trim(cell) for cell in row]):
                    yield number, dict(zip(names, row, strict=False))
    except NoHeaderError:
        raise InputError(f"{path} is no log from `tccheck log` or `tccheck pull`") from None


def draw(rows: list[Row], title: str, target: Path, image_format: str) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError('plots need matplotlib: pip install "matplotlib>=3.9"') from None
    figure = Figure(figsize=(10, 5), dpi=120, layout="constrained")
    axes = figure.subplots()
    places = _place_on_axis(rows, axes)
    names = sorted({row.series for row in rows if row.status != "gap"})
    for index, name in enumerate(names):
        own = [
            (x, row)
            for x, row in zip(places, rows, strict=True)
            if row.series == name or row.status == "gap"
        ]
        xs, temperatures_c = [x for x, _ in own], [row.t_c for _, row in own]
        marker = "." if len(own) < 300 else ""
        axes.plot(
            xs, temperatures_c, marker=marker, linewidth=1.2, color=_COLOURS[index % 2], label=name
        )
        _mark_faults(axes, own)
    for index, row in enumerate(rows):
        if row.status == "gap":
            around = places[max(index - 1, 0)], places[min(index + 1, len(rows) - 1)]
            axes.axvspan(*around, facecolor="0.88", edgecolor="0.4", hatch="//", label="Gap")
    handles, labels = axes.get_legend_handles_labels()
    unique = dict(zip(labels, handles, strict=True))
    figure.legend(
        unique.values(), unique.keys(), loc="outside lower center", ncols=4, frameon=False
    )
    axes.set_title(title, parse_math=False)
    axes.set_ylabel("Temperature, °C")
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.grid(alpha=0.3)
    figure.savefig(target, format=image_format)


def _place_on_axis(rows: list[Row], axes: Any) -> list[Any]:
    """Clock time if every row has it; otherwise the time elapsed."""
    from matplotlib import dates

    times = [row.time for row in rows if row.time]
    if len(times) < len(rows) or len({time.tzinfo is None for time in times}) > 1:
        unit, unit_s = ("h", 3600) if rows[-1].elapsed_s > 7200 else ("s", 1)
        axes.set_xlabel(f"Time measuring, {unit}")
        return [row.elapsed_s / unit_s for row in rows]
    locator = dates.AutoDateLocator(tz=times[0].tzinfo)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, tz=times[0].tzinfo))
    axes.set_xlabel(f"Time ({times[0].tzname()})" if times[0].tzinfo else "Local time")
    return list(dates.date2num(times))


def _mark_faults(axes: Any, placed: list[tuple[Any, Row]]) -> None:
    for faulty, run in groupby(placed, lambda each: each[1].status not in ("ok", "gap")):
        if faulty:
            xs = [x for x, _ in run]
            # The edge keeps a single faulted reading visible in a week's log.
            axes.axvspan(
                xs[0],
                xs[-1],
                facecolor=_FAULT_COLOUR + "40",
                edgecolor=_FAULT_COLOUR,
                label="Fault",
            )
