"""A sheet's rows as named values. Whatever cannot be read is refused by row, column and cause."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tccheck import limits
from tccheck.errors import InputError
from tccheck.sheets import cells, margins, unread
from tccheck.sheets.columns import Column, Names
from tccheck.sheets.layout import Layout
from tccheck.sheets.rows import Damaged, Merged, Row, Unended
from tccheck.sheets.statements import JUNCTION, Statements
from tccheck.sheets.table import Dialect, NoHeaderError, Table, by_best_row, read_tables

# A signature line or a comment, as opposed to a coil's number left alone on its row.
_REMARK = re.compile(r"^#\D|[:：]|\w\s+\w+\s+\w|^(end|以下空白|\W+)$", re.IGNORECASE)
_SIGNATURE = re.compile(r"[:：]|\bby$", re.IGNORECASE)
_NEVER_A_NAME = re.compile(r"# .*|(total|合计|总计)[:：]?", re.IGNORECASE)
_IS_TRIM = re.compile(r"(?:[\w.+-]++)?").fullmatch  # as nearly every cell is
_DECIMALS = re.compile(r"[+-]?\d+[.,]?+(\d*)").fullmatch
_LINE_END = re.compile("[\r\n]")
_DITTOS = frozenset(
    ("同上", "同 上", "同前", "〃", "″", "”", "“", '"', "＂", "'", "↑", "ditto", "Ditto", "do.")
)
# One pair of diameters that is merged over three rows was not measured at three places.
_COUNTED_ONCE = ("size_a_um", "size_b_um")


@dataclass(slots=True)
class Entry:
    """One row. `values` has its filled cells only, by column name."""

    sheet: str
    row: int
    values: dict[str, Any]
    headers: Mapping[str, str]  # of the columns that the sheet has, as typed
    junction_row: int | None = None  # the title that gave the cold junction, if one did
    standard_named: str | None = None  # in a title or a column that is not read
    rejection: str | None = None  # in a remark or a column that is not read

    def error(self, column: str, cause: str) -> InputError:
        header = f", column {self.headers[column]}" if column in self.headers else ""
        return InputError(f"{self.sheet}, row {self.row}{header}: {cause}")


def read_entries(
    path: Path,
    columns: Mapping[str, Column],
    required: tuple[str, ...],
    how: Dialect,
    warn: Callable[[str], None],
    unknown: list[str] | None = None,
) -> Iterator[Entry]:
    """Every row that holds something. `warn` is told of whatever is guessed or passed over.

    `unknown` is given the headers of the columns that are not read.
    """
    names = Names(columns)

    def score(row: list[str]) -> int:
        found = {
            names.find(cell) for cell in row if cell[:1].isalpha() or not cells.is_number(cell)
        }
        found.discard(None)
        # Complete headers tie, so the first wins and no table is taken for a later one's title.
        return len(columns) if found.issuperset(required) else len(found) * (len(found) > 1)

    headless: dict[str, list[Row]] = {}
    try:
        tables = read_tables(path, by_best_row(score), how, limits.HELD, warn, headless)
    except NoHeaderError:
        wanted = ", ".join(columns[name].header for name in required)
        raise InputError(f"{path}: no header row with {wanted}; see `tccheck template`") from None
    for table in tables[:] if max(each.score for each in tables) == (len(columns),) else ():
        has_readings = any(names.find(cell) in ("t_mc", "emf_nv") for cell in table.header[1])
        if not has_readings and table.score != (len(columns),):
            # A cover sheet, whose "Supplier" and "Date" are labels and no header.
            headless[table.name] = [*table.titles, table.header, *table.opening]
            tables.remove(table)
    for table in tables:
        layout = Layout(table, names, required, how.decimal, warn)
        for header in layout.unread.values():
            warn(f"{table.name}: column {header!r} is unknown, and not read")
        if unknown is not None:
            unknown += layout.unread.values()
        layout.refuse_readings(table.name, table.titles, "above the header: move it down")
        yield from _with_statements(table, layout, headless, warn)
    for name, rows in headless.items():
        layout.refuse_readings(name, rows, "with no header: add one, or choose a --sheet")
        warn(f"{name} has no header row, and is not read")


def _with_statements(
    table: Table, layout: Layout, headless: Mapping[str, list[Row]], warn: Callable[[str], None]
) -> Iterator[Entry]:
    """The table's entries, with what the lines around them say. The last line counts too."""
    statements, entries = Statements(table.name, layout.names, warn), []
    for title in table.titles:
        statements.read(title)
    for each in _entries(table, layout, warn):
        if isinstance(each, Entry):
            entries.append((each, statements.so_far))
        else:
            layout.refuse_other_unit(each)
            statements.read(each)
    for name, rows in headless.items():
        statements.read_elsewhere(name, rows)
    below = statements.only_after(entries[-1][1]) if entries else {}
    entries.reverse()
    while entries:
        entry, above = entries.pop()
        values = entry.values
        if above or below:
            own_columns = entry.headers.keys() & {"date"}  # an empty date repeats the one above
            values |= {
                k: v for k, v in (below | above).items() if k not in values.keys() | own_columns
            }
        if "emf_nv" in values and JUNCTION not in values and (stated := statements.junction()):
            entry.junction_row, values[JUNCTION] = stated
        yield entry


