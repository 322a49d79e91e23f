"""The columns of a logger's export: their names, which are probes, and their temperatures."""

import itertools
import math
import re
import statistics
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import cast

from tccheck.errors import InputError
from tccheck.inspection.subject import Note
from tccheck.sheets import cells, units
from tccheck.sheets.numbers import Numbers
from tccheck.sheets.rows import UNSAVED_FORMULA, Row
from tccheck.sheets.units import Heading

Warn = Callable[[str], None]
Column = list[int | None]

MOST_CHANNELS = 200

# Beyond these, a number is a logger's sign for a fault, such as 9999.9 or 9.9E37.
_COLDEST_MC, _HOTTEST_MC = -273_150, 3_000_000
_TEMPERATURE = cells.Quantity({"c": 3, "f": 3, "k": 3}, "c", _HOTTEST_MC)
_OTHER_QUANTITY = re.compile(r"(?i)humid|dew[\W_]*point|pressure|湿度|露点|压力")
_NO_PROBE = re.compile(
    r"(?i)^(?:no\.?|nr\.?|n|#|number|index|id|ms|\w*(?:序号|编号|次数))$|alarm|报警|status|状态"
    r"|^serial[\W_]*(?:number|no\.?)?$"
    r"|(?<![a-z])(?:scan|sweep|record|rec|row|round|sample|sequence|step|segment|event|batt\w*|rh"
    r"|time|elapsed|date)(?![a-z]|\W*\d)|时间|日期|%"
    r"|(?<![a-z])(?:cjc?|junction|ambient|amb|room|internal|sp|sv|set\W?(?:point)?|target|output"
    r"|power|avg|average|mean|min|max|minimum|maximum|spread|range|delta|diff\w*|limit)(?![a-z])"
    r"|冷端|参考端|环境|室温|设定|输出|功率|平均|最[大小高低]|温差|[上下]限"
)
_LEADING_NUMBER = re.compile(r"[+-]?\d{1,6}(?:[.,]\d+)?")
_UNIT_AT_END = re.compile(
    r"\s*(?:[(\[（【][^()\[\]]*[)\]）】]|[/,_ ]\s*(?:°|deg\s?)?[CFK]|°[CF]|[℃℉])$"
)


def labels_of(heading: Heading) -> list[str]:
    """Each column's name, and any unit that stands under it."""
    width = max(len(heading.header[1]), *(len(row) for _, row in heading.opening[:1]), 0)
    rows = [heading.header[1], *(row for _, row in heading.below if not _is_setting(row))]
    return [" ".join(filter(None, (cells.at(row, at) for row in rows))) for at in range(width)]


def _names(heading: Heading) -> list[str]:
    """The row that tells the most columns apart: the header may only name groups of them."""
    rows = [heading.header[1], *(row for _, row in heading.below if not _is_setting(row))]
    trimmed = [[cells.trim(cell) for cell in row] for row in rows]
    names = max(trimmed, key=lambda row: len({c for c in row[1:] if c and not cells.unit_of(c)}))
    is_plain = len(set(trimmed[0][1:]) - {""}) == len(trimmed[0][1:])
    pairs = itertools.zip_longest(names, trimmed[0], fillvalue="")
    return trimmed[0] if is_plain else [own or group for own, group in pairs]


def _is_setting(row: list[str]) -> bool:
    return any(cells.is_number(cell) or cells.is_moment(cell) for cell in map(cells.trim, row))


