"""`tccheck clock`: set the board's clock."""

from tccheck.cli.options import PortOption
from tccheck.client import Checker

EXAMPLES = ("tccheck clock",)


def command(port: PortOption = None) -> None:
    """Set the board's clock from this computer's. It holds until the board is switched off."""
    with Checker(port) as checker:
        checker.set_clock()
        print(f"The clock is set to {checker.status()['time']}")
