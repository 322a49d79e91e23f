"""The flash model, and losing power part way through its operations."""

import pytest

from tccheck import Checker
from tccheck.errors import DeviceError, InputError
from tccheck.sim import Simulator, default_runtime
from tccheck.sim.flash import LittleFsFlash, PowerCut
from tccheck.sim.runtime import Runtime

BLOCK = 4096

pytestmark = pytest.mark.skipif(
    default_runtime() != "micropython", reason="only MicroPython's unix port has flash blocks"
)


@pytest.fixture
def flash(tmp_path):
    """With one block, erased."""
    flash = LittleFsFlash(tmp_path / "flash", Runtime(None, tmp_path), seed=0)
    flash.erase(0)
    yield flash
    flash.close()


def test_programming_only_clears_bits_and_erasing_sets_them(flash):
    flash.program(0, b"\xf0\x0f")
    flash.program(0, b"\x3c\xff")
    assert flash.path.read_bytes()[:3] == b"\x30\x0f\xff"
    flash.erase(0)
    assert flash.path.read_bytes() == b"\xff" * BLOCK
    assert (flash.erases[:2], flash.programs[:2]) == ([2, 0], [2, 0])


def test_a_clean_cut_loses_that_operation_and_none_before_it(flash):
    flash.cut_power_at(3)
    flash.program(0, b"a")
    flash.program(1, b"b")
    with pytest.raises(PowerCut):
        flash.erase(0)
    assert flash.path.read_bytes()[:3] == b"ab\xff"


@pytest.mark.parametrize("erasing", [False, True])
def test_a_torn_operation_moves_some_of_its_own_bits_and_no_others(flash, erasing):
    outcomes, data = set(), b"\x0f" * BLOCK
    for _ in range(10):
        flash.erase(0)
        if erasing:
            flash.program(0, data)
        flash.cut_power_at(1, torn=True)
        with pytest.raises(PowerCut):
            flash.erase(0) if erasing else flash.program(0, data)
        outcomes.add(flash.path.read_bytes())
    assert len(outcomes) == 10
    assert {byte for outcome in outcomes for byte in outcome} == set(range(0x0F, 0x100, 0x10))


@pytest.mark.parametrize("torn", [False, True])
def test_a_cut_stops_the_firmware_and_the_next_boot_finds_the_old_setting(torn):
    with Simulator("pico_ads1220") as simulator:
        simulator.run(1)
        checker = Checker(simulator.port())
        checker.save_setting("kind", "N")
        simulator.cut_power_after(1, torn)
        with pytest.raises(DeviceError):
            checker.save_setting("kind", "J")
        assert not simulator.powered
        assert not simulator.picture().getbbox()
        simulator.power_on()
        simulator.run(1)
        assert Checker(simulator.port()).settings()["kind"] == "N"


def test_an_image_in_use_or_another_file_is_refused_and_left_alone(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    with pytest.raises(InputError, match="not a flash image"):
        Simulator("pico_ads1220", flash=notes)
    assert notes.read_text() == "mine"
    image = tmp_path / "shared.img"
    with Simulator("pico_ads1220", flash=image), pytest.raises(InputError, match="in use"):
        Simulator("pico_ads1220", flash=image)