class ColumnReader:
    """Reads columns of temperatures, and notes their units and their last digit."""

    def __init__(
        self, heading: Heading, rows: list[Row], decimal: str | None, unit: str | None, warn: Warn
    ) -> None:
        # A lone C, F or K over a column is the letter of a position.
        names = [f"CH {cell}" if len(cells.trim(cell)) == 1 else cell for cell in heading.header[1]]
        self._names = _names(heading)
        self._heading = replace(heading, header=(heading.header[0], names))
        self._rows, self._asked, self._warn = rows, unit, warn
        self._warned: set[str] = set()
        opening = (cell for _, row in heading.opening[:200] for cell in row)
        self._decimal = decimal or ("," if any(map(cells.has_decimal_comma, opening)) else None)
        self._units: set[str | None] = set()
        self.step_mc = 0
        self.unlikely: set[str] = set()  # the columns whose names say that they are no probes

    def notes(self) -> list[Note]:
        named = sorted(cells.symbol(unit) for unit in self._units if unit and unit != "c")
        converted = [Note("survey_converted", {"unit": symbol}) for symbol in named]
        return converted + [Note("survey_unit_assumed")] * (None in self._units)

    def columns(self, indexes: list[int]) -> dict[str, Column]:
        found: dict[str, Column] = {}
        for at in filter(self._holds_temperatures, indexes):
            name = cells.at(self._names, at)
            if (end := _UNIT_AT_END.search(name)) and units.in_header("T " + end[0]):
                name = name[: end.start()]
            name = name or str(len(found) + 1)
            name += f" ({at + 1})" * (name in found)
            if self._may_be_a_probe(at, name):
                found[name] = self._column(at)
                continue
            # A name can mislead, as SP1 or "RH front" do, so the user can still choose it.
            with suppress(InputError):
                found[name] = self._column(at, is_likely=False)
                self.unlikely.add(name)
        probes = [column for name, column in found.items() if name not in self.unlikely]
        for at in itertools.filterfalse(self._holds_temperatures, indexes):
            self._refuse_if_like(at, probes)
        return found

    def _may_be_a_probe(self, at: int, name: str) -> bool:
        """What a channel measures may stand in any row of the heading."""
        rows = (self._heading.header, *self._heading.below)
        said = " ".join(cells.at(row, at) for _, row in rows)
        if _NO_PROBE.search(name) or _OTHER_QUANTITY.search(said):
            return False
        return at > 0 or not self._begins_with_a_count()

    def _begins_with_a_count(self) -> bool:
        """Whether the first column numbers the rows, under whatever name. Some may be missing."""
        texts = [cells.at(row, 0) for _, row in self._rows]
        if len(texts) < 3 or not all(text.isdecimal() and len(text) < 10 for text in texts):
            return False
        steps = [after - before for before, after in itertools.pairwise(map(int, texts))]
        return abs(statistics.mode(steps)) == 1 and min(steps) * max(steps) > 0

    def _refuse_if_like(self, at: int, probes: list[Column]) -> None:
        """`Top (M)` is not in metres, nor `913.5 H` in hours. Dropped, it could hide a FAIL."""
        name, step = cells.at(self._names, at), len(self._rows) // 50 + 1
        agreeing = []
        for index, (_, row) in list(enumerate(self._rows))[::step]:
            others_mc = [column[index] for column in probes if column[index] is not None]
            if others_mc and (number := _LEADING_NUMBER.match(cells.at(row, at))):
                middle_c = statistics.median_low(cast(list[int], others_mc)) / 1000
                value = float(number[0].replace(",", "."))
                in_c = value, (value - 32) / 1.8, value - 273.15
                agreeing.append(any(abs(c - middle_c) < 5 + abs(middle_c) / 10 for c in in_c))
        if sum(agreeing) * 2 > len(agreeing) and self._may_be_a_probe(at, name):
            raise InputError(
                f"{self._heading.sheet}, column {name}: it reads like a probe, but its name or its"
                " cells give a unit that is no temperature; remove that letter, or the column"
            )

    def pivoted(self, channel_at: int, value_at: int) -> tuple[list[Row], dict[str, Column]]:
        """Each round's first row, and the channels. A round ends where a channel comes again."""
        firsts: list[Row] = []
        rounds: list[dict[str, int | None]] = []
        for row, t_mc in zip(self._rows, self._column(value_at), strict=True):
            if not (name := cells.at(row[1], channel_at)):
                continue  # it marks a gap, which the times show
            if not rounds or name in rounds[-1]:
                firsts.append(row)
                rounds.append({})
            rounds[-1][name] = t_mc
        names = list(dict.fromkeys(name for each in rounds for name in each))
        if not 0 < len(names) <= MOST_CHANNELS:
            raise InputError(f"{self._heading.sheet}: a survey has 1 to {MOST_CHANNELS} channels")
        # The log may have been started, or stopped, in the middle of a round.
        for end in (-1, 0):
            if len(rounds) > 1 and len(rounds[end]) < len(rounds[-2 if end else 1]):
                del rounds[end], firsts[end]
        return firsts, {name: [each.get(name) for each in rounds] for name in names}

    def _holds_temperatures(self, at: int) -> bool:
        name, heading = cells.at(self._names, at), self._heading
        stated = {each.unit for each in units.under_header(heading, at)}
        stated.update(units.in_header(cells.at(heading.header[1], at)))
        texts = {cells.at(row, at) for _, row in self._rows[:: len(self._rows) // 50 + 1]} - {""}
        stated.update(filter(None, map(cells.unit_after, texts)))
        if stated:
            return bool(stated & cells.DEGREES) and not all(map(cells.unit_of, texts or [""]))
        if not at and not name:
            return False
        if any(map(cells.is_number, texts)):
            return True
        # A probe that was dead throughout is still a probe.
        return bool(re.search(r"\d", name)) and not any(map(cells.unit_of, texts))

    def _column(self, at: int, is_likely: bool = True) -> Column:
        heading = self._heading
        numbers = Numbers(heading, at, _TEMPERATURE, self._decimal, self._once, None, self._asked)
        if is_likely:
            self._units.add((numbers.unit or "c") if numbers.is_unit_known else None)
        is_own = numbers.unit_index is None
        values: dict[str, int | None] = {}  # by the cell's text: a soak's readings recur
        column, written = [], []
        for number, row in self._rows:
            text = row[at] if is_own and at < len(row) else numbers.text(row)
            if text not in values:
                values[text] = t_mc = self._value(numbers, number, cells.trim(text))
                written += [] if t_mc is None else [text]
            column.append(values[text])
        if written and is_likely:
            decimals = max(
                len(m[1]) if (m := re.search(r"[.,](\d+)", t)) else 0 for t in written[:999]
            )
            step_mc = 10 ** max(0, 3 - decimals)
            step_mc = math.ceil(step_mc / 1.8) if numbers.unit == "f" else step_mc
            self.step_mc = min(self.step_mc or step_mc, step_mc)
        return column

    def _value(self, numbers: Numbers, number: int, text: str) -> int | None:
        try:
            t_mc = numbers.parse(text)
        except cells.AmbiguousError as error:
            cause = str(error)
        except ValueError:
            if text != UNSAVED_FORMULA:
                return None
            cause = cells.UNSAVED_CAUSE
        else:
            if unit := None if text[-1:].isdigit() else cells.unit_after(text):
                self._units.add(unit)
            return t_mc if _COLDEST_MC <= t_mc <= _HOTTEST_MC else None
        raise InputError(f"{self._heading.sheet}, row {number}, column {numbers.name}: {cause}")

    def _once(self, message: str) -> None:
        """What is said of every column is said of the first."""
        if (cause := message.rpartition(": ")[2]) not in self._warned:
            self._warned.add(cause)
            self._warn(message)
