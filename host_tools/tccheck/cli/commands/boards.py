"""`tccheck boards`: what is plugged in."""

from tccheck import ports
from tccheck.cli.output import JsonFlag, print_json

EXAMPLES = ("tccheck boards",)


def command(as_json: JsonFlag = False) -> None:
    """List the Picos that run MicroPython. None of them is opened or disturbed."""
    boards = ports.find_boards()
    if as_json:
        print_json([{"port": board.device, "serial": board.serial_number} for board in boards])
    else:
        print(
            "\n".join(f"{board.device}  {board.serial_number}" for board in boards)
            or "No board found"
        )
