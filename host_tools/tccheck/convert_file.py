"""Add temperatures to another logger's export, a row at a time. Internal to the command."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

import tcmath
from tccheck.errors import InputError
from tccheck.sheets import cells, columns
from tccheck.sheets.encoding import LEGACY
from tccheck.sheets.table import Dialect, NoHeaderError, Table, read_tables
from tccheck.sheets.writing import as_text
from tcmath import status

_NO_READING = "no_reading"
_USUAL = columns.names({"emf": columns.EMF, "cj": columns.JUNCTION})
# A whole log that stays below this is more likely in mV than in µV, or in V than in mV.
_SUSPICIOUS_NV = 80_000
_MOST_REMEMBERED = 8192
_LARGER_UNIT = {"uv": "mV", "mv": "V"}
_POINT_IN_DOUBT = re.compile(r"\s*[-+]?[1-9]\d?\.\d{3}\s*")


@dataclass(frozen=True)
class Job:
    """What to convert. Columns left out are looked for under their usual names."""

    kind: str
    emf_column: str | None = None
    unit: str | None = None  # uv, mv or v
    cj_column: str | None = None
    cj_mc: int | None = None
    how: Dialect = field(default_factory=Dialect)


def convert_file(
    path: Path, job: Job, out: TextIO, warn: Callable[[str], None], may_mark: bool = False
) -> Counter[str]:
    """Write the table as CSV with a temperature and a status added. Returns each status's count.

    If `may_mark`, what was not plain UTF-8 gets the byte-order mark that Excel needs to read it.
    """

    def score(row: list[str]) -> int:
        # The width tells the header from a title that mentions the column, and finds the delimiter.
        return len(row) if _find(row, job.emf_column, "emf") else 0

    try:
        with closing(read_tables(path, score, job.how, bounded=False)) as tables:
            table = next(tables)
            if table.encoding in LEGACY and not job.how.encoding:
                warn(f"{path} was read as {LEGACY[table.encoding]}; if wrong, give --encoding")
            if may_mark and table.encoding != "utf-8":
                out.write("\ufeff")
            counts = Counter[str]()
            writer = csv.writer(out, delimiter=table.delimiter)
            writer.writerows(_converted(table, job, counts, warn))
            for other in tables:
                warn(f"{other.name} was not converted: choose it with --sheet")
    except NoHeaderError as error:
        seen = ", ".join(repr(cells.shorten(cell)) for cell in error.seen[:12]) or "nothing"
        problem = f"no column {job.emf_column!r}" if job.emf_column else "name the --emf-column"
        raise InputError(f"{path}: {problem}; the widest row holds {seen}") from None
    return counts


def _converted(
    table: Table, job: Job, counts: Counter[str], warn: Callable[[str], None]
) -> Iterator[list[str]]:
    header = table.header[1]
    emf = _Numbers(table, job.emf_column, "emf", job.unit, job.how.decimal)
    junction = (
        None
        if job.cj_mc is not None
        else _Numbers(table, job.cj_column, "cj", None, job.how.decimal)
    )
    offset_nv = _junction_nv(job.kind, job.cj_mc)
    offsets_nv: dict[str, int | None] = {}  # by the cell's text: a junction's readings recur
    mark = emf.decimal or "."
    width, largest_nv = len(header), 0
    units_row = table.units_row[0] if table.units_row else None
    for _, title in table.titles:
        yield [as_text(cell) for cell in title]
    yield [*map(as_text, header), _unused("temperature_c", header), _unused("status", header)]
    for number, row in table.rows:
        if not any(row) or number == units_row:
            yield [as_text(cell) for cell in row]
            continue
        if len(row) != width:
            if any(map(str.strip, row[width:])):
                raise InputError(
                    f"{table.name}, row {number}: more cells than the header has;"
                    " is there a comma in a number?"
                )
            row = (row + [""] * width)[:width]
        emf_nv = emf.read(number, row)
        if junction:
            text = row[junction.index]
            if text not in offsets_nv:
                if len(offsets_nv) == _MOST_REMEMBERED:
                    offsets_nv.clear()
                offsets_nv[text] = _junction_nv(job.kind, junction.read(number, row))
            offset_nv = offsets_nv[text]
        if emf_nv is None or offset_nv is None:
            state, t_mc = _NO_READING if emf_nv is None else status.CJ_FAULT, None
        else:
            state, t_mc = status.convert(job.kind, status.OK, emf_nv + offset_nv, 0)
            if largest_nv < _SUSPICIOUS_NV:
                largest_nv = max(largest_nv, abs(emf_nv))
        counts[state] += 1
        temperature = "" if t_mc is None else f"{t_mc / 1000:.3f}".replace(".", mark)
        texts = [cell if cell[:1].isalnum() else as_text(cell) for cell in row]
        yield [*texts, temperature, state]
    if emf.unit in _LARGER_UNIT and 0 < largest_nv < _SUSPICIOUS_NV:
        unit = _LARGER_UNIT[emf.unit]
        warn(f"{table.name}: every EMF is under 80 µV; is the column really in {unit}?")


class _Numbers:
    """One column of numbers."""

    def __init__(
        self, table: Table, named: str | None, role: str, unit: str | None, decimal: str | None
    ) -> None:
        header = table.header[1]
        found = _find(header, named, role)
        if not found and not named:
            raise InputError("give the cold junction: --cj-column NAME, or --cj 0 for an ice point")
        if len(found) != 1:
            count = "several columns are" if found else "no column is"
            raise InputError(
                f"{table.name}, row {table.header[0]}: {count} named {named or role!r}"
            )
        self.index = found[0]
        title = table.headers()[self.index]
        self._sheet, self._title = table.name, title
        self._quantity = cells.EMF if role == "emf" else cells.JUNCTION
        stated = _USUAL.get(cells.key(title), ("", None))[1] or columns.split_unit(title)[1]
        stated = stated or cells.UNITS.get(cells.key(title))
        if role == "emf" and stated not in cells.EMF.units:
            stated = None  # the K of "Probe K" is no unit
        self.unit = unit or stated or self._quantity.usual or ""
        if self.unit not in self._quantity.units or stated not in (None, self.unit):
            problem = "must be in °C" if role == "cj" else "needs --unit V, mV or uV"
            if unit and stated:
                problem = f"says {cells.UNIT_SYMBOLS[stated]}, but --unit says otherwise"
            raise InputError(f"{table.name}: column {title} {problem}")
        opening = [row[self.index] for _, row in table.opening if len(row) > self.index]
        self.decimal = decimal or ("," if any(map(cells.has_decimal_comma, opening)) else None)
        # Beside a column of 25,0 a reading of 20.644 µV may well be twenty thousand.
        self._point_in_doubt = (
            self.unit == "uv"
            and not self.decimal
            and any(cells.has_decimal_comma(cell) for _, row in table.opening for cell in row)
        )

    def read(self, number: int, row: list[str]) -> int | None:
        """The row's value, or None where the logger wrote no number."""
        text = row[self.index]
        try:
            if self._point_in_doubt and _POINT_IN_DOUBT.fullmatch(text):
                raise cells.AmbiguousError(
                    f"the point in {text!r} may mark thousands: give --decimal point or comma"
                )
            return cells.number(text, self._quantity, self.unit, self.decimal)
        except cells.AmbiguousError as error:
            raise InputError(
                f"{self._sheet}, row {number}, column {self._title}: {error}"
            ) from None
        except ValueError:
            return None


def _find(row: list[str], named: str | None, role: str) -> list[int]:
    """Where the named column is, or the one with the role's usual name."""
    if named is None:
        return [i for i, cell in enumerate(row) if _USUAL.get(cells.key(cell), ("",))[0] == role]
    wanted = cells.key(named)
    return (
        [i for i, cell in enumerate(row) if cells.trim(cell) == named]
        or [i for i, cell in enumerate(row) if wanted and cells.key(cell) == wanted]
        or [i for i, cell in enumerate(row) if wanted and columns.split_unit(cell)[0] == wanted]
    )


def _junction_nv(kind: str, cj_mc: int | None) -> int | None:
    try:
        return None if cj_mc is None else tcmath.junction_nv(kind, cj_mc)
    except tcmath.RangeError:
        return None


def _unused(name: str, header: list[str]) -> str:
    while cells.key(name) in map(cells.key, header):
        name = "tccheck_" + name
    return name
