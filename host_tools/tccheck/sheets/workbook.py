"""The worksheets of an xlsx file, as rows of text."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import openpyxl

from tccheck.errors import InputError
from tccheck.sheets.table import MOST_BYTES, MOST_ROWS, Row, too_large

_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def worksheets(
    path: Path, wanted: str | None, bounded: bool
) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each worksheet's name, for messages, and its rows."""
    with path.open("rb") as file:
        with _as_input_error(path), warnings.catch_warnings(action="ignore"):
            if bounded:
                _refuse_large(path)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            if wanted is not None and wanted not in book.sheetnames:
                raise InputError(
                    f"{path} has the sheets {', '.join(book.sheetnames)}, not {wanted}"
                )
            for sheet in book.worksheets:
                if wanted in (None, sheet.title):
                    name = f"{path} [{sheet.title}]" if len(book.worksheets) > 1 else str(path)
                    yield name, _rows(path, sheet)


def _refuse_large(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
        if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
            raise too_large(path, "100 MB")
        parts = [name for name in archive.namelist() if "worksheets/" in name]
        if sum(len(_ROW_END.findall(archive.read(name))) for name in parts) > MOST_ROWS + 1:
            raise too_large(path, "a million rows")


def _rows(path: Path, sheet: Any) -> Iterator[Row]:
    # Some programs write a wrong size, and openpyxl would stop reading there.
    sheet.reset_dimensions()
    warnings.filterwarnings("ignore", module="openpyxl")
    with _as_input_error(path):
        for number, cells in enumerate(sheet.iter_rows(), 1):
            yield number, [_text(cell) for cell in cells]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    text = f"{value:.15g}"
    shown = cell.number_format
    # A coil numbered 007 is kept as 7, with the format 000.
    return text.zfill(len(shown)) if text.isdigit() and not shown.strip("0") else text


@contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets whatever its zip and XML parsers raise come through
        raise InputError(
            f"{path} is not a readable xlsx workbook: save it as .xlsx or CSV"
        ) from error
