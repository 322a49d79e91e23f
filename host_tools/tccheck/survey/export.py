"""Any logger's export as rounds: a column for each channel, or a row for each reading."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from tccheck import limits
from tccheck.errors import InputError
from tccheck.inspection.subject import Doubt, Note
from tccheck.sheets import cells, exports, units
from tccheck.sheets.exports import Export, Role
from tccheck.sheets.rows import Row, Unended
from tccheck.sheets.table import Dialect, NoHeaderError, Place, Table, read_tables
from tccheck.sheets.units import Heading
from tccheck.survey.columns import MOST_CHANNELS, Column, ColumnReader, Warn, labels_of
from tccheck.survey.rounds import Rounds
from tccheck.survey.times import Times, read_times
from tcmath.survey_shapes import Round

_TRIED_COLUMNS = range(1, 5)
_EXTREME = re.compile(r"(?i)(.+?)[\s_(]+(min|max)\)?")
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
    labels = labels_of(heading)
    reader = ColumnReader(heading, rows, how.decimal, unit, warn)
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
            if export.heading is not first and labels_of(export.heading) != labels_of(first):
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
