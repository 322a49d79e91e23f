"""`tccheck settings`: show or change the board's settings."""

from typing import Annotated

import typer

from tccheck.cli.options import PortOption
from tccheck.cli.output import JsonFlag, print_json
from tccheck.client import Checker
from tccheck.errors import InputError

EXAMPLES = ("tccheck settings", "tccheck settings rule=guarded mains_hz=60")


def command(
    changes: Annotated[
        list[str] | None, typer.Argument(help="NAME=VALUE, as often as needed.")
    ] = None,
    port: PortOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the settings, after saving any changes. A name ending in _mc is in 0.001 °C."""
    pairs = [change.partition("=") for change in changes or ()]
    for name, _, value in pairs:
        if not (name and value):
            raise InputError(f"write a change as NAME=VALUE, not {name!r}")
    with Checker(port) as checker:
        for name, _, value in pairs:
            checker.save_setting(name, value)
        settings = checker.settings()
    if as_json:
        print_json(settings)
    else:
        print("\n".join(f"{name}={value}" for name, value in settings.items()))
