"""One worksheet's XML, as rows of text.

openpyxl supplies the strings, formats and dates. Its own loop over the cells is left out, since it
alone takes longer than judging them. The faster readers hide number formats and error values.
"""

import datetime
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import IO, Any
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import from_excel, from_ISO8601
from openpyxl.xml.constants import MAX_ROW, SHEET_MAIN_NS

from tccheck.sheets.table import Row

_DATA, _VALUE, _INLINE, _RUN, _TEXT = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("sheetData", "v", "is", "r", "t")
)
_CHUNK_BYTES = 1 << 16


def read_rows(xml: IO[bytes], sheet: Any, strings: Sequence[str]) -> Iterator[Row]:
    """Every row up to the last, the empty ones too. A formula gives its saved result."""
    cells, number = _Cells(sheet, strings), 0
    for element in _row_elements(xml):
        previous, number = number, int(float(element.get("r", number + 1)))
        if not previous < number <= MAX_ROW:
            raise ValueError(f"row {number} follows row {previous}")
        for skipped in range(previous + 1, number):
            yield skipped, []
        yield number, cells.texts(element)


def _row_elements(xml: IO[bytes]) -> Iterator[Element]:
    """Takes the finished rows off the tree as it grows, which is quicker than `iterparse`."""
    builder = TreeBuilder()
    holder, parser = builder.start("holder", {}), XMLParser(target=builder)
    while chunk := xml.read(_CHUNK_BYTES):
        parser.feed(chunk)
        for data in holder.iterfind(f"*/{_DATA}"):
            yield from data[:-1]
            del data[:-1]
    parser.close()
    yield from holder.iterfind(f"*/{_DATA}/*")


class _Cells:
    def __init__(self, sheet: Any, strings: Sequence[str]) -> None:
        self._sheet, self._strings = sheet, strings
        self._format = cache(self._look_up_format)
        self._number = lru_cache(maxsize=256)(self._number_text)

    def texts(self, row: Element) -> list[str]:
        texts: list[str] = []
        for cell in row:
            if place := cell.get("r"):
                skipped = column_index_from_string(place.rstrip("0123456789")) - 1 - len(texts)
                if skipped > 0:
                    texts += [""] * skipped
                elif skipped:
                    raise ValueError(f"cell {place} is out of order")
            texts.append(self._text(cell))
        return texts

    def _text(self, cell: Element) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return _inline_text(cell)
        saved = cell.findtext(_VALUE)
        if not saved:
            return ""
        if kind == "n":
            return self._number(saved, cell.get("s", "0"))
        if kind == "s":
            return self._strings[int(saved)]
        if kind == "b":
            return str(bool(int(saved)))
        if kind == "d":
            return _moment_text(from_ISO8601(saved))
        return saved  # a formula's text, or an error such as #N/A

    def _number_text(self, saved: str, style: str) -> str:
        number = float(saved)
        least_digits, is_date, is_duration = self._format(style)
        if is_date:
            try:
                return _moment_text(from_excel(number, self._sheet.parent.epoch, is_duration))
            except (OverflowError, ValueError):
                return "#VALUE!"
        text = f"{number:.15g}"
        return text.zfill(least_digits) if text.isdigit() else text

    def _look_up_format(self, style: str) -> tuple[int, bool, bool]:
        shown = ReadOnlyCell(self._sheet, 1, 1, None, style_id=int(style)).number_format
        # A coil numbered 007 is kept as 7, with the format 000.
        least_digits = 0 if shown.strip("0") else len(shown)
        return least_digits, is_date_format(shown), is_timedelta_format(shown)


def _inline_text(cell: Element) -> str:
    """Plain, or in runs with fonts of their own. A guide to pronunciation is no part of it."""
    string = cell.find(_INLINE)
    if string is None:
        return ""
    text = string.findtext(_TEXT, "")
    for run in string.findall(_RUN):
        text += run.findtext(_TEXT, "")
    return text


def _moment_text(moment: object) -> str:
    if isinstance(moment, datetime.datetime):
        return moment.isoformat(" ").removesuffix(" 00:00:00")
    return str(moment)
