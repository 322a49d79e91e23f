"""Which modules the loader keeps, under MicroPython."""

import pytest

from tests.helpers.micropython import run_micropython

SCRIPT = """
import gc, sys
from tcmeter.loader import Loader

loader = Loader()
for name in %r:
    loader.load(name, [])
gc.collect()
ballast = []
while gc.mem_free() > %d:
    ballast.append(bytearray(4096))
loader.load("ui.jjg143", %r)
print("\\n".join(name.split(".")[-1] for name in sys.modules))
"""
OPENED = ("coil", "stability", "sat", "installed", "survey", "browse", "spot")
SHARED = {"wire", "field", "furnace", "outcome"}


@pytest.mark.parametrize(
    ("free_bytes", "in_use", "left"),
    [
        (200_000, [], {*OPENED, *SHARED}),
        (90_000, [], set()),
        (90_000, ["coil"], {"coil", "wire"}),
        (90_000, ["survey"], {"survey", "wire", "field", "furnace"}),
    ],
)
def test_a_low_heap_keeps_only_what_is_in_use(free_bytes, in_use, left):
    script = SCRIPT % ([f"ui.{family}" for family in OPENED], free_bytes, in_use)
    loaded = set(run_micropython(script))
    assert loaded & {*OPENED, *SHARED} == left
