"""Every screen, pixel for pixel, against the picture that has been looked at."""

import pytest
from PIL import Image

from tccheck.sim import save_picture
from tests.helpers import tour


@pytest.mark.parametrize("leg", tour.LEGS, ids=lambda leg: leg.__name__)
def test_the_screens_are_as_pictured(user, leg, tmp_path):
    changed = []
    for name, picture in tour.pictures(leg, user):
        new, old = tmp_path / f"{name}.png", tour.FOLDER / f"{name}.png"
        save_picture(picture, new, tour.SCALE)
        with Image.open(new) as now, Image.open(old) as before:
            changed += [name] * (now.tobytes() != before.tobytes())
    assert not changed, f"look at them in {tmp_path}; if they are right, run `make docs`"
