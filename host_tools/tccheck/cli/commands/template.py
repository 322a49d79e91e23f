"""`tccheck template`: a sheet to fill in, for `inspect` or `verify`."""

from pathlib import Path
from typing import Annotated

import typer

from tccheck.cli import options, sheet_options
from tccheck.cli.output import csv_stdout
from tccheck.errors import InputError
from tccheck.sheets.writing import check_outputs, csv_text, save_csv
from tcmath.coil import SCOPES

EXAMPLES = (
    "tccheck template NP-I-3.2 --name 007 --name 008 --scope factory --out delivery.xlsx",
    "tccheck template JJG143 --name K-1 --in-use --lang zh --out couples.csv",
)


def command(
    marking: Annotated[
        str, typer.Argument(help="The wire, such as NP-I-3.2; or JJG143.")
    ] = "N-I-3.2",
    name: Annotated[
        list[str] | None, typer.Option(help="A coil's or couple's number. Repeat it for each.")
    ] = None,
    scope: Annotated[str, typer.Option(help="spot, factory or type.")] = "spot",
    in_use: Annotated[bool, typer.Option("--in-use", help="JJG 143: not a new couple.")] = False,
    out: Annotated[Path | None, typer.Option(help="A .csv or .xlsx file; else the screen.")] = None,
    lang: sheet_options.LanguageOption = "en",
    force: options.ForceFlag = False,
) -> None:
    """Write a sheet to fill in, with a row for each reading that the standard asks for."""
    from tccheck.inspection import blank_sheets
    from tccheck.inspection.marking import parse_marking
    from tccheck.sheets.cells import key

    language, names = sheet_options.parse_language(lang), name or ["1"]
    scope = options.parse_choice(scope, tuple(map(str.upper, SCOPES)), "--scope").lower()
    if not all(each.strip() and each.isprintable() for each in names):
        raise InputError("--name takes printable text")
    if key(marking).startswith("jjg143"):
        sheet = blank_sheets.couple_sheet(names, not in_use, language)
    else:
        sheet = blank_sheets.coil_sheet(parse_marking(marking), names, scope, language)
    check_outputs([out], [], force)
    if out is None:
        csv_stdout().write(csv_text(sheet))
        return
    (blank_sheets.write_workbook if out.suffix.lower() == ".xlsx" else save_csv)(sheet, out)
    print(f"Wrote {out}")
