"""The one reader of users' tables. It streams, and gives every cell as text."""

import csv
import itertools
import re
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from tccheck.errors import InputError
from tccheck.sheets.cells import UNITS, key, trim
from tccheck.sheets.encoding import find_encoding

Row = tuple[int, list[str]]  # its number, as a spreadsheet shows it, and its cells
HeaderScore = Callable[[list[str]], int]  # 0 for a row that cannot be the header

MOST_ROWS = 1_000_000
MOST_BYTES = 100_000_000

_DELIMITERS = ",;\t|，"
_SEARCHED_ROWS = 200
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


@dataclass(frozen=True)
class Dialect:
    """What the user has said about how a file is to be read."""

    encoding: str | None = None
    decimal: str | None = None  # "." or ","
    sheet: str | None = None


@dataclass(frozen=True)
class Table:
    name: str  # the file, and the worksheet if there are several
    titles: list[Row]  # what stands above the header
    header: Row
    opening: list[Row]  # the first of `rows`, for a look ahead
    rows: Iterator[Row]  # empty ones too
    delimiter: str = ","
    encoding: str | None = None  # None for a workbook

    @property
    def units_row(self) -> Row | None:
        """The row below the header, if it holds nothing but units."""
        filled = [key(cell) for cell in self.opening[0][1] if key(cell)] if self.opening else []
        return self.opening[0] if filled and all(cell in UNITS for cell in filled) else None

    def headers(self) -> list[str]:
        """The columns' names, each with its unit if a row of units gives one."""
        names = [trim(cell) for cell in self.header[1]]
        for index, unit in enumerate(self.units_row[1][: len(names)] if self.units_row else ()):
            if key(unit) and not key(names[index]).endswith(key(unit)):
                names[index] += f" ({unit.strip(' ()[]')})"
        return names


class NoHeaderError(InputError):
    """No row near the top looks like the header. `seen` is the likeliest that there was."""

    def __init__(self, path: Path, seen: list[str]) -> None:
        super().__init__(f"{path}: no header row was found")
        self.seen = seen


def read_tables(
    path: Path,
    score: HeaderScore,
    how: Dialect,
    *,
    bounded: bool,
    headless: dict[str, list[Row]] | None = None,
) -> Generator[Table, None, None]:
    """The file's table, or each worksheet that has the header. Read each before taking the next.

    If `bounded`, a file too large to hold in memory is refused before it is parsed.
    `headless` is given the first rows of each worksheet that is passed over.
    """
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file")
    with path.open("rb") as file:
        start = file.read(8)
    if not start:
        raise InputError(f"{path} is empty")
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or locked Excel file: save it as .xlsx or CSV")
    if bounded and path.stat().st_size > MOST_BYTES:
        raise too_large(path, "100 MB")
    if start.startswith(b"PK\x03\x04"):
        yield from _worksheets(path, score, how, bounded, {} if headless is None else headless)
    else:
        yield from _text_table(path, score, how, bounded)


def too_large(path: Path, limit: str) -> InputError:
    return InputError(f"{path} holds over {limit}, too much for one inspection: split it")


def _worksheets(
    path: Path, score: HeaderScore, how: Dialect, bounded: bool, headless: dict[str, list[Row]]
) -> Iterator[Table]:
    from tccheck.sheets.workbook import worksheets

    found, seen = False, list[Row]()
    for name, rows in worksheets(path, how.sheet, bounded):
        top = list(itertools.islice(rows, _SEARCHED_ROWS))
        seen += top
        points, index = _best_header(top, score)
        if points:
            found = True
            opening = top[index + 1 :]
            yield Table(name, top[:index], top[index], opening, itertools.chain(opening, rows))
        elif _widest(top):
            headless[name] = top
    if not found:
        raise NoHeaderError(path, _widest(seen))


def _text_table(path: Path, score: HeaderScore, how: Dialect, bounded: bool) -> Iterator[Table]:
    encoding = find_encoding(path, how.encoding)
    try:
        if bounded:
            _refuse_many_lines(path, encoding)
        with path.open(encoding=encoding, newline="") as file:
            # A bounded readline keeps a file with no line ends from filling the memory.
            lines = iter(partial(file.readline, 1 << 20), "")
            first = list(itertools.islice(lines, _SEARCHED_ROWS))
            hint = _EXCEL_HINT.fullmatch(first[0]) if first else None
            trials = {mark: _try(first, mark) for mark in (hint[1] if hint else _DELIMITERS)}
            delimiter = max(trials, key=lambda mark: _best_header(trials[mark], score)[0])
            top = trials[delimiter]
            points, index = _best_header(top, score)
            if not points:
                raise NoHeaderError(path, _widest(list(itertools.chain(*trials.values()))))
            rows = _parse(path, itertools.chain(first, lines), delimiter)
            titles = list(itertools.islice(rows, index))[bool(hint) :]
            yield Table(str(path), titles, next(rows), top[index + 1 :], rows, delimiter, encoding)
    except UnicodeError:
        raise _undecodable(path) from None


def _refuse_many_lines(path: Path, encoding: str) -> None:
    with path.open(encoding=encoding) as file:
        lines = sum(block.count("\n") for block in iter(lambda: file.read(1 << 20), ""))
    if lines > MOST_ROWS + 1:
        raise too_large(path, "a million rows")


def _try(lines: list[str], delimiter: str) -> list[Row]:
    try:
        return list(enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1))
    except csv.Error:
        return []


def _parse(path: Path, lines: Iterator[str], delimiter: str) -> Iterator[Row]:
    # Strict, since a quote left open would otherwise swallow the rows below it unnoticed.
    reader = csv.reader(map(_tidy, lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, cells
    except csv.Error as error:
        raise InputError(f"{path}, row {number + 1}: not valid CSV ({error})") from None
    except UnicodeError:
        raise _undecodable(path) from None


def _tidy(line: str) -> str:
    """Drop padding after a closing quote, which a strict reader refuses."""
    return re.sub(r'(?<=[^\s,;|"])" +(?=[,;|\t\r\n]|$)', '"', line) if '" ' in line else line


def _best_header(top: list[Row], score: HeaderScore) -> tuple[int, int]:
    scores = [score(cells) for _, cells in top] or [0]
    return max(scores), scores.index(max(scores))


def _widest(rows: list[Row]) -> list[str]:
    filled = [[cell.strip() for cell in cells if cell.strip()] for _, cells in rows]
    return max(filled, key=len, default=[])


def _undecodable(path: Path) -> InputError:
    return InputError(f"{path}: the text is damaged, or in another encoding (see --encoding)")
