"""Any logger's export as rounds: a column for each channel, or a row for each reading."""

import itertools
import math
import re
import statistics
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import cast

from tccheck import limits
from tccheck.errors import InputError
from tccheck.inspection.subject import Doubt, Note
from tccheck.sheets import cells, exports, units
from tccheck.sheets.exports import Export, Role
from tccheck.sheets.numbers import Numbers
from tccheck.sheets.rows import UNSAVED_FORMULA, Row, Unended
from tccheck.sheets.table import Dialect, NoHeaderError, Place, Table, read_tables
from tccheck.sheets.units import Heading
from tccheck.survey.rounds import Rounds
from tccheck.survey.times import Times, read_times
from tcmath.survey_shapes import Round

Warn = Callable[[str], None]
Column = list[int | None]

MOST_CHANNELS = 200

# Beyond these, a number is a logger's sign for a fault, such as 9999.9 or 9.9E37.
_COLDEST_MC, _HOTTEST_MC = -273_150, 3_000_000
_TEMPERATURE = cells.Quantity({"c": 3, "f": 3, "k": 3}, "c", _HOTTEST_MC)
_TRIED_COLUMNS = range(1, 5)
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
_EXTREME = re.compile(r"(?i)(.+?)[\s_(]+(min|max)\)?")
_UNIT_AT_END = re.compile(
    r"\s*(?:[(\[（【][^()\[\]]*[)\]）】]|[/,_ ]\s*(?:°|deg\s?)?[CFK]|°[CF]|[℃℉])$"
)
_CHANNEL_KEYS = frozenset(("channel", "ch", "sensor", "probe", "point", "通道", "通道号", "测温点"))
_VALUE_KEY = re.compile(r"temperature|temp|value|reading|温度")


def read_export(
    path: Path,
    how: Dialect,
    warn: Warn,
    unit: str | None = None,
    interval_s: int | None = None,
) -> Rounds:
    """Every column of temperatures. `unit` (c, f or k) and `interval_s` say what the file omits."""
    try:
        tables = read_tables(path, _place, how, limits.HELD, warn)
    except NoHeaderError:
        raise InputError(f"{path}: no table of temperatures was found") from None
    table = max(tables, key=lambda each: each.score)
    for other in tables:
        if other is not table:
            warn(f"{other.name} was not read: choose it with --sheet")
    heading, rows, notes = _reading_rows(table, warn)
    if len(tables) > 1:
        notes.append(Note("survey_other_worksheets", {"name": Path(table.name).name}, loud=True))
    labels = _labels(heading)
    reader = _Reader(heading, rows, how.decimal, unit, warn)
    if places := _one_reading_a_row(labels):
        rows, found = reader.pivoted(*places)
        times = _times(table.name, labels, rows, interval_s)
    else:
        times = _times(table.name, labels, rows, interval_s)
        found = reader.columns([at for at in range(len(labels)) if at not in times.columns])
    found = _in_order(found)
    lows, highs = _take_extremes(found)
    if not found or len(found) > MOST_CHANNELS:
        raise InputError(f"{table.name}: a survey needs 1 to {MOST_CHANNELS} columns in °C or °F")
    order = slice(None, None, -1 if times.seconds[-1] < times.seconds[0] else 1)

    def by_round(columns: Sequence[Column]) -> list[Round]:
        return list[Round](zip(*columns, strict=True))[order]

    return Rounds(
        table.name,
        list(found),
        times.seconds[order],
        by_round(list(found.values())),
        reader.step_mc or 1,
        times.has_clock,
        times.day,
        [name for name in found if name not in reader.unlikely] or list(found),
        list(zip(by_round(lows), by_round(highs), strict=True)),
        notes=notes + reader.notes(),
    )


def _place(top: list[Row]) -> Place | None:
    places = filter(None, (exports.by_position(index, top) for index in _TRIED_COLUMNS))
    place = max(places, key=lambda each: (each.score, -each.start), default=None)
    if place and place.start and not place.has_header:
        above, first = (top[at][1] for at in (place.start - 1, place.start))
        if len(above) == len(first) and _numbers_the_channels(above):
            return Place(place.score, place.start - 1)
    return place


def _numbers_the_channels(row: list[str]) -> bool:
    """As `Time, 0, 1, 2` or `Time, 101, 102` do."""
    label, *names = map(cells.trim, row)
    is_list = all(each.isdecimal() for each in names) and len(set(names)) == len(names) > 1
    return is_list and not (re.search(r"\d", label) or units.SETTING.match(label))