def _entries(table: Table, layout: Layout, warn: Callable[[str], None]) -> Iterator[Entry | Row]:
    """Each row as an entry; or as it is, if it stands outside the table."""
    above: dict[str, Any] = {}
    for number, row in itertools.islice(table.rows, layout.heading_rows, None):
        if type(row) is Damaged:
            raise InputError(f"{table.name}, row {number}: damaged or cut short; type it again")
        if not any(row) or layout.is_heading(row):
            continue
        filled = [cell if _IS_TRIM(cell) else cells.trim(cell) for cell in row]
        for cell in row if _LINE_END.search("".join(row)) else ():
            layout.refuse_readings_within(number, cell)
        if _is_remark(table.name, number, filled, layout):
            first = next(filter(None, filled))
            layout.refuse_readings_within(number, first)
            first = cells.shorten(first)
            warn(f"{table.name}, row {number}: {first!r} was taken for a remark")
            yield number, row
            continue
        entry = Entry(table.name, number, {}, layout.headers)
        if any(filled[layout.width :]):
            cause = "more cells than the header has; is there a comma in a number?"
            raise _refusal(entry, "", cause, filled, layout)
        if table.is_spaced and len(row) < layout.width:
            raise entry.error("", "a cell is missing, and spaces do not show which: put - in it")
        if layout.has_split_emf(filled):
            cause = "whole mV, and figures in the next cell; is there a comma in the number?"
            raise entry.error("emf_nv", cause)
        if type(row) is Unended and _has_lost_decimals(table, number, filled):
            raise entry.error("", "the last line may be cut short; if it is whole, end the line")
        _read_cells(entry, row, filled, above, layout)
        entry.standard_named = layout.standard_in_titles
        if layout.unread or "remark" in entry.values:
            _look_at_unread(entry, filled, layout)
        may_hide = layout.like_junction or "remark" in entry.values
        if may_hide and "emf_nv" in entry.values and JUNCTION not in entry.values:
            _refuse_unread_junction(entry, filled, layout)
        if entry.values:
            above = entry.values
            yield entry


def _has_lost_decimals(table: Table, number: int, filled: list[str]) -> bool:
    """Whether the row ends in a number with fewer decimals than all those above it."""
    column = [cells.at(row, len(filled) - 1) for at, row in table.opening if at < number]
    decimals = [len(each[1]) for each in map(_DECIMALS, column) if each]
    last = _DECIMALS(filled[-1])
    return last is not None and len(last[1]) < min(decimals, default=0)


