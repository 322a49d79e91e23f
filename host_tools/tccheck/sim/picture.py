"""Pictures of the display, for people."""

import os

from PIL import Image, ImageOps

_GLASS, _LIT = (10, 14, 20), (214, 238, 255)
_MARGIN = 3  # in the display's pixels


def save_picture(image: Image.Image, path: str | os.PathLike[str], scale: int = 4) -> None:
    """Save a picture of the display enlarged, in the colours of the glass and with its margin."""
    framed = ImageOps.expand(image.convert("L"), _MARGIN).point(lambda level: level > 0)
    framed.putpalette(_GLASS + _LIT)
    framed.resize((framed.width * scale, framed.height * scale), Image.Resampling.NEAREST).save(
        path
    )
