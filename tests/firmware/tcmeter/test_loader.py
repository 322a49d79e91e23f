"""Which modules the loader keeps, under MicroPython."""

import pytest

from tccheck import build
from tccheck.build.slim import slim
from tests.helpers.micropython import run_micropython

SCRIPT = """
import sys, tcpack
tcpack.PATH = %r
from tcmeter.core.loader import Loader

loader = Loader()
for user, name in %r:
    loader.load(user, "tcmeter." + name)
print("\\n".join(sys.modules))
"""
WATCHED = {
    "coil": "tcmeter.jobs.coil.logic",
    "survey": "tcmeter.jobs.survey.logic",
    "fields": "tcmeter.ui.coil_fields",
    "forms": "tcmeter.ui.forms",
    "verdict": "tcmath.doubts",
}


@pytest.mark.parametrize(
    ("loads", "left"),
    [
        ([("display", "jobs.coil.form")], {"fields", "forms"}),
        ([("display", "jobs.coil.form"), ("display", "ui.live")], set()),
        ([("display", "jobs.coil.form"), ("display", "jobs.survey.form")], {"survey", "forms"}),
        (
            [("display", "jobs.coil.form"), ("job", "jobs.coil.logic"), ("display", "ui.live")],
            {"coil"},
        ),
    ],
)
def test_only_what_is_held_stays_loaded(loads, left, tmp_path):
    (tmp_path / "pack").write_bytes(build.sources("pico_ads1220")[build.pack.PATH])
    loaded = run_micropython(SCRIPT % (str(tmp_path / "pack"), loads))
    assert {key for key, name in WATCHED.items() if name in loaded} == left


NESTING = """
import builtins, sys, tcpack
tcpack.PATH = %r
import tcmeter.supervisor

real, depth, deepest = builtins.__import__, 0, 0

def counted(name, *rest):
    global depth, deepest
    is_new = name not in sys.modules
    depth += is_new
    deepest = max(deepest, depth)
    module = real(name, *rest)
    depth -= is_new
    return module

builtins.__import__ = counted
%s
conclude()
print(deepest)
"""
LATE_IMPORT = b"def conclude():\n    from tcmeter.jobs.jjg143.outcome import judge\n"


def test_an_import_in_a_function_causes_no_nested_imports(tmp_path):
    (tmp_path / "pack").write_bytes(build.sources("pico_ads1220")[build.pack.PATH])
    built = slim(LATE_IMPORT, (), {"needs tcmeter.jobs.jjg143.outcome": "several modules"})
    as_written, as_built = (
        int(run_micropython(NESTING % (str(tmp_path / "pack"), source.decode()))[0])
        for source in (LATE_IMPORT, built)
    )
    assert as_written > 2 and as_built == 1