def _read_cells(
    entry: Entry, row: list[str], filled: list[str], above: Mapping[str, Any], layout: Layout
) -> None:
    values, length = entry.values, len(filled)
    for name, index, parse, text_of in layout.readers:
        if index >= length or (text := filled[index]) in cells.NOTHING:
            continue
        if text in _DITTOS:
            if name not in above:
                raise entry.error(name, f"{text} repeats the cell above, which is empty")
            values[name] = above[name]
        elif name not in _COUNTED_ONCE or type(row[index]) is not Merged:
            try:
                value = parse(text_of(filled) if text_of else text)
            except ValueError as error:
                raise _refusal(entry, name, str(error), filled, layout) from None
            # Two columns give one value only where it is text, such as a heat and a batch.
            is_second = name in values and isinstance(value, str)
            values[name] = f"{values[name]} / {value}" if is_second else value
            # Midnight is how a spreadsheet writes a date that has no time.
            if name == "date" and (time_s := cells.time_of_day_s(text)):
                values.setdefault("time_of_day_s", time_s)


def _is_remark(sheet: str, number: int, filled: list[str], layout: Layout) -> bool:
    first = next(filter(None, filled), "")
    if first.startswith("# "):
        layout.refuse_readings(
            sheet, [(number, filled)], "that starts with #: delete the # or the row"
        )
    if _NEVER_A_NAME.fullmatch(first):
        return True
    at = layout.emf_index
    if not first or (at is not None and cells.is_number(cells.at(filled, at))):
        return False
    texts = list(filter(None, filled))
    if len(texts) == 1:
        looks_so = bool(_REMARK.search(first)) or margins.looks_like_junction(first)
    else:
        label = re.split("[:：(（]", first)[0]
        looks_so = layout.names.is_label(cells.key(label)) or margins.looks_like_junction(label)
        if not looks_so and _SIGNATURE.search(first):
            looks_so = not layout.has_values(filled)
        looks_so = looks_so and "emf_nv" not in map(layout.names.find, texts)
    return looks_so and not layout.condemns(filled)


def _look_at_unread(entry: Entry, filled: list[str], layout: Layout) -> None:
    texts = [cells.at(filled, index) for index in layout.unread]
    entry.standard_named = unread.standard_named(texts) or entry.standard_named
    entry.rejection = unread.rejection([*texts, entry.values.get("remark", "")])
    for index in layout.may_condemn:
        if unread.condemns(text := cells.at(filled, index)):
            by_eye = "surface" if "surface" in layout.names.columns else "appearance"
            raise InputError(
                f"{entry.sheet}, row {entry.row}, column {layout.unread[index]}: it says {text!r},"
                f" and is not read; name it {by_eye}, or else remove it"
            )


def _refuse_unread_junction(entry: Entry, filled: list[str], layout: Layout) -> None:
    if JUNCTION not in layout.names.columns:
        return
    for index in layout.like_junction:
        if _may_be_a_junction(cells.at(filled, index), entry.values.get("t_mc")):
            raise InputError(
                f"{entry.sheet}, row {entry.row}, column {layout.unread[index]}: it looks like the"
                " cold junction, and is not read; name it cj_c (参考端温度), or else remove it"
            )
    remark = entry.values.get("remark", "")
    try:
        is_warm = bool(margins.junction_mc([remark]))
    except ValueError:
        is_warm = bool(re.search("[1-9]", remark))
    if is_warm:
        raise entry.error("remark", "it speaks of the cold junction: give that in a column cj_c")


def _may_be_a_junction(text: str, t_mc: int | None) -> bool:
    """Not if it is 0 °C, which changes nothing, or the test point's own temperature."""
    with suppress(ValueError):
        value_mc = cells.number(text, cells.TEMPERATURE, "c")
        if t_mc and abs(t_mc) > 50_000 and abs(value_mc - t_mc) < 15_000:
            return False
    return not (text in cells.NOTHING or cells.is_ice_point(text))


def _refusal(entry: Entry, column: str, cause: str, row: list[str], layout: Layout) -> InputError:
    if sum(layout.names.find(cell) is not None for cell in row) > 2:
        return entry.error("", "another header: give each table a file or worksheet of its own")
    return entry.error(column, cause)