def _reading_rows(table: Table, warn: Warn) -> tuple[Heading, list[Row], list[Note]]:
    """The rows of readings, all under one header."""
    width = max(len(table.header[1]), 2)
    opening = [row for _, row in table.opening[:200]]
    index = max(
        range(1, min(width, 12) if table.header[1] else 2),
        key=lambda at: sum(cells.is_number(cells.at(row, at)) for row in opening),
    )
    name = cells.at(table.header[1], index)

    def locate(row: list[str]) -> list[int]:
        return [index] if name and cells.at(row, index) == name else []

    export = Export(table, locate, index)
    first, rows, lost = export.heading, list[Row](), []
    for role, number, row in export:
        may_be_aside = not rows or not any(row[1:])
        if role is Role.READING and may_be_aside and not re.search(r"\d", "".join(row)):
            continue  # such as dashes for the units, or "End of data"
        if role is Role.READING:
            if export.heading is not first and _labels(export.heading) != _labels(first):
                raise InputError(
                    f"{table.name}, row {number}: the columns or their units change here;"
                    " keep one survey in a file"
                )
            if any(map(str.strip, row[len(first.header[1]) :])):
                raise InputError(
                    f"{table.name}, row {number}: more cells than the header has;"
                    " is there a comma in a number?"
                )
            rows.append((number, row))
        # A row with a word for its time, such as "door opened", may still hold readings.
        elif role is Role.LOST or (rows and role is Role.ASIDE and _is_stray(row)):
            lost.append(number)
    if len(rows) > 1 and _is_cut(rows):
        warn(f"{table.name}, row {rows.pop()[0]}: the last line may be cut, and is not used")
    if not rows:
        raise InputError(f"{table.name} has no readings")
    return first, rows, [_lost_rows(lost)] if lost else []


def _lost_rows(numbers: Sequence[int]) -> Note:
    listed = ", ".join(map(str, numbers[:5])) + "…" * (len(numbers) > 5)
    return Doubt("survey_rows_lost", {"rows": listed})


def _is_stray(row: list[str]) -> bool:
    is_total = bool(row) and units.SETTING.match(row[0])
    return not is_total and sum(cells.is_number(cells.trim(cell)) for cell in row[1:]) > 2


def _is_cut(rows: list[Row]) -> bool:
    last, above = rows[-1][1], [row for _, row in rows[-50:-1]]
    if type(last) is not Unended:
        return False
    lengths = [len(cells.at(row, len(last) - 1)) for row in above]
    return len(last) < min(map(len, above)) or len(cells.trim(last[-1])) < min(lengths)


def _labels(heading: Heading) -> list[str]:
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


def _times(sheet: str, labels: list[str], rows: list[Row], interval_s: int | None) -> Times:
    times = read_times(sheet, labels, rows)
    if times and interval_s:
        raise InputError(f"{sheet} has its own times: leave out --interval")
    if times:
        return times
    if not interval_s:
        raise InputError(
            f"{sheet}: no column gives the time, or it has no unit as in `Time (s)`;"
            " give the seconds between rounds with --interval"
        )
    return Times([at * interval_s for at in range(len(rows))], False, None, [])


def _one_reading_a_row(labels: list[str]) -> tuple[int, int] | None:
    """The columns of the channel and of its temperature, in a log such as `tccheck log` writes."""
    keys = [cells.key(label) for label in labels]
    channels = [at for at, key in enumerate(keys) if key in _CHANNEL_KEYS]
    values = [at for at, key in enumerate(keys) if _VALUE_KEY.match(key)]
    return (channels[0], values[0]) if len(channels) == len(values) == 1 else None


def _in_order(found: dict[str, Column]) -> dict[str, Column]:
    """A channel's number gives its place in the furnace, in whatever order the columns stand."""
    parts = {name: re.fullmatch(r"(\D*)(\d{1,6})", name) for name in found}
    numbers = {name: int(each[2]) for name, each in parts.items() if each}
    if len({each[1] for each in parts.values() if each}) != 1:
        return found
    ordered = iter(sorted(numbers, key=numbers.__getitem__))
    names = [next(ordered) if name in numbers else name for name in found]
    return {name: found[name] for name in names}


def _take_extremes(found: dict[str, Column]) -> tuple[list[Column], list[Column]]:
    """Remove columns such as `CH1 min` and `CH1 max`: the extremes between two rounds."""
    extremes = {}
    for name in list(found):
        if (parts := _EXTREME.fullmatch(name)) and parts[1] in found:
            extremes[parts[1], parts[2].lower()] = found.pop(name)
    if not extremes:
        return [], []

    def widest(name: str, side: str, pick: Callable[[list[int]], int]) -> Column:
        pairs = zip(found[name], extremes.get((name, side), found[name]), strict=True)
        known = ([each for each in pair if each is not None] for pair in pairs)
        return [pick(both) if both else None for both in known]

    return [widest(name, "min", min) for name in found], [
        widest(name, "max", max) for name in found
    ]


class _Reader:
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
