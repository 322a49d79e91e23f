"""A sheet's rows as named values. Whatever cannot be read is refused by row, column and cause."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from tccheck.errors import InputError
from tccheck.sheets import cells
from tccheck.sheets.columns import Column, names
from tccheck.sheets.encoding import LEGACY
from tccheck.sheets.table import Dialect, NoHeaderError, Table, read_tables

# A signature line or a comment, as opposed to a coil's number left alone on its row.
_REMARK = re.compile(r"^#\D|[:：]|\w\s+\w+\s+\w|^(end|以下空白|\W+)$", re.IGNORECASE)
_NEVER_A_NAME = re.compile(r"# .*|(total|合计|总计)[:：]?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Entry:
    """One row. `values` has its filled cells only, by column name."""

    sheet: str
    row: int
    values: dict[str, Any]
    headers: Mapping[str, str]  # of the columns that the sheet has, as typed

    def error(self, column: str, cause: str) -> InputError:
        header = f", column {self.headers[column]}" if column in self.headers else ""
        return InputError(f"{self.sheet}, row {self.row}{header}: {cause}")


def read_entries(
    path: Path,
    columns: Mapping[str, Column],
    required: tuple[str, ...],
    how: Dialect,
    warn: Callable[[str], None],
) -> Iterator[Entry]:
    """Every row that holds something. `warn` is told of whatever is guessed or passed over."""
    known = names(columns)

    def score(row: list[str]) -> int:
        found = len({known[key][0] for key in map(cells.key, row) if key in known})
        return found if found > 1 else 0

    try:
        for table in read_tables(path, score, how, bounded=True):
            if table.encoding in LEGACY and not how.encoding:
                warn(f"{path} was read as {LEGACY[table.encoding]}; if wrong, give --encoding")
            layout = _layout(table, columns, known, how, warn)
            missing = [columns[name].header for name in required if name not in layout]
            if missing:
                raise InputError(
                    f"{table.name}, row {table.header[0]}: no column for {', '.join(missing)}"
                )
            yield from _entries(table, layout, warn)
    except NoHeaderError:
        wanted = ", ".join(columns[name].header for name in required)
        raise InputError(f"{path}: no header row with {wanted}; see `tccheck template`") from None


_Layout = dict[str, tuple[int, Callable[[str], Any]]]


def _layout(
    table: Table,
    columns: Mapping[str, Column],
    known: Mapping[str, tuple[str, str | None]],
    how: Dialect,
    warn: Callable[[str], None],
) -> _Layout:
    """Where each column is, and how its cells are parsed."""
    layout: _Layout = {}
    row, headers = table.header[0], table.headers()
    for index, header in enumerate(headers):
        if cells.key(header) not in known:
            if header:
                warn(f"{table.name}: column {cells.shorten(header)!r} is unknown, and not read")
            continue
        name, unit = known[cells.key(header)]
        where = f"{table.name}, row {row}, column {header}"
        if name in layout:
            raise InputError(f"{where}: column {headers[layout[name][0]]} already gives that")
        parse = columns[name].holds
        if isinstance(parse, cells.Quantity):
            unit = unit or parse.usual
            if unit is None or unit not in parse.units:
                units = " or ".join(cells.UNIT_SYMBOLS.get(each, each) for each in parse.units)
                raise InputError(f"{where}: the header must give the unit as {units}")
            parse = partial(_number, quantity=parse, unit=unit, decimal=how.decimal)
        layout[name] = index, lru_cache(maxsize=64)(parse)
    return layout


def _number(text: str, quantity: cells.Quantity, unit: str, decimal: str | None) -> int:
    value = cells.number(text, quantity, unit, decimal)
    if abs(value) > quantity.largest:
        symbol = cells.UNIT_SYMBOLS.get(unit, unit)
        raise ValueError(f"{cells.shorten(text)} {symbol} is far too large: is it in another unit?")
    return value


def _entries(table: Table, layout: _Layout, warn: Callable[[str], None]) -> Iterator[Entry]:
    header = table.header[1]
    headers = {name: cells.trim(header[index]) for name, (index, _) in layout.items()}
    width = max(index for index, cell in enumerate(header, 1) if cell.strip())
    repeated = header, (table.units_row or table.header)[1]
    for number, row in table.rows:
        if row in repeated:
            continue
        filled = [(cells.trim(cell) if cell else "") for cell in row]
        first = next(filter(None, filled), "")
        alone = filled.count("") == len(filled) - 1
        if (alone and _REMARK.search(first)) or _NEVER_A_NAME.fullmatch(first):
            warn(f"{table.name}, row {number}: {cells.shorten(first)!r} was taken for a remark")
            continue
        entry = Entry(table.name, number, {}, headers)
        if any(filled[width:]):
            raise entry.error("", "more cells than the header has; is there a comma in a number?")
        for name, (index, parse) in layout.items():
            if index < len(filled) and not cells.is_blank(filled[index]):
                try:
                    entry.values[name] = parse(filled[index])
                except ValueError as error:
                    raise entry.error(name, str(error)) from None
        if entry.values:
            yield entry
