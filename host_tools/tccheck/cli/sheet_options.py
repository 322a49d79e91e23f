"""Options of the commands that read sheets or write reports."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tccheck.cli.options import parse_choice, parse_number
from tccheck.errors import InputError
from tcmath.decision import RULES

if TYPE_CHECKING:
    from tccheck.reports.particulars import Issuer
    from tccheck.sheets.table import Dialect

EncodingOption = Annotated[
    str | None, typer.Option("--encoding", help="The file's encoding, if it is found wrongly.")
]
DecimalOption = Annotated[
    str | None,
    typer.Option("--decimal", help="point or comma: the decimal mark, where 28,455 is in doubt."),
]
SheetOption = Annotated[str | None, typer.Option("--sheet", help="Read only this worksheet.")]
LanguageOption = Annotated[str, typer.Option("--lang", help="en (English) or zh (Chinese).")]
RuleOption = Annotated[
    str | None,
    typer.Option(
        "--rule",
        help="simple (the standard's own), guarded (ILAC-G8) or jjf1094."
        " Left out: the records' rule, or else simple.",
    ),
]
UncertaintyOption = Annotated[
    str | None,
    typer.Option(
        "--u-uv", metavar="NUMBER", help="Expanded uncertainty in µV of rows that state none."
    ),
]
RecordsOption = Annotated[
    str | None, typer.Option("--records", help="Only the records so numbered, such as 12-31,40.")
]
ReportOption = Annotated[Path | None, typer.Option("--report", help="Write the report as HTML.")]
LabOption = Annotated[
    Path | None,
    typer.Option("--lab", help="The laboratory's details. Left out: those of `tccheck lab`."),
]
DetailOption = Annotated[
    list[str] | None,
    typer.Option(
        "--detail",
        metavar="NAME=TEXT",
        help="For the report: customer, supplier, lot, order, received, issued, ambient or place."
        " Repeat it for each.",
    ),
]
CsvOption = Annotated[Path | None, typer.Option("--csv", help="Write the items as CSV.")]


def parse_dialect(encoding: str | None, decimal: str | None, sheet: str | None) -> "Dialect":
    from tccheck.sheets.table import Dialect  # late: a command with no file does not wait for it

    if decimal not in (None, ".", ","):
        decimal = (
            "." if parse_choice(decimal or "", ("POINT", "COMMA"), "--decimal") == "POINT" else ","
        )
    return Dialect(encoding, decimal, sheet)


def parse_issuer(lab: Path | None, detail: list[str] | None) -> "Issuer":
    from tccheck.reports import laboratory, particulars

    details: dict[str, str] = {}
    for each in detail or ():
        name, equals, text = re.split("([=＝]|$)", each, maxsplit=1)
        name = name.strip().lower()
        if not equals:
            raise InputError(f'--detail takes NAME=TEXT, such as "lot=A 17", not {each!r}')
        if name in details:
            raise InputError(f"--detail gives {name} twice")
        details[name] = text
    try:
        details = particulars.check_details(details)
    except InputError as error:
        raise InputError(f"--detail {error}") from None
    return particulars.Issuer(laboratory.read(lab), details)


def parse_language(text: str) -> str:
    return parse_choice(text.replace("_", "-").split("-")[0], ("EN", "ZH"), "--lang").lower()


def parse_rule(text: str | None) -> str | None:
    return None if text is None else parse_choice(text.replace(" ", ""), RULES, "--rule")


def parse_uncertainty(text: str | None) -> int | None:
    u_nv = None if text is None else parse_number(text, 3, "--u-uv")
    if u_nv is not None and not 100 <= u_nv <= 10_000_000:
        raise InputError("--u-uv is in µV, from 0.1 to 10000")
    return u_nv


def parse_numbers(text: str | None) -> list[range]:
    spans = []
    for part in [] if text is None else text.split(","):
        found = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part.replace(" ", ""))
        if not found or int(found[1]) > int(found[2] or found[1]):
            raise InputError(f"--records takes numbers such as 12-31,40, not {text!r}")
        spans.append(range(int(found[1]), int(found[2] or found[1]) + 1))
    return spans
