"""The worksheets of an xlsx file, as rows of text."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from openpyxl.reader.excel import ExcelReader

from tccheck.errors import InputError
from tccheck.sheets.table import MOST_BYTES, MOST_ROWS, Row, too_large
from tccheck.sheets.worksheet import read_rows

_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def worksheets(
    path: Path, wanted: str | None, bounded: bool
) -> Iterator[tuple[str, Iterator[Row]]]:
    """Each worksheet's name, for messages, and its rows."""
    with path.open("rb") as file:
        with _as_input_error(path), warnings.catch_warnings(action="ignore"):
            if bounded:
                _refuse_large(path)
            reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
            reader.read()
        with closing(reader.wb) as book:
            if wanted is not None and wanted not in book.sheetnames:
                raise InputError(
                    f"{path} has the sheets {', '.join(book.sheetnames)}, not {wanted}"
                )
            for sheet in book.worksheets:
                if wanted in (None, sheet.title):
                    name = f"{path} [{sheet.title}]" if len(book.worksheets) > 1 else str(path)
                    yield name, _rows(path, reader, sheet.title)


def _refuse_large(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
        if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
            raise too_large(path, "100 MB")
        parts = [name for name in archive.namelist() if "worksheets/" in name]
        if sum(len(_ROW_END.findall(archive.read(name))) for name in parts) > MOST_ROWS + 1:
            raise too_large(path, "a million rows")


def _rows(path: Path, reader: ExcelReader, title: str) -> Iterator[Row]:
    part = next(link.target for sheet, link in reader.parser.find_sheets() if sheet.name == title)
    with _as_input_error(path), reader.archive.open(part) as xml:
        yield from read_rows(xml, reader.wb[title], reader.shared_strings)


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
