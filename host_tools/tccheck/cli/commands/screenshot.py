"""`tccheck screenshot`: the display as a picture."""

from pathlib import Path
from typing import Annotated

import typer
from PIL import Image

from tccheck.cli.options import ForceFlag, PortOption
from tccheck.client import Checker
from tccheck.errors import InputError
from tccheck.sheets.writing import check_outputs
from tccheck.sim import save_picture

EXAMPLES = ("tccheck screenshot display.png",)


def command(
    out: Annotated[Path, typer.Argument(help="The PNG file.")] = Path("display.png"),
    port: PortOption = None,
    force: ForceFlag = False,
) -> None:
    """Save what the display shows as a PNG."""
    if out.suffix.lower() != ".png":
        raise InputError(f"{out}: a screenshot is a .png file")
    check_outputs([out], [], force)
    with Checker(port) as checker:
        frame = checker.display()
    picture = Image.new("1", (128, 64))
    picture.putdata(
        [255 * (frame[y // 8 * 128 + x] >> y % 8 & 1) for y in range(64) for x in range(128)]
    )
    save_picture(picture, out)
    print(out)
